// The records of Rockbox's database. See docs/formats/rockbox.md.
import { record, u32, type Field, type ValueOf } from '../binary/fields.ts';

const i32: Field<number> = {
  size: 4,
  read: (reader) => reader.i32(),
  write: (writer, value) => void writer.u32(value >>> 0),
};

/** A file's first word is this plus its version. */
export const magicBase = 0x54434800;

/** 0x0f is written by Rockbox 3.14 and 3.15, and 0x10 from 4.0. */
export const versions = [0x0f, 0x10] as const;
export type Version = (typeof versions)[number];

export const indexHeader = record({
  magic: u32,
  dataBytes: i32,
  recordCount: i32,
  /** Counts plays, and is what `lastPlayed` is taken from. */
  serial: i32,
  commitId: i32,
  /** Not 0 while Rockbox is changing the database. */
  dirty: i32,
});

/** Each text is an offset into its own file, except in a deleted record. */
const leadingWords = {
  artistAt: i32,
  albumAt: i32,
  genreAt: i32,
  titleAt: i32,
  pathAt: i32,
  composerAt: i32,
  commentAt: i32,
  albumArtistAt: i32,
  groupingAt: i32,
  year: i32,
  discNumber: i32,
  trackNumber: i32,
};

const trailingWords = {
  bitrate: i32,
  durationMs: i32,
  playCount: i32,
  /** 0 (none) to 10. */
  rating: i32,
  playedMs: i32,
  lastPlayed: i32,
  commitId: i32,
  modified: i32,
  resumeMs: i32,
  resumeOffset: i32,
  flags: i32,
};

const wordsOf = {
  0x0f: { ...leadingWords, ...trailingWords },
  0x10: { ...leadingWords, canonicalArtistAt: i32, ...trailingWords },
};

const oldRecord = record(wordsOf[0x0f]);
export type TrackRecord = ValueOf<typeof oldRecord> & { canonicalArtistAt?: number };

export const trackRecords: Record<Version, Field<TrackRecord>> = {
  0x0f: oldRecord,
  0x10: record(wordsOf[0x10]),
};

/** Where in the index a word of a record lies. */
export function wordPosition(version: Version, number: number, word: keyof TrackRecord): number {
  const start = indexHeader.size + number * trackRecords[version].size;
  return start + Object.keys(wordsOf[version]).indexOf(word) * i32.size;
}

/** `changed` marks a record whose rating or counts have been set since the first scan. */
export const recordFlags = { deleted: 1, changed: 4 };

export const textFileHeader = record({ magic: u32, dataBytes: i32, entryCount: i32 });

/** Followed by `length` bytes: UTF-8 and a NUL. */
export const textEntryHeader = record({ length: i32, recordNumber: i32 });
