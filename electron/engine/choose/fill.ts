// The order in which albums are offered the room that a choice leaves.

import { createHash } from 'node:crypto';
import type { FillOrder } from '../../../shared/model.ts';
import type { State } from '../storage/state.ts';
import type { Match } from '../types/match.ts';
import type { WantedAlbum } from '../types/wanted.ts';

type Score = (wanted: WantedAlbum) => number;

const unranked = Number.MAX_SAFE_INTEGER;

/** The higher goes first. Chance decides between equals. */
const scores: Record<FillOrder, Score> = {
  // An unrated track says nothing against its album, but more rated ones say more for it.
  rated({ tracks }) {
    const ratings = tracks.map(({ tags }) => tags.rating).filter(Boolean);
    return ratings.length > 0 ? mean(ratings) + ratings.length / tracks.length / 100 : 0;
  },
  newest: ({ album }) => album.addedAt,
  unheard: ({ tracks }) => -mean(tracks.map(({ playCount = 0 }) => playCount)),
  forgotten: ({ tracks }) => -Math.max(...tracks.map(({ lastPlayedAt = 0 }) => lastPlayedAt)),
  random: () => 0,
};

/**
 * The last fill's albums come first, so that it stays as it is. A refill puts them last instead,
 * behind the albums that were on the player before them.
 */
export function fillOf(
  albums: WantedAlbum[],
  order: FillOrder,
  refill: boolean | undefined,
  matches: Map<string, Match>,
  state: State | undefined,
): { albums: WantedAlbum[]; draws: number } {
  const last = state?.fill;
  const draws = (last?.draws ?? 0) + (refill ? 1 : 0);
  const placeIn = (identities: string[] = []): ((wanted: WantedAlbum) => number) => {
    const places = new Map(identities.map((identity, place) => [identity, place + 1]));
    return ({ album }) =>
      album.tracks.reduce((most, { identity }) => Math.max(most, places.get(identity) ?? 0), 0);
  };
  const placeInLast = placeIn(last?.order === order ? last.albums : []);
  const placeInFormer = placeIn(state?.formerAlbums);
  const rankOf = (wanted: WantedAlbum): number => {
    // A sampler can share an identity with an album of the fill without being on the player.
    const isOnPlayer = wanted.tracks.some(({ id }) => matches.has(id));
    if (!refill) return (isOnPlayer && placeInLast(wanted)) || unranked;
    return isOnPlayer ? unranked : placeInFormer(wanted);
  };
  // The same player, album and draw break a tie the same way, so that a preview tells the truth.
  const tieBreakOf = ({ album }: WantedAlbum): number =>
    createHash('sha256')
      .update([state?.identity, draws, album.tracks[0]?.identity, album.name].join())
      .digest()
      .readUInt32BE();
  const ranked = albums
    .map((wanted) => ({
      wanted,
      rank: rankOf(wanted),
      score: scores[order](wanted),
      tieBreak: tieBreakOf(wanted),
    }))
    .sort((a, b) => a.rank - b.rank || b.score - a.score || a.tieBreak - b.tieBreak);
  const isInLastFill = (rank: number): boolean => !refill && rank < unranked;
  return {
    albums: ranked.map(({ wanted, rank }) => ({ ...wanted, isInLastFill: isInLastFill(rank) })),
    draws,
  };
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
