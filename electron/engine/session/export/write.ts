import { randomUUID } from 'node:crypto';
import { open, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ensureFolder } from '../../storage/folder.ts';
import { whenReleased } from '../../storage/held.ts';
import { tolerate } from '../../storage/system-error.ts';
import type { Piece } from './planned.ts';

/** Writes `path` whole or not at all. A run of zeros is skipped, so most disks need not store it. */
export async function writePieces(path: string, pieces: AsyncIterable<Piece>): Promise<void> {
  const existing = await stat(path).catch(tolerate(['ENOENT'], undefined));
  // Renaming a file onto a pipe or a device would take its place.
  if (existing && !existing.isFile())
    return withFile(path, 'w', (file) => writeInOrder(file, pieces));
  await ensureFolder(dirname(path));
  const temporary = join(dirname(path), `.cradle-${randomUUID().slice(0, 8)}.tmp`);
  try {
    await withFile(temporary, 'wx', (file) => writeSparsely(file, pieces));
    await whenReleased(path, () => rename(temporary, path));
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw error;
  }
}

async function withFile(
  path: string,
  flags: string,
  use: (file: FileHandle) => Promise<void>,
): Promise<void> {
  const file = await open(path, flags);
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

async function writeInOrder(file: FileHandle, pieces: AsyncIterable<Piece>): Promise<void> {
  for await (const piece of pieces)
    await file.writeFile(typeof piece === 'number' ? new Uint8Array(piece) : piece);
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
