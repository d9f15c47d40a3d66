// An edited file is a row of pieces: new bytes, and stretches of the old file that are not read
// until the result is written.

import { CradleError } from '../../../../shared/errors.ts';
import { chunksOf, readAt, type Range } from '../../storage/byte-source.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import type { ByteSource } from '../../storage/volume.ts';

export interface Stretch extends ByteSource {
  /** Replaces its bytes on their way out, by as many others. */
  stream?(): AsyncIterable<Uint8Array>;
}

export type Piece = Uint8Array | Stretch;

const maxTagBytes = 64 << 20;

export function sizeOf(...pieces: Piece[]): number {
  return pieces.reduce((sum, piece) => sum + ('size' in piece ? piece.size : piece.length), 0);
}

/** The bytes of a tag, or of the header that holds it. */
export function readTag(source: ByteSource, { start, end }: Range): Promise<Uint8Array> {
  checkTagBytes(end - start);
  return readAt(source, start, end - start);
}

export function checkTagBytes(length: number): void {
  if (length > maxTagBytes) throw new CradleError('limit', 'Its tags take more than 64 MB.');
}

/** Opens a file only once its bytes are asked for, gives them as `edit` makes them, and closes it. */
export async function* streamEdited(
  open: () => Promise<ByteSource>,
  edit: (source: ByteSource) => Promise<Piece[]>,
): AsyncGenerator<Uint8Array> {
  const source = await open();
  try {
    for (const piece of await edit(source)) {
      if ('size' in piece) yield* piece.stream?.() ?? chunksOf(piece);
      else if (piece.length > 0) yield piece;
    }
  } finally {
    await source.close();
  }
}

/** The pieces as one file, to read it back before it is written. */
export function joined(pieces: Piece[]): ByteSource {
  const sources = pieces.map((piece) => ('size' in piece ? piece : bytesSource(piece)));
  return {
    size: sizeOf(...pieces),
    async read(position, into) {
      let [start, filled] = [0, 0];
      for (const source of sources) {
        const offset = position + filled - start;
        if (offset >= 0 && offset < source.size && filled < into.length) {
          filled += (await source.read(offset, into.subarray(filled))).length;
        }
        start += source.size;
      }
      return into.subarray(0, filled);
    },
    close: () => Promise.resolve(),
  };
}
