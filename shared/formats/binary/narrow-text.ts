const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
// Node 20 takes the label `windows-1252` for Latin-1, which lacks these 32 characters.
const windowsExtras = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** 8-bit text of unknown encoding: UTF-8 where it is valid, else Windows-1252. */
export function decodeNarrow(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  const valid = !text.includes('\ufffd') || encodesTo(text, bytes);
  return valid
    ? text
    : Array.from(bytes, (byte) => windowsExtras[byte - 0x80] ?? String.fromCharCode(byte)).join('');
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
