import { basename, dirname } from 'node:path';
import type { Fault } from '../../../shared/errors.ts';
import { pathOf } from '../audio/location.ts';
import type { Task } from '../task.ts';
import { foundFile, type FoundFile, type Listing } from './listing.ts';
import { marksBeside } from './parts/beside.ts';
import { isImageName } from './parts/cue-files.ts';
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
  /** The sheets in folders that cut nothing. */
  doubts?: Fault[];
}

/** Adds to `listing` the sheets that cannot be read, and the raw images that sheets make audio of. */
export async function readListedSheets(
  listing: Listing,
  last: SheetMarks | undefined,
  task: Task,
): Promise<SheetMarks> {
  const [audio, sheets] = [[...listing.audio.values()], [...listing.cueSheets.values()]];
  const single = audio.filter(({ top }) => top === undefined).map(({ location }) => location.path);
  const beside = await marksBeside(single, task);
  for (const fault of beside.skipped) listing.skipped.push(fault);
  const images = imagesBeside(sheets, listing);
  const inFolders = [...audio.filter(({ top }) => top !== undefined), ...images];
  const read = await readInFolders(sheets, inFolders, listing, last, task);
  const marks = { ...read, ofSingleFiles: [...beside.marks] };
  addImages(listing, images, [...marks.inFolders, ...marks.ofSingleFiles]);
  return marks;
}

async function readInFolders(
  sheets: FoundFile[],
  audio: FoundFile[],
  listing: Listing,
  last: SheetMarks | undefined,
  task: Task,
): Promise<Omit<SheetMarks, 'ofSingleFiles'>> {
  if (sheets.length === 0) return { inFolders: [] };
  const version = listing.versionOf(sheets);
  if (version === last?.version) return last;
  const { marks, skipped, doubts } = await readCueSheets(
    sheets.map(({ location }) => location),
    audio.map(({ location }) => location),
    task,
  );
  for (const fault of skipped) listing.skipped.push(fault);
  const inFolders = [...marks].map(([file, own]): FileMarks => [pathOf(file), own]);
  return { version: skipped.length === 0 ? version : undefined, inFolders, doubts };
}

/** The files of no known kind that lie beside a sheet, and may be its raw image. */
function imagesBeside(sheets: FoundFile[], listing: Listing): FoundFile[] {
  const byFolder = new Map(sheets.map((sheet) => [dirname(pathOf(sheet.location)), sheet]));
  return listing.unknown.flatMap((path) => {
    const sheet = isImageName(basename(path)) && byFolder.get(dirname(path));
    if (!sheet) return [];
    const sibling = (of: string): string => of.slice(0, of.lastIndexOf('/') + 1) + basename(path);
    const { id, location, top } = sheet;
    if (location.entry !== undefined) {
      return {
        ...sheet,
        id: sibling(id),
        location: { ...location, entry: sibling(location.entry) },
      };
    }
    try {
      return foundFile(sibling(id), path, top);
    } catch (error) {
      listing.skip(error, path);
      return [];
    }
  });
}

function addImages({ audio, unknown }: Listing, found: FoundFile[], marks: FileMarks[]): void {
  const raw = new Set(
    marks.flatMap(([path, own]) => (own.some((one) => one.dataStarts) ? path : [])),
  );
  if (raw.size === 0) return;
  // A file that was dropped, or that a playlist names, is among the audio already.
  for (const file of [...audio.values(), ...found]) {
    const path = pathOf(file.location);
    if (raw.has(path)) audio.set(path, { ...file, location: { ...file.location, isRaw: true } });
  }
  const others = unknown.splice(0).filter((path) => !raw.has(path));
  for (const path of others) unknown.push(path);
}
