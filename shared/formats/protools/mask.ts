export const fileHeaderSize = 20;
const pageSize = 4096;

/** Whether the key changes with each byte (.pts, .ptf) or with each 4 KiB page (.ptx). */
export const maskTypes = { perByte: 1, perPage: 5 } as const;

/** A copy with the mask put on or taken off, which are the same operation. */
export function toggleMask(file: Uint8Array, type: number, seed: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(file.length / 4) * 4);
  bytes.set(file);
  const words = new Int32Array(bytes.buffer);
  const keys = new Uint8Array(256);
  const keyWords = new Int32Array(keys.buffer);
  if (type === maskTypes.perByte) keys.forEach((_, at) => (keys[at] = at * seed * 29));
  for (let page = 0; page * pageSize < bytes.length; page++) {
    if (type === maskTypes.perPage) keys.fill(page * seed * 93);
    const start = Math.max(page * pageSize, fileHeaderSize);
    xorWords(words, start / 4, Math.min(bytes.length, (page + 1) * pageSize) / 4, keyWords);
  }
  return bytes.subarray(0, file.length);
}

function xorWords(words: Int32Array, start: number, end: number, keys: Int32Array): void {
  for (let at = start; at < end; at++)
    words[at] = (words[at] as number) ^ (keys[at & 63] as number);
}
