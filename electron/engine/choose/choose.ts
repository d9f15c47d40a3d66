// Stage 3: which of the catalogue's music is wanted, and in what order of priority.

import { resolve } from 'node:path';
import { CradleError, toError, type Fault } from '../../../shared/errors.ts';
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
}

type Compared = Pick<LibraryMatch, 'catalogue' | 'tracks' | 'matches' | 'matched' | 'storeFault'>;

/** What a sync's choice names, and then what may fill the room that is left. */
export function choose(comparison: Compared, choice: Choice, situation: Situation): SyncWanted {
  const { catalogue, matches } = comparison;
  const { listening, isKept, refill } = situation;
  const { isTicked, isPicked, isLeftOut, playlists } = takenBy(catalogue, choice);
  const withheld = withheldEpisodes(listening.shows, choice, isLeftOut, (id) => matches.has(id));
  const isChosen = ({ id }: CatalogueTrack): boolean => isTicked(id) && !withheld.has(id);
  const chosen = byShow(
    wantedAlbums(catalogue.albums, playlists, ({ id }) => isPicked(id), isChosen),
    listening.shows,
  );

  const ticks = choice.everything ? [] : choice.ticks;
  const faults = isKept ? [] : mistakesIn(ticks, catalogue, choice.delete);
  const missing = isKept ? ticks.filter((named) => named.missing) : [];
  // A refill needs the old fill's room, and may have it without a word on anything else.
  const deletes = choice.delete || (isKept && refill);
  if (deletes)
    refuseEmptying(catalogue, chosen.length === 0 && !comparison.storeFault ? faults : []);
  const removes = deletes && faults.length === 0 && !missing.some((one) => one.missing === 'lost');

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
      ...missingNotice(missing, deletes && !removes),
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
  const reasons = new Map<string, string>();
  for (const track of tracks) {
    const { id, origin } = track;
    const status = statuses.get(id);
    const reason =
      refill && !choice.delete && !filled.has(origin?.identity ?? '')
        ? 'a refill removes only the fill'
        : status === 'begun' && !leftOut.has(track)
          ? 'you have begun to listen to it'
          : listed.has(id)
            ? `you have put it in “${listed.get(id)}”`
            : away && !matched.has(track) && status !== 'heard'
              ? `it may belong to “${away.name}”, which is ticked and not in the library now`
              : undefined;
    if (reason) reasons.set(id, reason);
  }
  return reasons;
}

function mistakesIn(ticks: Named[], { folders }: LibraryCatalogue, deletes: boolean): Fault[] {
  const root = folders[0]?.root ?? '';
  const end = deletes ? ', so nothing is removed.' : '.';
  const remedy = 'Correct the choice, or leave it out.';
  return ticks
    .filter(
      ({ tracks, playlists }) =>
        [tracks, ...playlists.map((list) => list.tracks)].flat().length === 0,
    )
    .map(({ tick: { kind, value } }): Fault => {
      if (kind === 'path' || kind === 'playlist') {
        const message = `It was chosen, but there is no music there${end}`;
        return { code: 'not-found', path: resolve(root, value), message, remedy };
      }
      const what =
        kind === 'rating'
          ? `a rating of ${value} or more`
          : `the ${kind.replace('-name', '')} “${value}”`;
      return {
        code: 'not-found',
        path: root,
        message: `No track in the library has ${what}${end}`,
        remedy,
      };
    });
}

function refuseEmptying({ albums, playlists, folders }: LibraryCatalogue, faults: Fault[]): void {
  if (albums.length === 0 && playlists.every(({ tracks }) => tracks.length === 0)) {
    throw new CradleError('not-found', 'It holds no music, so a sync with delete is refused.', {
      path: folders[0]?.root,
      remedy: 'Check that its disk is mounted.',
    });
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
  return `“${name}” was to be left out, but the library has no music there.`;
}
