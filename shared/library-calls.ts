// The page's calls about the music library. ipc.ts makes them part of the contract.

import * as v from 'valibot';
import type { Fault } from './errors.ts';
import { codePages } from './formats/text/code-page-names.ts';
import { takes, text } from './ipc-call.ts';
import type { Progress } from './jobs.ts';
import { libraryEditSchema } from './library-edits.ts';
import type { UnwatchedFolder } from './music-library.ts';

export interface LibraryStatus {
  /** The first of `folders`. It names the library wherever a player is named by its path. */
  folder?: string;
  folders?: string[];
  /** Until then, what is shown is remembered from last time, or only a part. */
  isRead: boolean;
  /** Because of `fault`, what was shown no longer holds. */
  isWithdrawn?: boolean;
  fault?: Fault;
  progress?: Progress;
  unwatched?: UnwatchedFolder[];
}

/** What was written to a file. */
export interface LibraryExport {
  path: string;
  tracks: number;
  playlists: number;
  /** Tracks that are not files of their own, which other programs could not find. */
  leftOut: number;
}

/** What loading a saved library has changed. */
export interface LibraryMerge {
  /** The number of tracks with other stars. */
  ratings: number;
  /** The number of tracks with more plays. */
  plays: number;
  /** The names of the new and changed ones. */
  playlists: string[];
  /** The number of saved tracks that this library lacks. */
  missing: number;
}

/** A call that opens a file dialog gives undefined when the user cancels it. */
export const libraryCalls = {
  /** Makes one folder the library, and gives its path. */
  chooseLibrary: takes({}).gives<string | undefined>(),
  closeLibrary: takes({}),
  addLibraryFolder: takes({}),
  removeLibraryFolder: takes({ path: text }),
  readLibraryAgain: takes({}),
  /** The result comes as a `library` event, before the reply. */
  editLibrary: takes({ edits: v.array(libraryEditSchema) }),
  /** `folders` are ids, and none stands for the whole library. No `codePage` means automatic. */
  nameCodePage: takes({
    folders: v.array(v.string()),
    codePage: v.optional(v.picklist(codePages)),
  }),
  saveLibrary: takes({}).gives<LibraryExport | undefined>(),
  loadLibrary: takes({}).gives<LibraryMerge | undefined>(),
  exportLibrary: takes({}).gives<LibraryExport | undefined>(),
  exportLibraryPlaylist: takes({ id: text }).gives<LibraryExport | undefined>(),
};
