// The first stage of a job that brings music: reading it, and holding it against the player.

import { resolve } from 'node:path';
import { isClaimedBy } from '../../../../shared/claims.ts';
import { CradleError } from '../../../../shared/errors.ts';
import type { RatingChange } from '../../../../shared/jobs.ts';
import type { Track } from '../../../../shared/model.ts';
import type { RequestOf } from '../../../../shared/requests.ts';
import { storeFolder } from '../../library/generations.ts';
import { ratingChangeOf } from '../../library/rating-change.ts';
import { withReport, type PlayerReport } from '../../library/store.ts';
import { trackOpenerOf } from '../../players/listen.ts';
import type { OpenPlayer } from '../../players/open.ts';
import { isInside } from '../../storage/containment.ts';
import type { Task } from '../../task.ts';
import type { Catalogue } from '../../types/catalogue.ts';
import type { Comparison, LibraryComparison } from '../../types/on-player.ts';
import { tracksOf } from '../../types/tracks-of.ts';
import { readDrop, readLibrary } from '../catalogue.ts';
import { chosenPath } from './chosen-path.ts';
import { compare, identifyTracks } from './compare.ts';
import { idsWithCopy } from './copies.ts';
import { Fingerprints, type SourceOpener } from './fingerprints.ts';
import { readOptionsFor } from './keep-whole.ts';
import { movedPath, recogniseLibrary } from './known-library.ts';
import { findMounts } from './mounts.ts';
import { readOtherPlayer } from './other-player.ts';

export async function readForAdd(
  opened: OpenPlayer,
  { paths, library, noSplit }: RequestOf<'add'>,
  task: Task,
): Promise<Comparison> {
  if (library) {
    // The ids are those of the library as the window shows it, with its cue albums split.
    return compareAll(await readLibrary(library.folder, {}, task), opened, task);
  }
  return compareAll(await readDrop(paths, readOptionsFor(opened, noSplit), task), opened, task);
}

export async function readForCopy(
  opened: OpenPlayer,
  from: OpenPlayer,
  request: RequestOf<'copy'>,
  task: Task,
): Promise<Comparison> {
  if (from.volume.root === opened.volume.root) {
    throw new CradleError('invalid', 'A player cannot be copied to itself.', {
      path: request.from,
    });
  }
  const open = trackOpenerOf(from.player);
  return compareAll(await readOtherPlayer(from, request, task), opened, task, ({ id }) => open(id));
}

async function compareAll(
  catalogue: Catalogue,
  { player }: OpenPlayer,
  task: Task,
  open?: SourceOpener,
): Promise<Comparison> {
  const fingerprints = new Fingerprints(player, task, open);
  const tracks = await identifyTracks(tracksOf(catalogue), player, fingerprints, task);
  return compare(catalogue, tracks, player, fingerprints);
}

export async function readForSync(
  opened: OpenPlayer,
  request: RequestOf<'sync'>,
  task: Task,
): Promise<LibraryComparison> {
  const { player, volume, stored } = opened;
  const folder = resolve(request.library);
  if (isInside(folder, volume.root) || isInside(volume.root, folder)) {
    throw new CradleError('invalid', 'The library and the player overlap.', { path: folder });
  }
  const options = readOptionsFor(opened, request.noSplit);
  const catalogue = await readLibrary(folder, options, task);
  const fingerprints = new Fingerprints(player, task);
  const identified = await identifyTracks(tracksOf(catalogue), player, fingerprints, task);
  const { library, former, notices } = await recogniseLibrary(
    catalogue,
    stored.state?.libraries ?? [],
    identified,
    (oldFolder) => readLibrary(oldFolder, options, task),
  );
  const tracks = identified.map((track): Track => {
    const { origin } = track;
    if (!origin || !former || !isClaimedBy(track, former.id)) return track;
    const source = movedPath(origin.source, former, catalogue.root);
    return source === origin.source ? track : { ...track, origin: { ...origin, source } };
  });
  const { mounts, faults } = findMounts(catalogue, former?.mounts);
  const withFaults = { ...catalogue, skipped: [...catalogue.skipped, ...faults] };
  const comparison = await compare(withFaults, tracks, player, fingerprints, {
    library: library.id,
    deletes: request.delete,
  });
  const kept = [...comparison.matches.values()].flatMap(({ track, change }) =>
    change === 'audio' ? [] : track.id,
  );
  const unmatched = tracks.filter(
    (track) => isClaimedBy(track, library.id) && !comparison.matched.has(track),
  );
  return {
    ...(await withStarsAndPlays(comparison, stored.state?.identity ?? volume.root)),
    library: { ...library, mounts: mounts.length > 0 ? mounts : undefined },
    only: (request.only ?? []).map((name) => ({ name, path: chosenPath(folder, name) })),
    haveCopy: new Set([...idsWithCopy(unmatched), ...kept]),
    storeFault: catalogue.skipped.find(({ path }) => path && isInside(path, storeFolder())),
    notices,
  };
}

/** Stars and plays from the player are applied before choosing, or the next sync would differ. */
async function withStarsAndPlays(
  comparison: Comparison<LibraryComparison['catalogue']>,
  player: string,
): Promise<typeof comparison & Pick<LibraryComparison, 'ratings' | 'report'>> {
  const ratings: RatingChange[] = [];
  const report: PlayerReport = { player, tracks: [] };
  const playsBefore = new Map<string, number | undefined>();
  for (const source of comparison.catalogue.albums.flatMap(({ tracks }) => tracks)) {
    const { track, isSource } = comparison.matches.get(source.id) ?? {};
    if (!track || !isSource) continue;
    const change = ratingChangeOf(track, source);
    const rating = change?.to === 'library' ? change.rating : undefined;
    if (change?.to === 'library') ratings.push(change);
    if (rating === undefined && !track.playCount) continue;
    report.tracks.push({ id: source.id, rating, playCount: track.playCount });
    playsBefore.set(source.id, source.playCount);
  }
  if (report.tracks.length === 0) return { ...comparison, ratings };
  const catalogue = await withReport(comparison.catalogue, report);
  const hasNewPlays = tracksOf(catalogue).some(
    ({ id, playCount }) => playsBefore.has(id) && playsBefore.get(id) !== playCount,
  );
  const isNews = ratings.length > 0 || hasNewPlays;
  return { ...comparison, catalogue, ratings, report: isNews ? report : undefined };
}
