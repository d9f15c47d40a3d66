import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import { asciiOf } from '../../../../shared/formats/binary/ascii.ts';
import { decodeIn } from '../../../../shared/formats/binary/narrow-text.ts';
import { codePageOf } from '../../../../shared/formats/binary/code-pages.ts';
import {
  checkCueSheetSize,
  decodeCueSheet,
  fileNamedBy,
  type CueSheet,
} from '../../../../shared/formats/cue/decode.ts';
import { legacyCodePages, legacyLinesOf, linesOf } from '../../../../shared/formats/text/lines.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { extensionOf, fileNameOf, folderOf } from '../../../../shared/names.ts';
import { countOf, formatBytes } from '../../../../shared/units.ts';
import { openLocation, pathOf, type FileLocation } from '../../audio/location.ts';
import { readAt, withSource } from '../../storage/byte-source.ts';
import type { Task } from '../../task.ts';
import { Allowance } from '../playlists/allowance.ts';
import {
  indexOf,
  isImage,
  matchFiles,
  placeOf,
  type AudioIndex,
  type Match,
  type SheetFile,
} from './cue-files.ts';
import type { Marks } from './marks.ts';

export interface CueSheets<File> {
  /** For each file that a sheet cuts, the likeliest first. */
  marks: Map<File, Marks[]>;
  /** The sheets that could not be read. */
  skipped: Fault[];
  /** Those that are of no use, and may never have been. */
  doubts: Fault[];
}

const quote = 0x22;
const maxJudgedLines = 40;
const maxTriedNames = 4;
/** A folder seldom has more than two for one image. */
const maxSheetsOfFile = 8;
/** For all the sheets of a library or a drop: enough for 15,000 albums. */
const maxBytesOfAll = 30_000_000;
const maxTracksOfAll = 300_000;

export function isCueSheetName(name: string): boolean {
  return extensionOf(name) === 'cue';
}

/** Reads `sheets`, and finds among `audio` the files that they are about. That may hold raw images. */
export async function readCueSheets<File extends FileLocation>(
  sheets: FileLocation[],
  audio: File[],
  task: Task = {},
): Promise<CueSheets<File>> {
  const result: CueSheets<File> = { marks: new Map(), skipped: [], doubts: [] };
  if (sheets.length === 0) return result;
  const index = indexOf(audio);
  const bytes = new Allowance(
    maxBytesOfAll,
    `cue sheets are larger than ${formatBytes(maxBytesOfAll)}`,
  );
  const tracks = new Allowance(
    maxTracksOfAll,
    `cue sheets list more than ${countOf(maxTracksOfAll, 'track')}`,
  );
  const read: SheetFile[] = [];
  for (const location of sheets) {
    task.signal?.throwIfAborted();
    try {
      tracks.spend(1);
      const sheet = await readSheet(location, index, bytes);
      tracks.spend(sheet.tracks.length);
      if (sheet.tracks.length > 0) read.push(checkedImage(sheet));
      else if (sheet.dataTracks) continue;
      // Any file may end in .cue. Only one that is named after an audio file was surely a sheet.
      else if (index.namesakesOf(sheet.place).length > 0) throw noTracksIn(sheet.path);
      else result.doubts.push(toFault(noTracksIn(sheet.path)));
    } catch (error) {
      result.skipped.push(toFault(error, pathOf(location)));
    }
  }
  read.sort((a, b) => Number(Boolean(a.western)) - Number(Boolean(b.western)));
  for (const neighbours of groupBy(read, ({ place }) => folderOf(place)).values()) {
    const matches = matchFiles(neighbours, index);
    for (const match of matches) {
      for (const file of match.files) {
        const known = result.marks.get(file) ?? [];
        result.marks.set(file, known);
        if (known.length < maxSheetsOfFile) known.push(marksFor(file, match));
      }
      // A sheet that was cut short behind its first track looks like that of a single.
      if (match.files.length === 0 || match.sheet.tracks.length === 1)
        result.doubts.push(doubtAbout(match));
    }
  }
  // One for each sheet will do.
  result.doubts = [...new Map(result.doubts.map((doubt) => [doubt.path, doubt])).values()];
  return result;
}

