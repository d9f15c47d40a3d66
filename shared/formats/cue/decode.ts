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
  fields: CueFields;
}

export interface CueSheet {
  fields: CueFields;
  /** The audio tracks. Text that is no cue sheet has none. */
  tracks: CueTrack[];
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
  let file = '';
  let track: CueTrack | undefined;
  for (const line of lines) {
    const [keyword, rest] = firstWordOf(cutText(line.trimStart(), maxLineLength));
    if (keyword === 'FILE') file = fileNameIn(rest);
    else if (keyword === 'TRACK') {
      const [number, mode] = firstWordOf(rest);
      if (!/^\d{1,4}$/.test(number)) continue;
      track = { number: Number(number), file, fields: new Map() };
      if (!/^(mode|cdi)/i.test(mode)) sheet.tracks.push(track);
      checkTrackCount(sheet.tracks.length);
    } else if (keyword === 'INDEX') {
      const [index, time] = firstWordOf(rest);
      // A pregap may lie at the end of the file before, so the file is the one named last.
      if (track && /^0*[01]$/.test(index)) Object.assign(track, { file, seconds: secondsIn(time) });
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
