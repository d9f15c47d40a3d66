// What the second stage finds when it holds a catalogue against a player.

import type { Fault } from '../../../shared/errors.ts';
import type { RatingChange } from '../../../shared/jobs.ts';
import type { Track } from '../../../shared/model.ts';
import type { PlayerReport } from '../library/store.ts';
import type { KnownLibrary } from '../storage/state-schema.ts';
import type { Catalogue, LibraryCatalogue, LibraryFolder } from './catalogue.ts';
import { folderOfId } from './tracks-of.ts';

/** What a file and a track are to each other. `match/rules.ts` says when each holds. */
export type Verdict = 'same' | 'retagged' | 'other-tags' | 'similar' | 'replaced';

/** The track on the player that stands for a track of the catalogue. */
export interface Match {
  track: Track;
  verdict: Verdict;
  /** Why, as a sentence. */
  reason: string;
  /** The track follows this file. Other files that match it only repeat this one, or resemble it. */
  isSource: boolean;
  /** What a job may bring up to date. Never set for a file that is not Cradle's to change. */
  change?: 'tags' | 'audio';
}

/** A folder of the library that is being synced, and what the player knows it as. */
export interface SyncedFolder {
  folder: LibraryFolder;
  known: KnownLibrary;
}

export interface Comparison<Music extends Catalogue = Catalogue> {
  catalogue: Music;
  /** The player's tracks, with what was learnt of their identities and their files' places. */
  tracks: Track[];
  /** Empty unless the catalogue is a library's. */
  libraries: SyncedFolder[];
  /** By id in the catalogue. */
  matches: Map<string, Match>;
  /** The tracks of those matches. */
  matched: Set<Track>;
  /** Further copies, on the player, of a file that has its match already, each with that file's id. */
  extraCopies: Map<Track, { verdict: Verdict; id: string }>;
  /** From the id of a duplicate to that of the first file with its audio and tags. */
  duplicates: Map<string, string>;
  /** By id in the catalogue: files that must not be copied, as the player has them whole. */
  cutShort: Map<string, { track: Track; fault: Fault }>;
  /** By id in the catalogue: new files that are the song of a track whose file has vanished. */
  successors: Map<string, { track: Track; isSameAlbum: boolean }>;
  /** For a track whose file has vanished, a file that could not be read and may be it. */
  unreadFiles: Map<Track, string>;
  /** From the id of a file to the other albums that have the same audio. */
  otherAlbums: Map<string, string[]>;
}

export interface LibraryMatch extends Comparison<LibraryCatalogue> {
  /** Ids of the tracks whose audio seems to be on the computer too. The run makes sure. */
  haveSource: Set<string>;
  /** Why the library's stored stars and playlists are missing from `catalogue`. */
  storeFault?: Fault;
  /** Why a library that the player knows was not taken for this one. */
  notices: string[];
}

export interface LibraryComparison extends LibraryMatch {
  /** Stars that go either way. `catalogue` already has those given on the player. */
  ratings: RatingChange[];
  /** The player's new stars and plays, for the library's store. */
  report?: PlayerReport;
}

export function libraryIdsOf({ libraries }: Pick<Comparison, 'libraries'>): string[] {
  return libraries.map(({ known }) => known.id);
}

/** The library that claims what has this id in the catalogue. Undefined outside a sync. */
export function libraryIdOf(
  { libraries }: Pick<Comparison, 'libraries'>,
  id: string,
): string | undefined {
  if (libraries.length < 2) return libraries[0]?.known.id;
  const own = folderOfId({ folders: libraries.map(({ folder }) => folder) }, id);
  const found = libraries.find(({ folder }) => (own ? folder === own : !folder.away));
  return found?.known.id;
}

/** For each track on the player that has a file in the catalogue, that file's id and the verdict. */
export function filesByTrack({
  matches,
  extraCopies,
}: Comparison): Map<Track, { verdict: Verdict; id: string }> {
  const files = new Map(extraCopies);
  for (const [id, { track, verdict, isSource }] of matches) {
    if (isSource || !files.has(track)) files.set(track, { verdict, id });
  }
  return files;
}

export function hasSameAudio(verdict: Verdict): boolean {
  return verdict !== 'similar' && verdict !== 'replaced';
}

/** The track follows this file or is similar to it, so the user can have syncs manage it. */
export function isAdoptable({ verdict, isSource }: Match): boolean {
  return isSource || verdict === 'similar';
}
