import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Task } from '../task.ts';
import { isSystemName, kindOfFile, type FileKind } from './file-kinds.ts';
import { absoluteId, foundFile, Listing, realPathOf } from './listing.ts';
import { Walker } from './walker.ts';

/** Lists files and folders that the user gave. A file is taken whatever its name. */
export async function listDrop(paths: string[], task: Task): Promise<Listing> {
  const listing = new Listing();
  const walker = new Walker(listing, task, { playlists: false });
  const dropped = paths.map((path) => resolve(path));
  const isWithMusic = dropped.some((path) => kindOfDropped(basename(path), true) === 'audio');
  for (const path of dropped) {
    try {
      const [real, id] = [realPathOf(path), absoluteId(path)];
      if (statSync(real).isDirectory()) await walker.walk(real, id);
      else listing.add(foundFile(id, real), kindOfDropped(basename(path), isWithMusic));
    } catch (error) {
      listing.skip(error, path);
    }
    task.signal?.throwIfAborted();
  }
  return listing;
}

/** Covers and the like get selected along with music. Dropped alone, they deserve an answer. */
function kindOfDropped(name: string, isWithMusic: boolean): FileKind {
  const kind = isSystemName(name) ? 'companion' : kindOfFile(name);
  if (kind === 'companion' || kind === 'picture') return isWithMusic ? kind : 'audio';
  return kind === 'unknown' ? 'audio' : kind;
}
