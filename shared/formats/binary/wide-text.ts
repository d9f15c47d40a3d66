/** UTF-16, little-endian unless a byte order mark or `order` says otherwise. Drops an odd last byte. */
export function decodeWide(bytes: Uint8Array, order: 'le' | 'be' = 'le'): string {
  const marked = bytes[0] === 0xfe && bytes[1] === 0xff ? 'be' : order;
  return new TextDecoder(`utf-16${marked}`).decode(bytes.subarray(0, bytes.length & ~1));
}

/** UTF-16, little-endian, without a byte order mark. */
export function encodeWide(text: string): Uint8Array {
  return Uint8Array.from(
    { length: 2 * text.length },
    (_, index) => text.charCodeAt(index >> 1) >> (8 * (index & 1)),
  );
}
