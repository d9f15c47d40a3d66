/** `text` in a code page that `TextDecoder` knows, found by decoding every code. */
export function encodeIn(codePage: string, text: string) {
  const decoder = new TextDecoder(codePage);
  const codes = new Map<string, number[]>();
  const isDouble = !/^(windows|ibm|koi)/.test(codePage);
  for (let code = isDouble ? 0xfeff : 0xff; code > 0; code--) {
    if (code > 0xff && code < 0x8100) continue;
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    codes.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Buffer.from([...text].flatMap((character) => codes.get(character)!));
}
