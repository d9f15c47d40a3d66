import { Reader, type ByteOrder } from '../binary/reader.ts';

/** A file that is too large to read whole. `read` gives fewer bytes only at its end. */
export interface RandomAccess {
  size: number;
  read(position: number, length: number): Promise<Uint8Array>;
}

export interface Chunk {
  start: number;
  size: number;
}

const maxSteps = 1000;
const stepBytes = 4096;
/** What a program writes for a size that it does not know yet, or that is over 4 GiB. */
export const openSize = 0xffffffff;

/** The first chunk of each name in a RIFF or AIFF file, as far as the file can be followed. */
export async function listChunks(
  file: RandomAccess,
  order: ByteOrder,
): Promise<Map<string, Chunk>> {
  const chunks = new Map<string, Chunk>();
  let longDataSize = 0;
  for (let at = 12, steps = 0; at + 8 <= file.size && steps < maxSteps; steps++) {
    const bytes = await file.read(at, stepBytes);
    if (bytes.length < 8) break;
    if (bytes[0] === 0) {
      // Some programs leave runs of zeros between chunks.
      const zeros = bytes.findIndex(Boolean);
      at += zeros < 0 ? bytes.length : zeros;
      continue;
    }
    const reader = new Reader(bytes, order);
    const name = String.fromCharCode(...reader.bytes(4));
    const start = at + 8;
    let size = reader.u32();
    if (name === 'ds64') longDataSize = Math.max(0, Number(reader.skip(8).i64()));
    if (name === 'data' && (size === openSize || size === 0)) {
      size = longDataSize || file.size - start;
    }
    if (!chunks.has(name)) chunks.set(name, { start, size });
    at = start + size;
    if (size % 2 === 1 && at < file.size && !(await startsName(file, at))) at++;
  }
  return chunks;
}

/** A chunk of odd size should be followed by a byte of padding, but not every program writes it. */
async function startsName(file: RandomAccess, at: number): Promise<boolean> {
  return /^[a-z][ -~]{3}$/i.test(String.fromCharCode(...(await file.read(at, 4))));
}
