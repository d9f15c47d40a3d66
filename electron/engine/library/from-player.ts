// What a sync learns from a player: stars that are later than the library's, and new plays.

import type { RatingChange } from '../../../shared/jobs.ts';
import type { Track } from '../../../shared/model.ts';
import type { CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import type { PlayerReport, ReportedTrack } from './editor.ts';
import { counted } from './play-counts.ts';
import * as stars from './rating-change.ts';
import { withReport } from './store.ts';

/** A track on the player, and the file in the library that it follows. */
export interface Pair {
  track: Track;
  source: CatalogueTrack;
}

export interface FromPlayer {
  /** With the player's stars and plays. Choose from this, or the next sync would differ. */
  catalogue: LibraryCatalogue;
  /** In both directions, for the preview. */
  ratings: RatingChange[];
  /** What the run passes to `saveFromPlayer`. Absent when there is no news. */
  report?: PlayerReport;
}

/** Writes nothing. A player has no `identity` until Cradle first writes to it. */
export async function takeStarsAndPlays(
  catalogue: LibraryCatalogue,
  pairs: Pair[],
  player: { identity?: string; root: string },
  now = Date.now(),
): Promise<FromPlayer> {
  const { identity = '', root } = player;
  // Earlier releases stored the plays of a first meeting under the player's path.
  const formerly = sameCounters(pairs, identity) ?? root;
  const report: PlayerReport = { player: identity, formerly, tracks: [] };
  const ratings: RatingChange[] = [];
  for (const pair of pairs) {
    const change = stars.ratingChangeOf(pair.track, pair.source);
    if (change) ratings.push(change);
    const [rating, plays] = [newStars(pair, now, change), newPlays(pair, report)];
    if (!rating && !plays) continue;
    report.tracks.push({ id: pair.source.id, onPlayer: pair.track.id, ...rating, ...plays });
  }
  if (report.tracks.length === 0) return { catalogue, ratings };
  return { catalogue: await withReport(catalogue, report), ratings, report };
}

function newStars(
  { track, source }: Pair,
  now: number,
  change?: RatingChange,
): Partial<ReportedTrack> | undefined {
  const { storedRating } = source;
  const [onPlayer, inLibrary] = [
    stars.timeOnPlayer(track, source),
    stars.timeInLibrary(source, track.origin),
  ];
  const dated = (time: number): number =>
    time === stars.justNow
      ? stars.timeAfter(now, track.rated?.at, storedRating?.at)
      : Math.max(0, time);
  if (change?.to === 'player') {
    // A tagger's stars are stored too, or each sync would take them for new again.
    // A file's time in the future would outrank every rating until then.
    const ratedAt = dated(inLibrary > now ? stars.justNow : inLibrary);
    return storedRating ? undefined : { rating: change.rating, ratedAt };
  }
  const isLater = onPlayer > (storedRating?.at ?? -Infinity);
  return change || isLater ? { rating: track.rating, ratedAt: dated(onPlayer) } : undefined;
}

function newPlays(
  { track, source }: Pair,
  report: PlayerReport,
): Partial<ReportedTrack> | undefined {
  const { playCount, origin, heard } = track;
  const { lastPlayedAt } = heard ?? {};
  const counter = { playCount, copiedAt: origin?.copiedAt, lastPlayedAt };
  const isPlayedSince = (lastPlayedAt ?? 0) > (source.lastPlayedAt ?? 0);
  const isNews = isPlayedSince || counted(source, report, counter) !== source.plays;
  return isNews ? counter : undefined;
}

/**
 * A player that has lost Cradle's state gets a new identity, but keeps its counters. This finds the
 * known player whose counters these are, so that they are not counted again. Some of them still
 * show the same, and hardly any shows less.
 */
function sameCounters(pairs: Pair[], identity: string): string | undefined {
  const agreements = new Map<string, number>();
  for (const { track, source } of pairs) {
    const { playCount = 0, heard, origin } = track;
    // Two players can agree on a count by chance, but not on the moment of the last play too.
    const weight = heard?.lastPlayedAt && heard.lastPlayedAt === source.lastPlayedAt ? 2 : 1;
    for (const { player, last } of source.plays ?? []) {
      if (player === identity) return undefined;
      if (last === 0 || last < playCount || origin?.copiedAt) continue;
      agreements.set(player, (agreements.get(player) ?? 0) + (last === playCount ? weight : -2));
    }
  }
  return [...agreements].sort((a, b) => b[1] - a[1]).find(([, sum]) => sum > 1)?.[0];
}
