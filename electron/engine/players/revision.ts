import { crc32 } from 'node:zlib';
import { streamOf } from '../storage/byte-source.ts';
import { checksumOf } from '../storage/checksum.ts';
import { statePath } from '../storage/state.ts';
import type { OpenPlayer } from './open.ts';

/** Changes with the player's indexes and playlists, and with Cradle's state on it. */
export async function revisionOf({ volume, player }: OpenPlayer): Promise<number> {
  const checksums: (number | undefined)[] = [];
  for (const path of [statePath, ...player.indexFiles]) {
    const size = await volume.sizeOf(path);
    checksums.push(size && (await checksumOf(streamOf(() => volume.open(path)))));
  }
  return crc32(checksums.join());
}
