// Removal needs proof. This sorts the tracks that a library claims and no longer wants.

import { basename, dirname, join, parse } from 'node:path';
import { isClaimedBy, isOnlyFrom } from '../../../shared/claims.ts';
import type { Fault } from '../../../shared/errors.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { extensionOf, fileNameOf, fold, stemOf } from '../../../shared/names.ts';
import type { Tags } from '../../../shared/tags.ts';
import { countOf } from '../../../shared/units.ts';
import { audioExtensions } from '../audio/extensions.ts';
import { pathOf } from '../audio/location.ts';
import { refusalCodes, type SyncedList } from '../storage/state-schema.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { LibraryComparison } from '../types/on-player.ts';
import type { Wanted } from '../types/wanted.ts';
import type { Need, Needs } from './needs.ts';

export interface Unwanted {
  /** Only this library's sync brought them, and nothing casts doubt on their going. */
  removable: Track[];
  /** They stay for the user or for another library, and this one may let go of them. */
  released: Track[];
  /** They stay, since they may be in a part of the library that could not be read. */
  doubtful: Set<Track>;
  /** Why each released or doubtful track stays. */
  reasons: Map<Track, string>;
  /** No track and no stored playlist can have been overlooked. */
  isReadWhole: boolean;
}

/** Faults that show a file to have been read, and to hold no usable music. */
const contentFaults: Fault['code'][] = [...refusalCodes, 'limit'];
const maxReasonsTold = 10;

/** `lists` are this library's synced lists. */
export function classifyUnwanted(
  { catalogue, tracks, matches, matched, cutShort, library, storeFault }: LibraryComparison,
  wanted: Wanted,
  needs: Needs,
  lists: SyncedList[],
): Unwanted {
  const chosen = wanted.albums.flatMap(({ tracks, isFill }) => (isFill ? [] : tracks));
  const staying = new Set(chosen.map(({ id }) => matches.get(id)?.track));
  const faults = [...catalogue.skipped, ...needs.faults];
  const unread = new Set(faults.map(({ path }) => path));
  const unreadByName = new Map(faults.map(({ path = '' }) => [fold(parse(path).name), path]));
  const gap = catalogue.skipped.find(hidesMusic);
  const failedSongs = new Map(
    needs.failed.map(({ tags, location }) => [songKey(tags), pathOf(location)]),
  );
  const cutFiles = new Map([...cutShort.values()].map(({ track, fault }) => [track, fault.path]));
  const listReasons = new Map(lists.flatMap((list) => reasonsIn(list, catalogue)));

  function doubtOn(track: Track): string | undefined {
    if (storeFault) return `${storeFault.path} could not be read`;
    if (listReasons.has(track.id)) return listReasons.get(track.id);
    if (matched.has(track)) return undefined;
    if (cutFiles.has(track)) return `${cutFiles.get(track)} has been cut short`;
    const source = track.origin?.source ?? '';
    const place = placesOf(source).find((path) => unread.has(path));
    if (place) return `${place} could not be read`;
    // That may be the same file after a move, or its successor in another format.
    const namesake =
      unreadByName.get(fold(stemOf(fileNameOf(source)))) ?? failedSongs.get(songKey(track));
    if (namesake) return `${namesake} may be its file`;
    return gap && `${gap.path} could not be read, and may hold it`;
  }

  const unwanted: Unwanted = {
    removable: [],
    released: [],
    doubtful: new Set(),
    reasons: new Map(),
    isReadWhole: !gap && !storeFault,
  };
  for (const track of tracks) {
    if (!isClaimedBy(track, library.id) || staying.has(track)) continue;
    const doubt = doubtOn(track);
    if (doubt) {
      unwanted.doubtful.add(track);
      unwanted.reasons.set(track, doubt);
    } else if (isOnlyFrom(track, library.id)) unwanted.removable.push(track);
    else {
      unwanted.released.push(track);
      const reason = track.origin?.byHand ? 'it was added by hand' : 'another library holds it too';
      unwanted.reasons.set(track, reason);
    }
  }
  return unwanted;
}

/** Whether any track at all could lie behind this fault. A link to a lost file hides no other. */
function hidesMusic({ code, path = '' }: Fault): boolean {
  const isLostFile = code === 'not-found' && audioExtensions.has(extensionOf(basename(path)));
  return !contentFaults.includes(code) && !isLostFile;
}

/** The file that a synced list came from, if it is still there but cannot be read. */
export function unreadFileOf(
  { playlist }: SyncedList,
  { root, skipped }: LibraryComparison['catalogue'],
): string | undefined {
  // One file can hold several playlists, whose ids then begin with its path.
  const id = join(root, playlist);
  return skipped.find(
    ({ path }) => path && id.startsWith(path) && !/\w/.test(id.charAt(path.length)),
  )?.path;
}

/** A playlist may be all that wants a track. */
function reasonsIn(
  list: SyncedList,
  catalogue: LibraryComparison['catalogue'],
): [string, string][] {
  const file = unreadFileOf(list, catalogue);
  if (file) return list.tracks.map((id) => [id, `its playlist ${file} could not be read`]);
  const reason = `the playlist “${list.name}” names it by a path that leads nowhere now`;
  return (list.staleLines ?? []).map(([, id]) => [id, reason]);
}

function songKey({ title, artist }: Tags): string {
  return `song ${fold(`${title}\0${artist}`)}`;
}

function placesOf(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...placesOf(dirname(path))];
}

/** For each new file, the track of a vanished one whose place it takes, as another format does. */
export function predecessorsOf(needs: Need[], vanished: Track[]): Map<string, Track> {
  const keysOf = (path: string, tags: Tags): string[] => [
    `file ${fold(`${basename(dirname(path))}/${stemOf(basename(path))}`)}`,
    songKey(tags),
  ];
  const keyed = vanished.flatMap((track) =>
    keysOf(track.origin?.source ?? '', track).map((key) => ({ key, track })),
  );
  const byKey = groupBy(keyed, ({ key }) => key);
  const left = new Set(vanished);
  const predecessors = new Map<string, Track>();
  for (const { source, from } of left.size > 0 ? needs : []) {
    const { location, tags } = source;
    const keys = from ? [] : keysOf(pathOf(location), tags);
    const found = keys.flatMap((key) => byKey.get(key) ?? []).find(({ track }) => left.has(track));
    if (found && left.delete(found.track)) predecessors.set(source.id, found.track);
  }
  return predecessors;
}

/** Whether a successor is the same track again, not that song on another album. */
export function isSameRelease(track: Track, { tags }: CatalogueTrack): boolean {
  return !tags.album || !track.album || fold(track.album) === fold(tags.album);
}

/** Why tracks stay, in a few lines however many there are. */
export function reasonNotices(reasons: Map<Track, string>): string[] {
  const groups = [...groupBy(reasons.keys(), (track) => reasons.get(track))];
  const notices = groups.slice(0, maxReasonsTold).map(([reason, [first, ...others]]) => {
    const more =
      others.length > 0 ? ` The same goes for ${countOf(others.length, 'other track')}.` : '';
    return `“${first?.title}” is not removed, as ${reason}.${more}`;
  });
  const untold = groups.slice(maxReasonsTold).flatMap(([, tracks]) => tracks).length;
  return untold > 0 ? [...notices, `Such reasons keep ${countOf(untold, 'more track')}.`] : notices;
}
