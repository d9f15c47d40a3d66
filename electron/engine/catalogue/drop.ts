import { basename, resolve } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { statOnDisk, withOddNamesRead } from '../storage/disk-names.ts';
import type { Task } from '../task.ts';
import { isSystemName, kindOfFile, type FileKind } from './file-kinds.ts';
import { absoluteId, foundFile, Listing, realPathOf } from './listing.ts';
import { filesOfCueSheet } from './parts/beside.ts';
import { Walker } from './walker.ts';

/** Lists files and folders that the user gave. A file is taken whatever its name. */
export async function listDrop(paths: string[], task: Task): Promise<Listing> {
  const listing = new Listing();
  const walker = new Walker(listing, task, { skipsPlaylists: true });
  const dropped = paths.map((path) => withOddNamesRead(resolve(path)));
  const isWithMusic = dropped.some((path) => kindOfDropped(path, true) === 'audio');

  async function list(path: string): Promise<void> {
    const [real, id] = [realPathOf(path), absoluteId(path)];
    if (statOnDisk(real).isDirectory()) return walker.walk(real, id);
    const kind = kindOfDropped(path, isWithMusic);
    if (kind === 'zip') {
      const holdsMusic = await walker.walkZip({ path: real, id, top: id });
      if (!holdsMusic && !isWithMusic) throw new CradleError('not-audio', 'It holds no music.');
    } else if (kind === 'cue-sheet') {
      const files = await filesOfCueSheet(real).catch((error: unknown) => {
        if (!isWithMusic) throw error;
        return [];
      });
      for (const { path: file } of files)
        listing.add(foundFile(absoluteId(file), realPathOf(file)), 'audio');
    } else listing.add(foundFile(id, real), kind);
  }

  for (const path of dropped) {
    await list(path).catch((error: unknown) => listing.skip(error, path));
    task.signal?.throwIfAborted();
  }
  return listing;
}

/** Covers and the like get selected along with music. Dropped alone, they are tried as audio. */
function kindOfDropped(path: string, isWithMusic: boolean): FileKind {
  const kind = isSystemName(basename(path)) ? 'companion' : kindOfFile(basename(path));
  if (kind === 'companion' || kind === 'picture') return isWithMusic ? kind : 'audio';
  return kind === 'unknown' ? 'audio' : kind;
}
