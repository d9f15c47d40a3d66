import { CradleError } from '../../errors.ts';
import { cutText } from '../../names.ts';
import { countOf, formatBytes } from '../../units.ts';

/** By upper-case keyword, without `REM`: TITLE, PERFORMER, GENRE, DATE and so on. */
export type CueFields = Map<string, string>;

export interface CueTrack {
  number: number;
  /** As written. Empty where the sheet names none, as an embedded one need not. */
  file: string;
  /** Where it starts in that file, behind its pregap. Absent if the sheet does not say. */
  seconds?: number;
  /** The sheet says that its file holds bare samples, with no header. */
  isRaw?: boolean;
  /** It is of a karaoke disc, which stores 96 bytes of pictures behind each sector. */
  hasGraphics?: boolean;
  /** It has two different INDEX 01 lines, as when the TRACK line between them is mistyped. */
  hasTwoStarts?: boolean;
  fields: CueFields;
}

/** A track of a disc that holds computer data. */
export interface DataTrack {
  file: string;
  /** Where it starts in that file, with its pregap. */
  seconds?: number;
  /** Its sectors are stored at the size of audio sectors, so that the times behind it hold. */
  hasWholeSectors: boolean;
}

export interface CueSheet {
  fields: CueFields;
  /** The audio tracks. Text that is no cue sheet has none. */
  tracks: CueTrack[];
  dataTracks?: DataTrack[];
}

export const maxCueSheetBytes = 1_000_000;
/** A CD has at most 99, but sheets for books go on counting. */
export const maxCueTracks = 999;

/** A sheet's own fields are repeated in every track, so a longer line is cut. */
const maxLineLength = 2000;
const framesPerSecond = 75;

export function checkCueSheetSize(bytes: number): void {
  if (bytes <= maxCueSheetBytes) return;
  throw new CradleError('limit', `The cue sheet is larger than ${formatBytes(maxCueSheetBytes)}.`);
}

/** Lines that mean nothing are passed over, because every ripper adds some of its own. */
export function decodeCueSheet(lines: Iterable<string>): CueSheet {
  const sheet: CueSheet = { fields: new Map(), tracks: [] };
  let [file, isRaw, hasStarted, count] = ['', false, false, 0];
  let track: CueTrack | undefined;
  let data: DataTrack | undefined;
  for (const line of lines) {
    const [keyword, rest] = firstWordOf(cutText(line.trimStart(), maxLineLength));
    if (keyword === 'FILE')
      [file, isRaw] = [fileNameIn(rest), /[\s"](binary|motorola)$/i.test(rest)];
    else if (keyword === 'TRACK') {
      const [number, mode] = firstWordOf(rest);
      const isNumber = /^\d{1,4}$/.test(number);
      if (!isNumber && !/^audio$/i.test(mode)) continue;
      checkTrackCount(++count);
      track = {
        number: isNumber ? Number(number) : (track?.number ?? 0) + 1,
        file,
        fields: new Map(),
        ...(/^cdg$/i.test(mode) && { hasGraphics: true }),
      };
      data = /^(mode|cdi)/i.test(mode)
        ? { file, hasWholeSectors: mode.endsWith('/2352') }
        : undefined;
      hasStarted = false;
      if (data) (sheet.dataTracks ??= []).push(data);
      else sheet.tracks.push(track);
    } else if (keyword === 'INDEX') {
      const [index, time] = firstWordOf(rest);
      if (!track || !/^0*[01]$/.test(index)) continue;
      const seconds = secondsIn(time);
      if (data && data.seconds === undefined) Object.assign(data, { file, seconds });
      if (hasStarted && Number(index) === 1 && seconds !== track.seconds) track.hasTwoStarts = true;
      // A pregap may lie at the end of the file before, so the file is the one named last.
      Object.assign(track, { file, seconds }, (isRaw || track.isRaw) && { isRaw });
      hasStarted ||= Number(index) === 1;
    } else {
      const [name, value] = keyword === 'REM' ? firstWordOf(rest) : [keyword, rest];
      (track ?? sheet).fields.set(name, unquoted(value));
    }
  }
  return sheet;
}

function checkTrackCount(count: number): void {
  if (count <= maxCueTracks) return;
  throw new CradleError('limit', `The cue sheet has more than ${countOf(maxCueTracks, 'track')}.`);
}

/** The first word in upper case, and the rest. Zeros and DOS's end mark may pad a last line. */
function firstWordOf(line: string): [string, string] {
  const text = line.replaceAll('\0', '').replaceAll('\x1a', '').trim();
  const end = text.search(/[\s"]|$/);
  return [text.slice(0, end).toUpperCase(), text.slice(end).trim()];
}

/** Quotes inside a value are not escaped, so it reaches to the last one. */
function unquoted(value: string): string {
  if (!/^["“]/.test(value)) return value;
  const end = Math.max(value.lastIndexOf('"'), value.startsWith('“') ? value.lastIndexOf('”') : 0);
  return value.slice(1, end > 0 ? end : undefined).trim();
}

/** The name in a FILE line. */
export function fileNamedBy(line: string): string {
  return fileNameIn(firstWordOf(cutText(line, maxLineLength))[1]);
}

function fileNameIn(rest: string): string {
  return unquoted(rest.replace(/\s(wave?|mp3|aiff|binary|motorola|flac|ape)$/i, '').trim());
}

/** Minutes, seconds, and frames of a CD. Some editors write a point and milliseconds instead. */
function secondsIn(time: string): number | undefined {
  const match = /^(\d{1,5}):(\d\d?)(?:[:.](\d\d?)|\.(\d{3}))?(?!\S)/.exec(unquoted(time));
  if (!match) return undefined;
  const [, minutes, seconds, frames = 0, milliseconds = 0] = match;
  const fraction = Number(frames) / framesPerSecond + Number(milliseconds) / 1000;
  return Number(minutes) * 60 + Number(seconds) + fraction;
}
