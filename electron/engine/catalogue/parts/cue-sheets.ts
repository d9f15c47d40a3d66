import { sep } from 'node:path';
import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import { codePageOf } from '../../../../shared/formats/binary/code-pages.ts';
import {
  checkCueSheetSize,
  decodeCueSheet,
  type CueSheet,
} from '../../../../shared/formats/cue/decode.ts';
import { legacyCodePages, legacyLinesOf, linesOf } from '../../../../shared/formats/text/lines.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { extensionOf, folderOf, isAscii } from '../../../../shared/names.ts';
import { openLocation, pathOf, type FileLocation } from '../../audio/location.ts';
import { readAt, withSource } from '../../storage/byte-source.ts';
import type { Task } from '../../task.ts';
import { AudioIndex } from './cue-files.ts';
import { marksByFile } from './cue-marks.ts';
import type { Marks } from './marks.ts';

export interface CueSheets<File> {
  /** For each file that a sheet cuts, the likeliest first. */
  marks: Map<File, Marks[]>;
  /** The sheets that could not be read. */
  skipped: Fault[];
}

interface SheetFile extends CueSheet {
  /** As the user knows it. */
  path: string;
  /** The same with `/`, as an `AudioIndex` takes it. */
  place: string;
  /** Its code page had to be guessed. */
  isLegacy: boolean;
}

const quote = 0x22;

export function isCueSheetName(name: string): boolean {
  return extensionOf(name) === 'cue';
}

/** Reads `sheets`, and finds among `audio` the files that they cut. */
export async function readCueSheets<File extends FileLocation>(
  sheets: FileLocation[],
  audio: File[],
  task: Task = {},
): Promise<CueSheets<File>> {
  const result: CueSheets<File> = { marks: new Map(), skipped: [] };
  if (sheets.length === 0) return result;
  const index = indexOf(audio);
  const read: SheetFile[] = [];
  for (const location of sheets) {
    task.signal?.throwIfAborted();
    try {
      const sheet = await readSheet(location, index);
      // Any file may end in .cue. Only one that is named after an audio file was surely a sheet.
      if (sheet.tracks.length > 0) read.push(sheet);
      else if (index.namesakesOf(sheet.place).length > 0) throw noTracksIn(sheet.path);
    } catch (error) {
      result.skipped.push(toFault(error, pathOf(location)));
    }
  }
  read.sort((a, b) => Number(a.isLegacy) - Number(b.isLegacy));
  for (const neighbours of groupBy(read, ({ place }) => folderOf(place)).values()) {
    for (const [file, marks] of marksOfFolder(neighbours, index)) {
      result.marks.set(file, [...(result.marks.get(file) ?? []), marks]);
    }
  }
  return result;
}

export function noTracksIn(path: string): CradleError {
  return new CradleError('damaged', 'This cue sheet lists no audio track.', { path });
}

export function indexOf<File extends FileLocation>(audio: File[]): AudioIndex<File> {
  return new AudioIndex(audio.map((file) => [placeOf(file), file]));
}

export function placeOf(location: FileLocation): string {
  return pathOf(location).replaceAll(sep, '/');
}

export async function readSheet(
  location: FileLocation,
  index: AudioIndex<unknown>,
): Promise<SheetFile> {
  const bytes = await withSource(openLocation(location), (source) => {
    checkCueSheetSize(source.size);
    return readAt(source, 0, source.size);
  });
  const about = { path: pathOf(location), place: placeOf(location) };
  const legacyLines = legacyLinesOf(bytes);
  const decode = (codePage?: string): CueSheet => decodeCueSheet(linesOf(bytes, codePage));
  if (legacyLines.length === 0) return { ...decode(), ...about, isLegacy: false };

  // A file that is there under the name that one code page gives is better than any guess.
  const namesAFile = ({ tracks }: CueSheet): boolean =>
    tracks.some(({ file }) => !isAscii(file) && index.named(file, about.place).length > 0);
  const guessed = decode(codePageOf(legacyLines.map(valueOf)));
  const isInDoubt = guessed.tracks.some(({ file }) => !isAscii(file)) && !namesAFile(guessed);
  const proved = isInDoubt
    ? [undefined, ...legacyCodePages].map(decode).find(namesAFile)
    : undefined;
  return { ...(proved ?? guessed), ...about, isLegacy: true };
}

/** What stands in quotes, since a Latin keyword speaks against any other script. */
function valueOf(line: Uint8Array): Uint8Array {
  const [start, end] = [line.indexOf(quote), line.lastIndexOf(quote)];
  return start < end ? line.subarray(start + 1, end) : line;
}

function marksOfFolder<File>(sheets: SheetFile[], index: AudioIndex<File>): [File, Marks][] {
  const found: [File, Marks][] = [];
  const unmatched: { written: string; marks: Marks; beside: File[] }[] = [];
  for (const sheet of sheets) {
    const byFile = marksByFile(sheet);
    const beside = index.beside(sheet.place);
    // Where the tracks have been split, one of them may bear the name of the image that is gone.
    const mayBeSplit = beside.length >= sheet.tracks.length;
    for (const [written, marks] of byFile) {
      let files = index.named(written, sheet.place);
      if (files.length === 0 && byFile.size === 1) {
        files = index.namesakesOf(sheet.place);
        if (files.length === 0) unmatched.push({ written, marks, beside });
      }
      const isSure = files.length === 1 && !mayBeSplit;
      for (const file of files)
        found.push([file, isSure ? { ...marks, sheet: sheet.path } : marks]);
    }
  }
  if (found.length > 0 || new Set(unmatched.map(({ written }) => written)).size > 1) return found;
  // The sheets are all about one image, so a file that is alone with them is that image.
  return unmatched.flatMap(({ marks, beside }) =>
    beside.length === 1 ? beside.map((file): [File, Marks] => [file, marks]) : [],
  );
}
