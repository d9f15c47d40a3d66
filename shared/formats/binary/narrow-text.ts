const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
// Node 20 takes the label `windows-1252` for Latin-1, which lacks these 32 characters.
const windowsExtras = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** 8-bit text of unknown encoding: UTF-8 where it is valid, else Windows-1252. */
export function decodeNarrow(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  const valid = !text.includes('\ufffd') || encodesTo(text, bytes);
  return valid ? text : decodeWestern(bytes);
}

function encodesTo(text: string, bytes: Uint8Array): boolean {
  const encoded = new TextEncoder().encode(text);
  return encoded.length === bytes.length && encoded.every((byte, index) => byte === bytes[index]);
}

/** The bytes that `text` was read from as Latin-1 or Windows-1252, if it can have been. */
export function narrowBytesOf(text: string): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const extra = code > 0xff ? windowsExtras.indexOf(text.charAt(index)) : undefined;
    if (extra === -1) return undefined;
    bytes[index] = extra === undefined ? code : 0x80 + extra;
  }
  return bytes;
}

const decoders = new Map<string, { decode(bytes: Uint8Array): string }>();

/** `bytes` in the code page that `TextDecoder` knows by `label`. */
export function decodeIn(bytes: Uint8Array, label: string): string {
  if (label === 'windows-1252') return decodeWestern(bytes);
  const decoder = decoders.get(label) ?? new TextDecoder(label);
  decoders.set(label, decoder);
  const text = decoder.decode(bytes);
  // Whoever trimmed the field as Latin-1 took the second byte of あ for a no-break space.
  return label === 'shift_jis' && bytes.at(-1) === 0x82 ? text.replace(/\ufffd$/, 'あ') : text;
}

function decodeWestern(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => windowsExtras[byte - 0x80] ?? String.fromCharCode(byte)).join(
    '',
  );
}
