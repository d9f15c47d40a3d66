// The one walker of RIFF (WAV, RF64) and AIFF files.
import { asciiOf } from '../binary/ascii.ts';
import { Reader, type ByteOrder } from '../binary/reader.ts';

/** A file that is too large to read whole. `read` gives fewer bytes only at its end. */
export interface RandomAccess {
  size: number;
  read(position: number, length: number): Promise<Uint8Array>;
}

export interface IffChunk {
  id: string;
  /** Where its name stands. */
  start: number;
  /** Where its content starts. */
  body: number;
  /** Where its content ends, at the latest with the file. */
  end: number;
  /** Of its content, as stated. The file may hold less. */
  size: number;
}

interface Walk {
  order: ByteOrder;
  /** Where the file's signature is. */
  start?: number;
  /**
   * Also follows the files of programs that leave zeros between chunks, or no padding. A track's
   * identity must not depend on it: stored ones were made without.
   */
  forgiving?: boolean;
}

const signatureBytes = 12;
const headBytes = 8;
/** Enough for a `ds64` chunk's size of the samples. */
const lookBytes = 24;
const zeroRunBytes = 4096;
const maxSteps = 20_000;
/** What a program writes for a size that it does not know yet, or that is over 4 GiB. */
export const openSize = 0xffffffff;

/** The chunks, as far as the file can be followed. */
export async function* iffChunks(
  file: RandomAccess,
  { order, start = 0, forgiving }: Walk,
): AsyncGenerator<IffChunk> {
  let longDataSize = 0;
  let at = start + signatureBytes;
  for (let steps = 0; at + headBytes <= file.size && steps < maxSteps; steps++) {
    const head = await file.read(at, lookBytes);
    if (forgiving && head[0] === 0) {
      const zeros = (await file.read(at, zeroRunBytes)).findIndex(Boolean);
      at += zeros < 0 ? zeroRunBytes : zeros;
      continue;
    }
    // Zeros, as in a download that stopped, would read as a long row of empty chunks.
    if (head.length < headBytes || !head.some(Boolean)) return;
    const reader = new Reader(head, order);
    const [id, body] = [asciiOf(reader.bytes(4)), at + headBytes];
    let size = reader.u32();
    if (id === 'ds64' && head.length === lookBytes) {
      longDataSize = Math.max(0, Number(reader.skip(8).i64()));
    }
    // A recorder that was cut off, or wrote to a pipe, never filled the size in.
    if (id === 'data' && (size === openSize || size === 0)) size = longDataSize || file.size - body;
    yield { id, start: at, body, end: Math.min(body + size, file.size), size };
    at = body + size;
    if (size % 2 === 1 && !(forgiving && (await startsName(file, at)))) at++;
  }
}

async function startsName(file: RandomAccess, at: number): Promise<boolean> {
  return at < file.size && /^[a-z][ -~]{3}$/i.test(asciiOf(await file.read(at, 4)));
}
