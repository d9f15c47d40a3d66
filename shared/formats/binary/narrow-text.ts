const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** 8-bit text of unknown encoding: UTF-8 where it is valid, else Latin-1. */
export function decodeNarrow(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  const valid = !text.includes('\ufffd') || encodesTo(text, bytes);
  return valid ? text : Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

function encodesTo(text: string, bytes: Uint8Array): boolean {
  const encoded = new TextEncoder().encode(text);
  return encoded.length === bytes.length && encoded.every((byte, index) => byte === bytes[index]);
}