/** In a raw image, the sheet's times are counted in sectors of 2,352 bytes. */
function checkedImage(sheet: SheetFile): SheetFile {
  if (sheet.tracks.some(({ isRaw, hasGraphics }) => isRaw && hasGraphics)) {
    const message = 'Its image is of a karaoke disc (CD+G), whose pictures would play as noise.';
    throw new CradleError('unsupported', message, {
      remedy: 'Make the image again, without the subchannel data.',
    });
  }
  const isShifted = sheet.dataTracks?.some(
    ({ file, seconds = 0, hasWholeSectors }) =>
      !hasWholeSectors &&
      sheet.tracks.some(
        (track) => track.isRaw && track.file === file && (track.seconds ?? 0) > seconds,
      ),
  );
  if (!isShifted) return sheet;
  throw new CradleError(
    'unsupported',
    'Its image stores data in sectors of another size in front of the music.',
    {
      remedy: 'Make the image again, with raw sectors of 2352 bytes.',
    },
  );
}

export function noTracksIn(path: string): CradleError {
  return new CradleError('damaged', 'This cue sheet lists no audio track.', { path });
}

async function readSheet(
  location: FileLocation,
  index: AudioIndex<unknown>,
  allowance: Allowance,
): Promise<SheetFile> {
  const bytes = await withSource(openLocation(location), (source) => {
    checkCueSheetSize(source.size);
    allowance.spend(source.size);
    return readAt(source, 0, source.size);
  });
  const about = { path: pathOf(location), place: placeOf(location) };
  const legacyLines = legacyLinesOf(bytes);
  const decode = (codePage?: string): CueSheet => decodeCueSheet(linesOf(bytes, codePage));
  if (legacyLines.length === 0) return { ...decode(), ...about };

  // A file that is there under the name that one code page gives is better than any guess.
  const fileLines = legacyLines
    .filter((line) => /^\s*FILE/i.test(asciiOf(line.subarray(0, 20))))
    .slice(0, maxTriedNames);
  const namesAFile = (codePage: string): boolean =>
    fileLines.some(
      (line) => index.named(fileNamedBy(decodeIn(line, codePage)), about.place).length > 0,
    );
  const guessed = codePageOf(legacyLines.slice(0, maxJudgedLines).map(valueOf));
  const codePage =
    [guessed ?? 'windows-1252', 'windows-1252', ...legacyCodePages].find(namesAFile) ?? guessed;
  const western = decode();
  const isWestern = codePage === undefined || codePage === 'windows-1252';
  return { ...(isWestern ? western : decode(codePage)), ...about, western };
}

/** What stands in quotes, since a Latin keyword speaks against any other script. */
function valueOf(line: Uint8Array): Uint8Array {
  const [start, end] = [line.indexOf(quote), line.lastIndexOf(quote)];
  return start < end ? line.subarray(start + 1, end) : line;
}

function marksFor<File extends FileLocation>(
  file: File,
  { sheet, written, marks, isSure }: Match<File>,
): Marks {
  const sure = isSure ? { ...marks(), sheet: sheet.path } : marks();
  if (!isImage(file)) return sure;
  const data = sheet.dataTracks?.filter((track) => track.file === written) ?? [];
  // Even a single track must be cut away from the data beside it.
  const kind = data.length > 0 ? 'cue' : sure.kind;
  return { ...sure, kind, dataStarts: data.map(({ seconds = 0 }) => seconds) };
}

function doubtAbout({ sheet, written, files }: Match<unknown>): Fault {
  if (files.length > 0) {
    return { code: 'damaged', path: sheet.path, message: 'This cue sheet lists only one track.' };
  }
  return {
    code: 'not-found',
    path: sheet.path,
    message: `This cue sheet is for ${fileNameOf(written) || 'a file'}, which is not beside it.`,
  };
}
