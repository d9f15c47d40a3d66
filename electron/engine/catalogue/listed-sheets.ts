import { pathOf } from '../audio/location.ts';
import type { Task } from '../task.ts';
import type { Listing } from './listing.ts';
import { marksBeside } from './parts/beside.ts';
import { readCueSheets } from './parts/cue-sheets.ts';
import type { Marks } from './parts/marks.ts';

/** By `pathOf` the audio file's location. */
type FileMarks = [file: string, marks: Marks[]];

/** Where cue sheets cut the files of a listing. */
export interface SheetMarks {
  /** While the listing gives its sheets this version, `inFolders` need not be read again. */
  version?: string;
  inFolders: FileMarks[];
  /** For files whose folders were not walked. */
  ofSingleFiles: FileMarks[];
}

/** Adds to `listing` the sheets that cannot be read. */
export async function readListedSheets(
  listing: Listing,
  last: SheetMarks | undefined,
  task: Task,
): Promise<SheetMarks> {
  const [audio, sheets] = [[...listing.audio.values()], [...listing.cueSheets.values()]];
  const single = audio.filter(({ top }) => top === undefined).map(({ location }) => location.path);
  const beside = await marksBeside(single, task);
  for (const fault of beside.skipped) listing.skipped.push(fault);
  const ofSingleFiles = [...beside.marks];
  if (sheets.length === 0) return { inFolders: [], ofSingleFiles };
  const version = listing.versionOf(sheets);
  if (version === last?.version) return { ...last, ofSingleFiles };

  const { marks, skipped } = await readCueSheets(
    sheets.map(({ location }) => location),
    audio.filter(({ top }) => top !== undefined).map(({ location }) => location),
    task,
  );
  for (const fault of skipped) listing.skipped.push(fault);
  const inFolders = [...marks].map(([file, own]): FileMarks => [pathOf(file), own]);
  return { version: skipped.length === 0 ? version : undefined, inFolders, ofSingleFiles };
}
