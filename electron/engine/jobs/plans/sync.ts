import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { CradleError, naming } from '../../../../shared/errors.ts';
import type { SyncChoice, Track } from '../../../../shared/model.ts';
import type { RequestOf } from '../../../../shared/requests.ts';
import { walkFolder } from '../../catalogue/walk.ts';
import type { OpenPlayer } from '../../players/open.ts';
import { isInside } from '../../storage/containment.ts';
import type { Task } from '../../task.ts';
import { admit, originOf } from '../intake/admit.ts';
import { exceeds } from '../intake/conversion.ts';
import { Filing, tracksByFile } from '../intake/filing.ts';
import { groupItems } from '../intake/groups.ts';
import { identifyFiles } from '../intake/identify.ts';
import type { Item } from '../intake/sources.ts';
import type { Steps } from '../job.ts';
import { readChoice } from './sync-choice.ts';
import { missingTracks } from './sync-missing.ts';
import { syncLists } from './sync-lists.ts';

export async function planSync(
  opened: OpenPlayer,
  request: RequestOf<'sync'>,
  task: Task,
): Promise<Partial<Steps>> {
  const { player, model, stored, volume } = opened;
  const library = resolve(request.library);
  const choice: SyncChoice = { library, only: request.only, delete: request.delete };
  const { bitrate = stored.state?.settings.bitrate } = request;
  if (isInside(library, volume.root) || isInside(volume.root, library)) {
    throw new CradleError('invalid', 'The library and the player overlap.', { path: library });
  }
  const walk = await walkFolder(library, task).catch(naming(library));
  const { wants, isInDoubt } = await readChoice(choice, walk);
  const deletes = choice.delete && !isInDoubt;
  const { skipped } = wants;

  const isTooBig = ({ origin }: Track): boolean => exceeds(origin?.bitrate ?? 0, bitrate);
  const current = player.library.tracks.filter((track) => track.bytes > 0 && !isTooBig(track));
  const items = await identifyFiles(player, wants, { current, bitrate, library }, task);
  const relinked = new Map<string, Track>();
  const unread = new Set(items.filter(({ source }) => !source).map(({ track }) => track));
  for (const item of items) {
    const { source, track } = item;
    if (!source || !track || item.outdated || unread.has(track)) continue;
    unread.add(track);
    if (isTooBig(track) && track.origin?.library === library) item.outdated = true;
    else relinked.set(track.id, followed(track, item, library));
  }

  const { gone, doubtful, notices } = missingTracks(player.library.tracks, items, wants, library);
  const removals = deletes ? gone : [];
  // When no file had to be read, there is nothing to order or to file.
  const groups = items.some(({ source }) => source) ? groupItems(items) : [{ name: '', items }];
  const steps = await admit(opened, groups, { bitrate, library, removals }, skipped);
  const filing = new Filing(opened);
  if (model.capabilities.folders === 'lists') filing.fileNewTracks(groups, steps.writes);
  const tracksOf = tracksByFile(items);
  const playlists = wants.playlists.map(({ path, name, files }) => ({
    file: path,
    name,
    tracks: tracksOf(files),
  }));
  const { syncedLists, removedLists } = syncLists(opened, filing, playlists, {
    library,
    deletes,
    removals,
    doubtful,
  });
  return {
    ...steps,
    tracks: steps.tracks.map((track) => relinked.get(track.id) ?? track),
    lists: filing.lists,
    claimedLists: filing.claimed,
    removals,
    removedLists,
    skipped,
    notices: deletes ? [...steps.notices, ...notices] : steps.notices,
    remember: { settings: { ...stored.state?.settings, sync: choice }, syncedLists },
  };
}

/** Points a track at the file where its audio is now, so that the next sync need not read that. */
function followed(track: Track, { source }: Item, library: string): Track {
  const { origin } = track;
  const owner = origin?.library;
  if (!source || (owner && owner !== library && existsSync(origin.source))) return track;
  const fresh = originOf(source, undefined, owner && library);
  const { bitrate, converted } = origin ?? fresh;
  const next = { ...fresh, bitrate, converted };
  return JSON.stringify(next) === JSON.stringify(origin) ? track : { ...track, origin: next };
}
