// Stage 3: which of the catalogue's music is wanted, and in what order of priority.

import { resolve } from 'node:path';
import { CradleError, toError, type Fault } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { countOf } from '../../../shared/units.ts';
import type { Album, Catalogue, CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import type { Choice, Listening, Named } from '../types/choice.ts';
import type { LibraryMatch } from '../types/match.ts';
import type { SyncWanted, Wanted, WantedAlbum } from '../types/wanted.ts';
import { byShow, withheldEpisodes } from './episodes.ts';
import { fillOf, listedOfFill, type FillFacts } from './fill.ts';
import { takenBy } from './taken.ts';

/** Everything that was dropped, or the tracks and playlists of a library that were. */
export function chooseDropped(catalogue: Catalogue, named?: RequestOf<'add'>['library']): Wanted {
  if (!named) {
    const { albums, playlists, skipped } = catalogue;
    return { albums: wantedAlbums(albums, playlists, () => true), playlists, faults: [], skipped };
  }
  const [tracks, lists] = [new Set(named.tracks), new Set(named.playlists)];
  const playlists = catalogue.playlists.filter(({ id }) => lists.delete(id));
  const albums = wantedAlbums(catalogue.albums, playlists, ({ id }) => tracks.delete(id));
  const faults = [...tracks, ...lists].map((path): Fault => ({
    code: 'not-found',
    message: 'It is no longer in the library.',
    path,
  }));
  return { albums, playlists, faults, skipped: [] };
}

export interface Situation extends FillFacts {
  listening: Listening;
  /**
   * The choice was made earlier, so what it names may since have gone away. Otherwise it was typed
   * just now, and a name that gives no music is a mistake.
   */
  isKept: boolean;
  /** Ticks or marks on episodes may have been lost with a damaged file. */
  isForgetful?: boolean;
}

type Compared = Pick<LibraryMatch, 'catalogue' | 'tracks' | 'matches' | 'matched' | 'storeFault'>;

/** What a sync's choice names, and then what may fill the room that is left. */
export function choose(comparison: Compared, choice: Choice, situation: Situation): SyncWanted {
  const { catalogue, matches } = comparison;
  const { listening, isKept, isForgetful, refill } = situation;
  const { isTicked, isPicked, isLeftOut, playlists } = takenBy(catalogue, choice);
  const withheld = withheldEpisodes(listening.shows, choice, isLeftOut, (id) => matches.has(id));
  const isChosen = ({ id }: CatalogueTrack): boolean => isTicked(id) && !withheld.has(id);
  const chosen = byShow(
    wantedAlbums(catalogue.albums, playlists, ({ id }) => isPicked(id), isChosen),
    listening.shows,
  );

  const ticks = choice.everything ? [] : choice.ticks;
  const faults = isKept ? [] : mistakesIn(ticks, catalogue, isLeftOut, choice.delete);
  const missing = isKept ? ticks.filter((named) => named.missing) : [];
  // A refill needs the old fill's room, and may have it without a word on anything else.
  const deletes = choice.delete || (isKept && refill);
  if (deletes)
    refuseEmptying(catalogue, chosen.length === 0 && !comparison.storeFault ? faults : []);
  const isLost = missing.some((one) => one.missing === 'lost');
  const removes = deletes && faults.length === 0 && !isLost && !isForgetful;

  // A choice with a mistake in it leaves room that was not meant for a fill.
  const order = choice.everything || faults.length > 0 ? undefined : choice.fill;
  const mayFill = ({ id }: CatalogueTrack): boolean =>
    !isTicked(id) && !isLeftOut(id) && !withheld.has(id);
  const rest = (order ? catalogue.albums : []).flatMap((album) => {
    const tracks = album.tracks.filter(mayFill);
    return tracks.length > 0 ? { album, tracks, isFill: true } : [];
  });
  const fill = order && fillOf(byShow(rest, listening.shows), order, matches, situation);
  const listed = listedOfFill(comparison, isLeftOut, situation);
  const heard = [...listening.statuses].filter(([, status]) => status === 'heard');

  const skippedOf = (named: Named[]): Fault[] => named.flatMap(({ skipped }) => skipped);
  const [told, silenced] = [new Set(skippedOf(ticks)), new Set(skippedOf(choice.except))];
  // Damaged stars or playlists may be why a name gives no music.
  const isWhyMissing = (fault: Fault): boolean =>
    fault === comparison.storeFault && faults.length > 0;
  return {
    albums: [...chosen, ...(fill?.albums ?? [])],
    playlists,
    faults,
    skipped: catalogue.skipped.filter(
      (fault) =>
        (choice.everything || told.has(fault) || isWhyMissing(fault)) && !silenced.has(fault),
    ),
    fill: order && { order, draws: fill?.draws ?? 0 },
    listed: new Set(listed.keys()),
    isKept,
    removes,
    removesLists: removes && choice.delete && !missing.some((one) => one.missing === 'away'),
    staying: stayingOf(comparison, choice, situation, missing, listed, isLeftOut),
    heard: new Set(heard.map(([id]) => id)),
    notices: [
      ...(deletes && isForgetful
        ? ['This sync removes nothing, as a file of Cradle’s is damaged.']
        : []),
      ...[...ticks, ...choice.except].flatMap(renamedNotice),
      ...missingNotice(missing, deletes && isLost),
      ...(isKept ? [] : choice.except.filter((one) => one.missing).map(needlessException)),
    ],
  };
}

/** The tracks that `isChosen` allows of those that are picked or that a playlist holds, by album. */
function wantedAlbums(
  albums: Album[],
  playlists: Catalogue['playlists'],
  isPicked: (track: CatalogueTrack) => boolean,
  isChosen: (track: CatalogueTrack) => boolean = () => true,
): WantedAlbum[] {
  const listed = new Map(
    playlists.flatMap(({ tracks }) => tracks.map((track) => [track.id, track])),
  );
  const inAlbums = albums.map((album) => {
    const picked = new Set(album.tracks.filter(isPicked));
    const tracks = album.tracks.filter((track) => listed.delete(track.id) || picked.has(track));
    // Where folders are lists, tracks that only a playlist brings need no folder but that one.
    const isOnlyListed = picked.size === 0 && tracks.length > 0;
    return { album: isOnlyListed ? { ...album, folder: undefined } : album, tracks };
  });
  const outside = [...listed.values()].map((track) => {
    const { album: name, artist } = track.tags;
    return { album: { id: track.id, name, artist, addedAt: 0, tracks: [track] }, tracks: [track] };
  });
  return [...inAlbums, ...outside]
    .map(({ album, tracks }) => ({ album, tracks: tracks.filter(isChosen), isFill: false }))
    .filter(({ tracks }) => tracks.length > 0);
}

/** By id on the player: why a track stays even if it is not wanted. */
function stayingOf(
  { tracks, matches, matched }: Compared,
  choice: Choice,
  { listening: { statuses }, drawn, refill }: Situation,
  missing: Named[],
  listed: Map<string, string>,
  isLeftOut: (id: string) => boolean,
): Map<string, string> {
  const away = missing.find((one) => one.missing === 'away');
  const leftOut = new Set([...matches].flatMap(([id, { track }]) => (isLeftOut(id) ? track : [])));
  const filled = new Set(drawn?.albums);
  function reasonFor(track: Track): string | undefined {
    const { id, origin } = track;
    const status = statuses.get(id);
    if (refill && !choice.delete && !filled.has(origin?.identity ?? ''))
      return 'a refill removes only the fill';
    if (status === 'begun' && !leftOut.has(track)) return 'you have begun to listen to it';
    if (listed.has(id)) return `you have put it in “${listed.get(id)}”`;
    if (!away || matched.has(track) || status === 'heard') return undefined;
    return `it may belong to “${away.name}”, which is ticked and not in the library now`;
  }
  const reasons = new Map<string, string>();
  for (const track of tracks) {
    const reason = reasonFor(track);
    if (reason) reasons.set(track.id, reason);
  }
  return reasons;
}

/** The names that give no music. One in a folder that is away may give some when it is back. */
function mistakesIn(
  ticks: Named[],
  { folders }: LibraryCatalogue,
  isLeftOut: (id: string) => boolean,
  deletes: boolean,
): Fault[] {
  const root = folders[0]?.root ?? '';
  const end = deletes ? ', so nothing is removed.' : '.';
  const about = { code: 'not-found' as const, remedy: 'Correct that option, or drop it.' };
  return ticks.flatMap(({ tick: { kind, value }, name, tracks, playlists, missing }) => {
    const all = [tracks, ...playlists.map((list) => list.tracks)].flat();
    if (missing === 'folder-away' || all.some(({ id }) => !isLeftOut(id))) return [];
    if (all.length > 0)
      return {
        ...about,
        path: root,
        message: `“${name}” was chosen, but all of it is also excluded${end}`,
      };
    if (kind === 'path' || kind === 'playlist') {
      return {
        ...about,
        path: resolve(root, value),
        message: `It was chosen, but there is no music there${end}`,
      };
    }
    const what =
      kind === 'rating'
        ? `a rating of ${value} or more`
        : `the ${kind.replace('-name', '')} “${value}”`;
    return { ...about, path: root, message: `No track in the library has ${what}${end}` };
  });
}

function refuseEmptying({ albums, playlists, folders }: LibraryCatalogue, faults: Fault[]): void {
  if (albums.length === 0 && playlists.every(({ tracks }) => tracks.length === 0)) {
    throw new CradleError(
      'not-found',
      'This folder holds no music, so Cradle will not sync it with removal on.',
      {
        path: folders[0]?.root,
        remedy: 'Check that its disk is mounted.',
      },
    );
  }
  // Several are told one by one, among what the job skips.
  if (faults.length === 1 && faults[0]) throw toError(faults[0]);
}

function missingNotice([first, ...others]: Named[], holdsRemovals: boolean): string[] {
  if (!first) return [];
  const subject =
    others.length > 0
      ? `“${first.name}” and ${countOf(others.length, 'other')} are`
      : `“${first.name}” is`;
  const result = holdsRemovals
    ? 'Cradle cannot tell which tracks that leaves unticked, so this sync removes nothing.'
    : 'The choice stays as it is.';
  return [`${subject} ticked, but not in the library now. ${result}`];
}

function needlessException({ name }: Named): string {
  return `The library has no music at “${name}”, so excluding it changes nothing.`;
}

function renamedNotice({ name, formerName = name }: Named): string[] {
  return formerName === name
    ? []
    : [
        `The library no longer has “${formerName}”, so the choice now names “${name}”, which has its tracks.`,
      ];
}
