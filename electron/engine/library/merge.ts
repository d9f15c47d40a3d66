// Merges what another computer stored for a library with what this one has. Pure. Merging the same
// again changes nothing.
import type { LibraryMerge } from '../../../shared/library-calls.ts';
import { fold, freeName } from '../../../shared/names.ts';
import type { CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import { markChanged, ratingOver } from './editor.ts';
import { timeOfStamp } from './rating-change.ts';
import type { Note, Stored, StoredPlaylist, TrackReference } from './stored.ts';
import { TrackIndex } from '../match/references.ts';

/** Changes `stored` in place. */
export function mergeInto(
  stored: Stored,
  other: Pick<Stored, 'notes' | 'playlists'>,
  catalogue: LibraryCatalogue,
  now = Date.now(),
): LibraryMerge {
  const index = new TrackIndex(catalogue);
  const merge: LibraryMerge = { ratings: 0, plays: 0, playlists: [], missing: 0 };

  const own = index.notesByTrack(stored.notes);
  const byReference = new Map(stored.notes.map((note) => [nameOf(note.track), note]));
  function take(theirs: Note, track?: CatalogueTrack): void {
    let note = track ? own.get(track) : byReference.get(nameOf(theirs.track));
    if (!note)
      stored.notes.push((note = { track: track ? index.referenceTo(track) : theirs.track }));
    const { hasNewStars, hasNewPlays } = mergeNote(note, theirs, track);
    if (!track) merge.missing++;
    else {
      merge.ratings += Number(hasNewStars);
      merge.plays += Number(hasNewPlays);
    }
  }
  for (const [track, theirs] of index.notesByTrack(other.notes)) take(theirs, track);
  // These wait for their music, which may be on a disk that is away.
  for (const theirs of other.notes) if (!index.find(theirs.track)) take(theirs);

  const library = index.describeLibrary();
  const lists = stored.playlists.filter((playlist) => index.owns(playlist));
  const names = new Set([...catalogue.playlists, ...lists].map(({ name }) => fold(name)));
  const keyOf = (reference: TrackReference): string =>
    index.find(reference)?.id ?? reference.identity;
  for (const theirs of other.playlists) {
    const ours =
      stored.playlists.find(({ id }) => id === theirs.id) ??
      lists.find((list) => isNamesake(list, theirs));
    const before = ours && contentOf(ours);
    const merged = ours ? mergePlaylist(ours, theirs, keyOf, now) : { ...theirs };
    const isTaken = (name: string): boolean =>
      names.has(fold(name)) && fold(name) !== fold(ours?.name ?? '');
    merged.name = freeName(merged.name, isTaken);
    names.add(fold(merged.name));
    if (!ours || !lists.includes(ours)) merged.library = library;
    if (ours) Object.assign(ours, { smart: undefined }, merged);
    else stored.playlists.push(merged);
    stored.deleted = stored.deleted.filter((id) => id !== merged.id);
    if (contentOf(merged) !== before) merge.playlists.push(merged.name);
  }
  return merge;
}

/** The later rating wins. Of each player's plays, the larger count is the later. */
function mergeNote(
  note: Note,
  theirs: Note,
  track?: CatalogueTrack,
): { hasNewStars: boolean; hasNewPlays: boolean } {
  const { rating } = theirs;
  const shown = track?.tags.rating;
  const isLater =
    rating !== undefined &&
    rating.at > (note.rating?.at ?? -1) &&
    !(track && isRetaggedSince(rating, track));
  const hasNewStars = isLater && rating.stars !== (note.rating?.stars ?? shown);
  if (isLater) note.rating = track ? ratingOver(track, rating.stars, rating.at) : rating;
  let hasNewPlays = false;
  for (const plays of theirs.plays ?? []) {
    const known = note.plays?.find(({ player }) => player === plays.player);
    if (known && known.total >= plays.total) continue;
    note.plays = [...(note.plays ?? []).filter((other) => other !== known), plays];
    hasNewPlays = true;
  }
  if ((theirs.lastPlayedAt ?? 0) > (note.lastPlayedAt ?? 0))
    note.lastPlayedAt = theirs.lastPlayedAt;
  return { hasNewStars, hasNewPlays };
}

/** Whether a tagger has given this computer's file other stars after `rating` was given. */
function isRetaggedSince(
  { ofFile, at }: NonNullable<Note['rating']>,
  track: CatalogueTrack,
): boolean {
  return ![ofFile, 0].includes(track.fileTags.rating) && timeOfStamp(track.stamp) > at;
}

function nameOf({ identity, album, title }: TrackReference): string {
  return [identity, album, title].join('\0');
}

/** Two playlists of one name that were made apart are one, unless their rules differ. */
function isNamesake(a: StoredPlaylist, b: StoredPlaylist): boolean {
  return fold(a.name) === fold(b.name) && JSON.stringify(a.smart) === JSON.stringify(b.smart);
}

/**
 * If only one side has changed it, that side counts. If both have, the later gives the name, the
 * rules and the order, and the tracks that only the other has are added at the end.
 */
function mergePlaylist(
  ours: StoredPlaylist,
  theirs: StoredPlaylist,
  keyOf: (reference: TrackReference) => string,
  now: number,
): StoredPlaylist {
  // Version 1 stored no times, so all of its playlists have 0, whatever they hold.
  const follows = (a: StoredPlaylist, b: StoredPlaylist): boolean =>
    b.changedAt > 0
      ? a.changedAt === b.changedAt || a.earlier.includes(b.changedAt)
      : a.id === b.id && a.earlier.includes(0);
  const { id, library } = ours;
  if (follows(ours, theirs)) return { ...ours };
  if (follows(theirs, ours)) return { ...theirs, id, library };
  const [later, other] = theirs.changedAt > ours.changedAt ? [theirs, ours] : [ours, theirs];
  const held = new Set(later.tracks.map(keyOf));
  const tracks = [...later.tracks, ...other.tracks.filter((track) => !held.has(keyOf(track)))];
  const earlier = [...other.earlier, ...later.earlier, other.changedAt];
  return markChanged({ ...later, id, library, tracks, earlier }, now);
}

function contentOf({ name, smart, tracks }: StoredPlaylist): string {
  return JSON.stringify([name, smart, tracks.map(({ identity }) => identity)]);
}
