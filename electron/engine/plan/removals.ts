// Removal needs proof. This sorts the tracks that a library claims and no longer wants.

import { basename, join } from 'node:path';
import { isClaimedBy, isOnlyFrom } from '../../../shared/claims.ts';
import type { Fault } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { extensionOf } from '../../../shared/names.ts';
import { audioExtensions } from '../audio/extensions.ts';
import { pathOf } from '../audio/location.ts';
import type { PlayerFacts } from '../players/facts.ts';
import { refusalCodes, type SyncedList } from '../storage/state-schema.ts';
import { FaultPlaces } from '../types/fault-places.ts';
import type { Removal } from '../types/job.ts';
import { libraryIdsOf, type Comparison, type LibraryMatch } from '../types/match.ts';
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

/** `lists` are this library's synced lists. */
export function classifyUnwanted(
  comparison: LibraryMatch,
  wanted: Wanted,
  needs: Needs,
  lists: SyncedList[],
  computer: string,
): Unwanted {
  const { catalogue, tracks, matches, matched, cutShort, successors, unreadFiles, storeFault } =
    comparison;
  const libraries = libraryIdsOf(comparison);
  const chosen = wanted.albums.flatMap(({ tracks, isFill }) => (isFill ? [] : tracks));
  const staying = new Set(chosen.map(({ id }) => matches.get(id)?.track));
  const faults = new FaultPlaces([...catalogue.skipped, ...needs.faults], catalogue.doubts);
  // A folder of the library that is away holds up only its own tracks.
  const away = new Set(catalogue.folders.map((folder) => folder.away));
  const gap = catalogue.skipped.find((fault) => !away.has(fault) && hidesMusic(fault));
  const failed = new Map(
    needs.failed.map(({ id, location }) => [successors.get(id)?.track, pathOf(location)]),
  );
  const cutFiles = new Map([...cutShort.values()].map(({ track, fault }) => [track, fault.path]));
  const listReasons = new Map(lists.flatMap((list) => reasonsIn(list, comparison, computer)));
  const awayIds = comparison.libraries.flatMap(({ folder, known }) =>
    folder.away ? known.id : [],
  );

  function doubtOn(track: Track): string | undefined {
    const source = track.origin?.source ?? '';
    if (track.isAway) return 'it is on the card, which is out';
    if (isClaimedBy(track, awayIds)) return 'a folder of the library that holds it is away';
    // What these files say may be all that chose the track.
    const choosing =
      storeFault ?? (track.rating > 0 ? faults.ofStars : undefined) ?? faults.ofSheetBeside(source);
    if (choosing) return `${choosing.path} could not be read`;
    const sheet = track.origin?.part && !matched.has(track) && faults.ofSheetThatCut(source);
    if (sheet) return `${sheet.path} no longer cuts its file into tracks`;
    if (listReasons.has(track.id)) return listReasons.get(track.id);
    if (cutFiles.has(track)) return `${cutFiles.get(track)} has been cut short`;
    // A match elsewhere may be a twin of its own file, which could not be read.
    const near = matched.has(track) ? faults.atOrAbove(source) : faults.around(source);
    if (near && near !== faults.atOrAbove(source))
      return `something is wrong with ${near.path}, in the folder that it came from`;
    if (near) return `${near.path} could not be read`;
    if (matched.has(track)) return undefined;
    const namesake = unreadFiles.get(track) ?? failed.get(track);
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
    if (!isClaimedBy(track, libraries) || staying.has(track)) continue;
    const doubt = doubtOn(track) ?? wanted.staying?.get(track.id);
    if (doubt) {
      unwanted.doubtful.add(track);
      unwanted.reasons.set(track, doubt);
    } else if (isOnlyFrom(track, libraries)) unwanted.removable.push(track);
    else {
      unwanted.released.push(track);
      const reason = track.origin?.byHand ? 'it was added by hand' : 'another library holds it too';
      unwanted.reasons.set(track, reason);
    }
  }
  return unwanted;
}

/** An unreadable folder may hide any number of tracks. A dead link to a file hides only that one. */
function hidesMusic({ code, path = '' }: Fault): boolean {
  const isLostFile = code === 'not-found' && audioExtensions.has(extensionOf(basename(path)));
  return !contentFaults.includes(code) && !isLostFile;
}

/** Why the playlist that a synced list came from may only seem to be gone, if it may. */
export function doubtOnList(
  list: SyncedList,
  { catalogue, libraries }: LibraryMatch,
  computer: string,
): string | undefined {
  const { playlist, name, seenOn = [computer] } = list;
  const isHere = (): boolean => catalogue.playlists.some(({ id }) => id === playlist);
  // A playlist file's id is its path, with an extension. A stored playlist's id is a UUID.
  const isStored = !playlist.includes('.');
  if (isStored) {
    const isKnown = isHere() || catalogue.deletedPlaylists.includes(playlist);
    return isKnown ? undefined : `its playlist “${name}” was made on another computer`;
  }
  if (!seenOn.includes(computer) && !isHere())
    return `its playlist “${name}” is on another computer`;
  const folder = libraries.find(({ known }) => known.id === list.library)?.folder;
  if (!folder) return undefined;
  if (folder.away) return `its playlist “${name}” is in a folder that is away`;
  const { root, idPrefix } = folder;
  // One file can hold several playlists, whose ids then begin with its path.
  const id = join(root, playlist.startsWith(idPrefix) ? playlist.slice(idPrefix.length) : playlist);
  const fault = catalogue.skipped.find(
    ({ path }) => path && id.startsWith(path) && !/\w/.test(id.charAt(path.length)),
  );
  return fault && `its playlist ${fault.path} could not be read`;
}

/** A playlist may be all that wants a track. */
function reasonsIn(
  list: SyncedList,
  comparison: LibraryMatch,
  computer: string,
): [string, string][] {
  const doubt = doubtOnList(list, comparison, computer);
  if (doubt) return list.tracks.map((id) => [id, doubt]);
  const reason = `the playlist “${list.name}” names it by a path that leads nowhere now`;
  return (list.staleLines ?? []).map(([, id]) => [id, reason]);
}

/** By id in the catalogue: the one of `removable` whose place a new file takes. Each has one successor. */
export function predecessorsOf(
  needs: Need[],
  removable: Track[],
  { successors }: Comparison,
): Map<string, Track> {
  const left = new Set(removable);
  const predecessors = new Map<string, Track>();
  for (const ofAlbum of successors.size > 0 ? [true, false] : []) {
    for (const { source, from } of needs) {
      const found = from ? undefined : successors.get(source.id);
      if (found?.isSameAlbum === ofAlbum && left.delete(found.track))
        predecessors.set(source.id, found.track);
    }
  }
  return predecessors;
}

/** Those of `removals` that are last copies and would not fit in the bin. */
export function withoutBinRoom<One extends Pick<Removal, 'track' | 'onlyCopy'>>(
  removals: One[],
  { binFreeBytes }: PlayerFacts,
): Set<One> {
  const left = new Set<One>();
  let freeBytes = binFreeBytes;
  for (const removal of removals.filter(({ onlyCopy }) => onlyCopy)) {
    if (removal.track.bytes > freeBytes) left.add(removal);
    else freeBytes -= removal.track.bytes;
  }
  return left;
}
