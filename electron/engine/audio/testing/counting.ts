import { bytesSource } from '../../storage/in-memory.ts';

/** A file that counts the bytes read from it. */
export function counting(...parts: Uint8Array[]) {
  const file = bytesSource(Buffer.concat(parts));
  const source = {
    size: file.size,
    close: () => file.close(),
    bytesRead: 0,
    async read(position: number, into: Uint8Array) {
      const bytes = await file.read(position, into);
      source.bytesRead += bytes.length;
      return bytes;
    },
  };
  return source;
}
