import { bitrates } from '../../../shared/audio-format.ts';
import type { TrackSizes } from '../../../shared/music-library.ts';
import { noCost, SpaceBudget } from '../plan/budget.ts';
import { bytesOnDisk, transferOf } from '../plan/size.ts';
import { factsOf } from '../players/facts.ts';
import { openPlayer } from '../players/open.ts';
import { openVolume } from '../storage/disk.ts';
import { shownLibrary } from './library.ts';

/** An index grows by whole clusters, so one track's share of it is taken from many. */
const sampleCost = { ...noCost, tracks: 100, entries: 100, folders: 10 };

/** What each track of the library would take on the player at `path`, as a plan counts it. */
export async function trackSizes(path: string): Promise<TrackSizes> {
  const opened = await openPlayer(await openVolume(path));
  const facts = factsOf(opened);
  const { rules, space } = facts;
  const budget = new SpaceBudget(facts);
  const indexBytes = Math.ceil(budget.bytesOf(sampleCost) / sampleCost.tracks);
  const { tracks = [], revision = 0 } = shownLibrary() ?? {};
  const columns = [0, ...bitrates].map((rate) => [rate, new Float64Array(tracks.length)] as const);
  const hasDirectories = opened.model.capabilities.layout === 'directories';
  tracks.forEach(({ track, album }, index) => {
    // An album's first track pays for its folder and its artist's.
    const folderBytes = hasDirectories && track === album.tracks[0] ? 2 * space.clusterBytes : 0;
    for (const [rate, sizes] of columns) {
      sizes[index] =
        bytesOnDisk(transferOf(track, rules, rate || undefined).bytes, space) +
        indexBytes +
        folderBytes;
    }
  });
  const reservedBytes = Math.max(0, space.freeBytes - budget.left);
  return { revision, reservedBytes, byBitrate: Object.fromEntries(columns) };
}
