// The page's calls about the music library. ipc.ts makes them part of the contract.

import * as v from 'valibot';
import type { Fault } from './errors.ts';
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
};
