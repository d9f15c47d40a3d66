// The order in which albums are offered the room that a choice leaves, and what of a fill stays.

import { createHash } from 'node:crypto';
import type { FillOrder } from '../../../shared/choice.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import type { Drawn } from '../types/choice.ts';
import type { Comparison } from '../types/match.ts';
import type { SyncWanted, WantedAlbum } from '../types/wanted.ts';

export interface FillFacts {
  /** Makes chance fall differently for each player. */
  playerId?: string;
  drawn?: Drawn;
  refill: boolean;
  /** One identity from each album that syncs have removed, the latest last. */
  formerAlbums: string[];
  /** The player's lists as they are, and those that syncs made as they left them. */
  lists: TrackList[];
  syncedLists: Pick<TrackList, 'name' | 'tracks'>[];
  listsAreFolders: boolean;
}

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
  forgotten: ({ tracks }) =>
    -tracks.reduce((last, one) => Math.max(last, one.lastPlayedAt ?? 0), 0),
  random: () => 0,
};

/**
 * The last fill's albums come first, so that it stays as it is. A refill puts them last instead,
 * behind the albums that were on the player before them.
 */
export function fillOf(
  albums: WantedAlbum[],
  order: FillOrder,
  matches: Comparison['matches'],
  { playerId, drawn: last, refill, formerAlbums }: FillFacts,
): { albums: WantedAlbum[]; draws: number } {
  const draws = (last?.draws ?? 0) + (refill ? 1 : 0);
  const placeIn = (identities: string[] = []): ((wanted: WantedAlbum) => number) => {
    const places = new Map(identities.map((identity, place) => [identity, place + 1]));
    return ({ album }) =>
      album.tracks.reduce((most, { identity }) => Math.max(most, places.get(identity) ?? 0), 0);
  };
  const placeInLast = placeIn(last?.order === order ? last.albums : []);
  const placeInFormer = placeIn(formerAlbums);
  const rankOf = (wanted: WantedAlbum): number => {
    // A sampler can share an identity with an album of the fill without being on the player.
    const isOnPlayer = wanted.tracks.some(({ id }) => matches.has(id));
    if (!refill) return (isOnPlayer && placeInLast(wanted)) || unranked;
    return isOnPlayer ? unranked : placeInFormer(wanted);
  };
  // The same player, album and draw break a tie the same way, so that a preview tells the truth.
  const tieBreakOf = ({ album }: WantedAlbum): number =>
    createHash('sha256')
      .update([playerId, draws, album.tracks[0]?.identity, album.name].join())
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

/** The fill once a sync has brought the albums in `filled`, and removed the tracks in `removed`. */
export function drawnAfter(
  last: Drawn | undefined,
  { albums, fill, listed }: SyncWanted,
  { tracks, matched }: Pick<Comparison, 'tracks' | 'matched'>,
  { filled, removed }: { filled: string[]; removed: string[] },
): Drawn | undefined {
  const { order, draws } = fill ?? last ?? {};
  if (!order) return undefined;
  const [isFilled, isRemoved] = [new Set(filled), new Set(removed)];
  const identitiesOf = (some: Track[]): string[] =>
    some.flatMap(({ id, origin }) => (isRemoved.has(id) ? [] : (origin?.identity ?? [])));
  const brought = albums
    .filter(({ album, isFill }) => isFill && isFilled.has(album.id))
    .flatMap((wanted) => wanted.tracks.map(({ identity }) => identity));
  // An album that cannot be read just now is still on the player, and keeps its place.
  const unread = fill ? identitiesOf(tracks.filter((track) => !matched.has(track))) : [];
  const here = new Set([...brought, ...unread]);
  const kept = (last?.order === order ? last.albums : []).filter((one) => here.has(one));
  const present = new Set([...kept, ...brought]);
  const inLists = identitiesOf(tracks.filter(({ id }) => listed.has(id))).filter(
    (one) => !present.has(one),
  );
  return {
    order,
    draws: draws ?? 0,
    albums: [...present],
    listed: inLists.length > 0 ? inLists : undefined,
  };
}

/**
 * By id on the player: the tracks that a fill brought and the user has since put in a list, each
 * with that list's name. They stay until they are left out, or taken out of the list.
 */
export function listedOfFill(
  { catalogue, tracks, matches }: Pick<Comparison, 'catalogue' | 'tracks' | 'matches'>,
  isLeftOut: (id: string) => boolean,
  { drawn, lists, syncedLists, listsAreFolders }: FillFacts,
): Map<string, string> {
  const filled = new Set([...(drawn?.albums ?? []), ...(drawn?.listed ?? [])]);
  if (filled.size === 0) return new Map();
  const candidates = new Set(
    tracks.flatMap(({ id, origin }) => (filled.has(origin?.identity ?? '') ? id : [])),
  );
  const albumFolders = new Map(tracks.map(({ id, album }) => [id, album]));
  for (const { id: albumId, folder, tracks: sources } of catalogue.albums) {
    for (const { id } of sources) {
      const copy = matches.get(id)?.track.id;
      if (copy === undefined) continue;
      albumFolders.set(copy, folder?.key ?? albumId);
      if (isLeftOut(id)) candidates.delete(copy);
    }
  }
  const bySync = new Map(syncedLists.map(({ name, tracks }) => [fold(name), new Set(tracks)]));
  const entries = lists.flatMap((list) =>
    list.tracks.filter((id) => !bySync.get(fold(list.name))?.has(id)).map((id) => ({ id, list })),
  );
  const own = listsAreFolders ? outsideAlbumFolders(entries, albumFolders) : entries;
  return new Map(own.filter(({ id }) => candidates.has(id)).map(({ id, list }) => [id, list.name]));
}

/** Where folders are lists, an album's own is the one that holds most of it, and little else. */
function outsideAlbumFolders<Entry extends { id: string; list: TrackList }>(
  entries: Entry[],
  albumFolders: Map<string, string>,
): Entry[] {
  const homes = [...groupBy(entries, ({ id }) => albumFolders.get(id)).values()].map((album) => {
    const [home] = [...groupBy(album, ({ list }) => list)]
      .filter(([list, members]) => 2 * members.length >= list.tracks.length)
      .sort(([, a], [, b]) => b.length - a.length);
    return home?.[0];
  });
  const isHome = new Set(homes);
  return entries.filter(({ list }) => !isHome.has(list));
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
