import { CradleError } from '../../errors.ts';
import { readMany, type ValueOf } from '../binary/fields.ts';
import { Reader, type ByteOrder } from '../binary/reader.ts';
import { Writer } from '../binary/writer.ts';
import {
  indexHeader,
  magicBase,
  recordFlags,
  textEntryHeader,
  textFileHeader,
  trackRecords,
  versions,
  wordPosition,
  type TrackRecord,
  type Version,
} from './layout.ts';

export const indexName = 'database_idx.tcd';
export const pathsName = 'database_4.tcd';

/** For each of the two files. Room for 500,000 tracks. */
export const maxDatabaseBytes = 64_000_000;

export interface Dialect {
  version: Version;
  order: ByteOrder;
}

export interface Index extends Dialect {
  header: ValueOf<typeof indexHeader>;
  /** The deleted ones too. */
  records: TrackRecord[];
}

/** A track that the database knows. */
export interface DatabaseEntry {
  /** As the database spells it, perhaps behind a volume. */
  path: string;
  /** Its record's place in the index. */
  number: number;
  record: TrackRecord;
}

const utf8 = new TextDecoder();

function dialectOf(bytes: Uint8Array): Dialect {
  for (const order of ['little', 'big'] as const) {
    const magic = new Reader(bytes, order).u32();
    const version = versions.find((known) => magic === magicBase + known);
    if (version) return { version, order };
    if (magic >>> 8 === magicBase >>> 8) {
      throw new CradleError('unsupported', `Cradle does not know its version, ${magic & 0xff}.`);
    }
  }
  throw new CradleError('damaged', 'It is not a Rockbox database.');
}

export function decodeIndex(bytes: Uint8Array): Index {
  const { version, order } = dialectOf(bytes);
  const reader = new Reader(bytes, order);
  const header = indexHeader.read(reader);
  if (header.dirty !== 0) throw new CradleError('damaged', 'Its last update was cut short.');
  const layout = trackRecords[version];
  if (reader.remaining !== header.recordCount * layout.size) {
    throw new CradleError('damaged', 'Its size does not match its number of records.');
  }
  return { version, order, header, records: readMany(reader, layout, header.recordCount) };
}

/** Reads the file of paths, and keeps each one whose record is live and points back at it. */
export function decodeEntries(bytes: Uint8Array, index: Index): DatabaseEntry[] {
  const { version, order } = dialectOf(bytes);
  if (version !== index.version) {
    throw new CradleError('damaged', 'It is of another version than its index.');
  }
  const reader = new Reader(bytes, order);
  const { entryCount } = textFileHeader.read(reader);
  const entries: DatabaseEntry[] = [];
  for (let count = 0; count < entryCount; count++) {
    const start = reader.offset;
    const { length, recordNumber: number } = textEntryHeader.read(reader);
    const text = reader.bytes(length);
    const record = index.records[number];
    if (!text[0] || record?.pathAt !== start || record.flags & recordFlags.deleted) continue;
    const end = text.indexOf(0);
    entries.push({ path: utf8.decode(end < 0 ? text : text.subarray(0, end)), number, record });
  }
  return entries;
}

export function starsOf({ rating }: TrackRecord): number {
  return Math.max(0, Math.min(5, Math.floor((rating + 1) / 2)));
}

export function withStars(record: TrackRecord, stars: number): TrackRecord {
  return { ...record, rating: stars * 2, flags: record.flags | recordFlags.changed };
}

/** The two words of the index that hold an entry's rating. */
export function ratingWords(
  { version, order }: Dialect,
  { number, record }: DatabaseEntry,
): { position: number; bytes: Uint8Array }[] {
  return (['flags', 'rating'] as const).map((word) => ({
    position: wordPosition(version, number, word),
    bytes: new Writer(order).u32(record[word] >>> 0).finish(),
  }));
}

/**
 * The index and the file of paths for these tracks, by file name. Without the other text files
 * it serves only as a stand-in, in a demo or a test.
 */
export function encodeDatabase(
  tracks: ({ path: string } & Partial<TrackRecord>)[],
  { version, order }: Dialect,
): Record<string, Uint8Array> {
  const magic = magicBase + version;
  const layout = trackRecords[version];
  const blank = layout.read(new Reader(new Uint8Array(layout.size), order));
  const [index, texts, paths] = [new Writer(order), new Writer(order), new Writer(order)];
  const recordCount = tracks.length;
  indexHeader.write(index, { magic, dataBytes: 0, recordCount, serial: 0, commitId: 1, dirty: 0 });
  for (const [recordNumber, { path, ...words }] of tracks.entries()) {
    layout.write(index, { ...blank, pathAt: textFileHeader.size + texts.length, ...words });
    const text = new TextEncoder().encode(`${path}\0`);
    textEntryHeader.write(texts, { length: text.length, recordNumber });
    texts.bytes(text);
  }
  textFileHeader.write(paths, { magic, dataBytes: texts.length, entryCount: recordCount });
  return { [indexName]: index.finish(), [pathsName]: paths.bytes(texts.finish()).finish() };
}
