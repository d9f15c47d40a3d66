import { open, stat, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ensureFolder } from '../../storage/folder.ts';
import { writeWhole } from '../../storage/new-file.ts';
import { tolerate } from '../../storage/system-error.ts';
import type { Piece } from './planned.ts';

/** Writes `path` whole or not at all. A run of zeros is skipped, so most disks need not store it. */
export async function writePieces(path: string, pieces: AsyncIterable<Piece>): Promise<void> {
  const existing = await stat(path).catch(tolerate(['ENOENT'], undefined));
  // Renaming a file onto a pipe or a device would take its place.
  if (existing && !existing.isFile()) return writeInOrder(path, pieces);
  await ensureFolder(dirname(path));
  await writeWhole(path, (file) => writeSparsely(file, pieces));
}

async function writeInOrder(path: string, pieces: AsyncIterable<Piece>): Promise<void> {
  const file = await open(path, 'w');
  try {
    for await (const piece of pieces)
      await file.writeFile(typeof piece === 'number' ? new Uint8Array(piece) : piece);
  } finally {
    await file.close();
  }
}

async function writeSparsely(file: FileHandle, pieces: AsyncIterable<Piece>): Promise<void> {
  let position = 0;
  for await (const piece of pieces) {
    if (typeof piece === 'number') position += piece;
    else {
      for (const end = position + piece.length; position < end;) {
        const left = end - position;
        position += (await file.write(piece, piece.length - left, left, position)).bytesWritten;
      }
    }
  }
  await file.truncate(position);
}
