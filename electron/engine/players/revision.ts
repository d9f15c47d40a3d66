import { crc32 } from 'node:zlib';
import { pathOn } from '../../../shared/pair.ts';
import { readAt, withSource } from '../storage/byte-source.ts';
import { changesPaths, statePath } from '../storage/state-file.ts';
import type { Volume } from '../storage/volume.ts';
import type { OpenPlayer } from './open.ts';

/** Holds the checksum that the state starts with. */
const stateHeadBytes = 64;
/** An index is told by this much of it, and a longer one also by its size and time. */
const indexHeadBytes = 1 << 16;

/** Changes with the player's indexes and playlists, and with Cradle's state on it. */
export async function revisionOf({ volume, player }: OpenPlayer): Promise<number> {
  const { card } = volume.parts ?? {};
  const marks = [...(await changesPaths(volume)), ...(card ? await changesPaths(card) : [])];
  for (const path of [statePath, pathOn('card', statePath)].slice(0, card ? 2 : 1)) {
    marks.push(await markOf(volume, path, stateHeadBytes));
  }
  for (const path of player.indexFiles) marks.push(await markOf(volume, path, indexHeadBytes));
  return crc32(marks.join());
}

async function markOf(volume: Volume, path: string, headBytes: number): Promise<string> {
  const size = await volume.sizeOf(path);
  if (!size) return String(size);
  const head = await withSource(volume.open(path), (file) => readAt(file, 0, headBytes));
  return `${crc32(head)} ${size > headBytes ? await volume.stampOf(path) : size}`;
}
