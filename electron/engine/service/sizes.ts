import { bitrates } from '../../../shared/audio-format.ts';
import type { TrackSizes } from '../../../shared/music-library.ts';
import { bytesOnDisk, transferOf } from '../plan/size.ts';
import { openPlayer } from '../players/open.ts';
import { openVolume } from '../storage/disk.ts';
import { shownLibrary } from './library.ts';

/** What each track of the library would take on the player at `path`, as a plan counts it. */
export async function trackSizes(path: string): Promise<TrackSizes> {
  const { player, space } = await openPlayer(await openVolume(path));
  const { tracks = [], revision = 0 } = shownLibrary() ?? {};
  const columns = [0, ...bitrates].map((rate) => [rate, new Float64Array(tracks.length)] as const);
  tracks.forEach(({ track }, index) => {
    for (const [rate, sizes] of columns) {
      sizes[index] = bytesOnDisk(transferOf(track, player, rate || undefined).bytes, space);
    }
  });
  return { revision, byBitrate: Object.fromEntries(columns) };
}
