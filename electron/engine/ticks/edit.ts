// How a click on the page changes a choice.

import type { ChoiceEdit } from '../../../shared/choice-calls.ts';
import { keyOf } from '../../../shared/choice.ts';
import { groupBy } from '../../../shared/lists.ts';
import { takenBy } from '../choose/taken.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Found, FoundChoice, TickFinder } from './find.ts';

export function edited(choice: FoundChoice, edit: ChoiceEdit, finder: TickFinder): FoundChoice {
  switch (edit.kind) {
    case 'set':
      return { ...choice, ...edit.options };
    case 'untick-all':
      return { ...choice, ticks: [] };
    case 'forget-missing':
      return { ...choice, ticks: choice.ticks.filter(({ missing }) => !missing) };
    case 'forget': {
      const keys = new Set(edit.ticks.map(keyOf));
      const rest = (list: Found[]): Found[] => list.filter(({ tick }) => !keys.has(keyOf(tick)));
      return { ...choice, ticks: rest(choice.ticks), except: rest(choice.except) };
    }
    default: {
      const change = { tick, untick, 'leave-out': leaveOut, allow }[edit.kind];
      const found = finder.find(edit.tick).filter(({ missing }) => !missing);
      return found.reduce((last, one) => change(last, one, finder), choice);
    }
  }
}

/** Ticks those of `tracks` that are neither ticked nor left out, as albums where they are whole. */
export function withTicked(
  choice: FoundChoice,
  tracks: CatalogueTrack[],
  finder: TickFinder,
): FoundChoice {
  const { isTicked, isLeftOut } = takenBy(finder.catalogue, choice);
  const open = tracks.filter(({ id }) => !isTicked(id) && !isLeftOut(id));
  return { ...choice, ticks: withLast(choice.ticks, albumsAndTracksOf(open, finder)) };
}

function tick(choice: FoundChoice, found: Found, finder: TickFinder): FoundChoice {
  const isInside = insideOf(found);
  let next = { ...choice, except: choice.except.filter((one) => !isInside(one)) };
  const lacking = (): CatalogueTrack[] => {
    const { isPicked } = takenBy(finder.catalogue, next);
    return found.tracks.filter(({ id }) => !isPicked(id));
  };
  // Under a wider tick, an album needs none of its own. A playlist or a rating goes by its own.
  const needsTick = isList(found) ? !choice.everything : lacking().length > 0;
  if (needsTick) next = { ...next, ticks: withLast(next.ticks, [found]) };
  // A wider exception stays, and gives way to narrower ticks.
  for (const narrow of [albumsAndTracksOf, singleTracksOf]) {
    const added = narrow(lacking(), finder);
    if (added.length > 0) next = { ...next, ticks: withLast(next.ticks, added) };
  }
  return next;
}

/** Its own tick goes. If other ticks take all of it even so, it is left out. */
function untick(choice: FoundChoice, found: Found, finder: TickFinder): FoundChoice {
  const next = { ...choice, ticks: choice.ticks.filter((one) => !isSame(one, found)) };
  if (found.tick.kind === 'rating' && !choice.everything) return next;
  const isTaken = (by: FoundChoice, how: 'some' | 'every'): boolean => {
    const { isTicked, playlists } = takenBy(finder.catalogue, by);
    return found.tick.kind === 'playlist'
      ? playlists.some(({ id }) => id === found.tick.value)
      : found.tracks.length > 0 && found.tracks[how](({ id }) => isTicked(id));
  };
  if (!isTaken(next, 'every')) return next;
  const emptied = withoutTicksInside(next, found);
  return isTaken(emptied, 'some') ? leaveOut(emptied, found, finder) : emptied;
}

function leaveOut(choice: FoundChoice, found: Found, finder: TickFinder): FoundChoice {
  let next = { ...withoutTicksInside(choice, found), except: withLast(choice.except, [found]) };
  // A ticked album that lies only partly inside it would outweigh the exception.
  for (const narrow of [albumsAndTracksOf, singleTracksOf]) {
    const { isLeftOut } = takenBy(finder.catalogue, next);
    const taken = found.tracks.filter(({ id }) => !isLeftOut(id));
    next = { ...next, except: withLast(next.except, narrow(taken, finder)) };
  }
  return next;
}

/** A wider exception is split up, and goes on for the rest of what it names. */
function allow(choice: FoundChoice, found: Found, finder: TickFinder): FoundChoice {
  const ids = new Set(found.tracks.map(({ id }) => id));
  const except = choice.except.flatMap((one) => {
    const rest = one.tracks.filter(({ id }) => !ids.has(id));
    const isUntouched = rest.length === one.tracks.length && !isSame(one, found);
    return isUntouched ? one : albumsAndTracksOf(rest, finder);
  });
  return { ...choice, except };
}

/** A playlist reaches the player by its own tick, whatever else brings its tracks. */
function isList({ tick }: Found): boolean {
  return tick.kind === 'playlist' || tick.kind === 'rating';
}

function isSame(a: Found, b: Found): boolean {
  return keyOf(a.tick) === keyOf(b.tick);
}

/** Only albums, tracks and folders lie inside something: an artist may get another album. */
function insideOf(outer: Found): (inner: Found) => boolean {
  const ids = new Set(outer.tracks.map(({ id }) => id));
  const inner = { track: ['track'], album: ['track', 'album'] }[outer.tick.kind as string];
  const kinds = inner ?? [
    'track',
    'album',
    'show',
    ...(outer.tick.kind === 'path' ? ['path'] : []),
  ];
  return (one) =>
    isSame(one, outer) ||
    (kinds.includes(one.tick.kind) &&
      one.tracks.length > 0 &&
      one.tracks.every(({ id }) => ids.has(id)));
}

function withoutTicksInside(choice: FoundChoice, found: Found): FoundChoice {
  const isInside = insideOf(found);
  return { ...choice, ticks: choice.ticks.filter((one) => !isInside(one)) };
}

function withLast(list: Found[], added: Found[]): Found[] {
  if (added.length === 0) return list;
  const keys = new Set(added.map(({ tick }) => keyOf(tick)));
  return [...list.filter(({ tick }) => !keys.has(keyOf(tick))), ...added];
}

function albumsAndTracksOf(tracks: CatalogueTrack[], finder: TickFinder): Found[] {
  return [...groupBy(tracks, (track) => finder.albumOf(track))].flatMap(([album, members]) =>
    album?.tracks.length === members.length
      ? finder.ofAlbum(album)
      : singleTracksOf(members, finder),
  );
}

function singleTracksOf(tracks: CatalogueTrack[], finder: TickFinder): Found[] {
  return tracks.map((track) => finder.ofTrack(track));
}
