import { CradleError } from '../../errors.ts';
import type { ValueOf } from '../binary/fields.ts';
import { decodeNarrow } from '../binary/narrow-text.ts';
import { Reader } from '../binary/reader.ts';
import {
  deletedFlags,
  emptyField,
  encodings,
  entryHeader,
  firstEntry,
  kinds,
  lookupStart,
  offsetBase,
  textLimits,
  type EntryKind,
} from './layout.ts';

export interface TableEntry {
  /** Undefined for a kind that nobody has described. */
  kind?: EntryKind;
  deleted: boolean;
  /** 0 is the player's own memory and 1 its card. */
  drive: number;
  /** From the drive's root, with `/`. */
  path: string;
  title: string;
  artist: string;
  album: string;
  genre: string;
  year: number;
  discNumber: number;
  trackNumber: number;
  /** Some text fills its field, so the file's own tag may be longer. */
  shortened: boolean;
}

/** A field's bytes without their terminator, and where in the table they start. */
export interface RawField {
  start: number;
  bytes: Uint8Array;
}

const fieldNames = [
  'folder',
  'file',
  'title',
  'artist',
  'album',
  'sixth',
  'seventh',
  'numbers',
] as const;

/** An entry whose text is not decoded yet: the lookup table decides its encoding. */
export interface RawEntry {
  start: number;
  end: number;
  head: ValueOf<typeof entryHeader>;
  fields: Record<(typeof fieldNames)[number], RawField>;
}

const maxFieldBytes = 2048;
const drivePrefix = /^mmc:(\d):\\/;
const utf16 = new TextDecoder('utf-16le');

/** Whether a path starts where the Clip+ has its first. Other Sansas have it four bytes later. */
export function startsLikeClipPlus(bytes: Uint8Array): boolean {
  return pathStartsAt(bytes, firstEntry + entryHeader.size);
}

function pathStartsAt(bytes: Uint8Array, offset: number): boolean {
  return drivePrefix.test(decodeNarrow(bytes.subarray(offset, offset + 7)));
}

export function splitEntries(table: Uint8Array): RawEntry[] {
  const reader = new Reader(table.subarray(0, lookupStart), 'little');
  const length = reader.u32();
  // The header is four bytes shorter in one of the two published descriptions.
  const short = pathStartsAt(table, firstEntry + entryHeader.size - 4);
  reader.skip(firstEntry - (short ? 8 : 4));
  const plausible = length >= firstEntry - offsetBase && length <= lookupStart;
  const end = Math.min(plausible ? length + offsetBase : Infinity, lookupStart);

  const entries: RawEntry[] = [];
  while (reader.offset + entryHeader.size <= end) {
    const start = reader.offset;
    const head = entryHeader.read(reader);
    if (head.encoding === 0 && (head.kind & 0xff) === 0) break;
    const fields = Object.fromEntries(fieldNames.map((name) => [name, readField(reader)]));
    if (!pathStartsAt(table, start + entryHeader.size)) {
      throw new CradleError('damaged', `The entry at byte ${start} names no file.`);
    }
    entries.push({ start, end: reader.offset, head, fields: fields as RawEntry['fields'] });
  }
  return entries;
}

/** Text of either width is padded to an even length and ends in two zero bytes. */
function readField(reader: Reader): RawField {
  const start = reader.offset;
  while (reader.u16() !== 0) {
    if (reader.offset - start > maxFieldBytes) {
      throw new CradleError('damaged', `The text at byte ${start} has no end.`);
    }
  }
  return { start, bytes: reader.data.subarray(start, reader.offset - 2) };
}

export function textOf({ bytes }: RawField, wide: boolean): string {
  if (bytes.length === 2 && bytes.every((byte) => byte === (emptyField & 0xff))) return '';
  return wide ? utf16.decode(bytes) : decodeNarrow(bytes.at(-1) ? bytes : bytes.subarray(0, -1));
}

/** `wideAt` tells, by a field's start, whether the lookup table calls it UTF-16. */
export function decodeEntry({ head, fields }: RawEntry, wideAt: Map<number, boolean>): TableEntry {
  const narrow = (field: RawField): string => textOf(field, false);
  const tag = (field: RawField, wide = head.encoding === encodings.wide): string =>
    textOf(field, wideAt.get(field.start) ?? wide);
  const text = {
    title: tag(fields.title, true),
    artist: tag(fields.artist),
    album: tag(fields.album),
  };
  const fills = (name: keyof typeof textLimits): boolean =>
    [text[name].length, text[name].length + 1, fields[name].bytes.length].includes(
      textLimits[name],
    );

  // The descriptions disagree on which of these two is the genre and which the year.
  const disputed = [fields.seventh, fields.sixth];
  const year = disputed.find((field) => /^\d{4}$/.test(narrow(field)));
  const genre = disputed.findLast((field) => field !== year && narrow(field) !== '');

  const [folder, numbers] = [narrow(fields.folder), narrow(fields.numbers)];
  const numberIn = (digits: string): number => Number(digits.replace(/\D/g, ''));
  return {
    kind: (Object.keys(kinds) as EntryKind[]).find((kind) => kinds[kind] === (head.kind & 0xff)),
    deleted: head.encoding === encodings.deleted || (head.flags & deletedFlags) === deletedFlags,
    drive: Number(drivePrefix.exec(folder)?.[1]),
    path: [...folder.split('\\').slice(1), narrow(fields.file)].filter(Boolean).join('/'),
    ...text,
    genre: genre ? tag(genre) : '',
    year: year ? Number(narrow(year)) : 0,
    discNumber: numberIn(numbers.slice(-8, -4)),
    trackNumber: numberIn(numbers.slice(-4)),
    shortened: fills('title') || fills('artist') || fills('album'),
  };
}
