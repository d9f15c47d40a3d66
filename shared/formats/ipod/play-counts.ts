// What an iPod writes down for the computer: plays, stars, bookmarks and On-The-Go lists. All of
// it names a track by its position in the database.

import { CradleError } from '../../errors.ts';
import { concat, isTagged, newHead, numberAt, readFields, withFields } from './chunks.ts';

/** Four times what the most tracks that Cradle reads would take. */
export const maxPlayCountBytes = 24 << 20;

/** Counts are since the database was last written. Any other 0 means that there is no news. */
export interface PlayCount {
  plays: number;
  lastPlayedAt: number;
  bookmarkMs: number;
  /** Absent where the file does not tell. 0 means that the stars were taken away. */
  rating?: number;
  skips: number;
  lastSkippedAt: number;
}

export const noPlays: PlayCount = {
  plays: 0,
  lastPlayedAt: 0,
  bookmarkMs: 0,
  skips: 0,
  lastSkippedAt: 0,
};

const tableLayout = { headBytes: [4, 4], entryBytes: [8, 4], count: [12, 4] } as const;
const entryLayout = {
  plays: [0, 4],
  lastPlayedAt: [4, 4],
  bookmarkMs: [8, 4],
  rating: [12, 4],
  skips: [20, 4],
  lastSkippedAt: [24, 4],
} as const;

/** Firmware that writes shorter entries than these has 0 for "the stars are unchanged". */
const entryBytesWithAllRatings = 20;

/** The file `Play Counts`. */
export function decodePlayCounts(bytes: Uint8Array): PlayCount[] {
  return entriesOf(bytes, 'mhdp', 12).map((entry) => {
    const { rating, ...count } = readFields(entry, entryLayout);
    const isRated = rating <= 100 && (rating > 0 || entry.length >= entryBytesWithAllRatings);
    return isRated ? { ...count, rating } : count;
  });
}

export function encodePlayCounts(counts: PlayCount[]): Uint8Array {
  const entries = counts.map((count) => withFields(new Uint8Array(28), entryLayout, count));
  return encodeTable('mhdp', 96, 28, entries);
}

/** A file `OTGPlaylistInfo`. */
export function decodeOnTheGo(bytes: Uint8Array): number[] {
  return entriesOf(bytes, 'mhpo', 4).map((entry) => numberAt(entry, 0));
}

export function encodeOnTheGo(positions: number[]): Uint8Array {
  const layout = { position: [0, 4] } as const;
  const entries = positions.map((position) => withFields(new Uint8Array(4), layout, { position }));
  return encodeTable('mhpo', 20, 4, entries);
}

const oldStats = { bookmark: [3, 3], plays: [12, 3], skips: [15, 3] } as const;
const newStats = {
  bookmarkMs: [4, 4],
  plays: [8, 4],
  lastPlayedAt: [12, 4],
  skips: [16, 4],
} as const;
/** Shuffles 1 and 2 count time in these steps. */
const oldStatsTickMs = 256;

/** A shuffle's `iTunesStats`. Only its length tells the two forms apart. */
export function decodeShuffleStats(bytes: Uint8Array): PlayCount[] {
  const count = numberAt(bytes, 0, 3);
  if (bytes.length === 8 + 32 * count) {
    return rowsOf(bytes, 8, 32, count).map((row) => ({ ...noPlays, ...readFields(row, newStats) }));
  }
  return rowsOf(bytes, 6, 18, count).map((row) => {
    const { bookmark, ...counts } = readFields(row, oldStats);
    const hasBookmark = bookmark !== 0xffffff;
    return { ...noPlays, ...counts, bookmarkMs: hasBookmark ? bookmark * oldStatsTickMs : 0 };
  });
}

function entriesOf(bytes: Uint8Array, tag: string, minEntryBytes: number): Uint8Array[] {
  const { headBytes, entryBytes, count } = readFields(bytes, tableLayout);
  if (!isTagged(bytes, tag) || entryBytes < minEntryBytes) {
    throw new CradleError('damaged', `It lacks the ${tag} header.`);
  }
  return rowsOf(bytes, headBytes, entryBytes, count);
}

const maxRows = 200_000;

export function rowsOf(
  bytes: Uint8Array,
  start: number,
  rowBytes: number,
  count: number,
): Uint8Array[] {
  if (start + count * rowBytes > bytes.length) throw new CradleError('damaged', 'It is cut short.');
  if (count > maxRows) throw new CradleError('limit', 'It has over 200,000 entries.');
  return Array.from({ length: count }, (_, at) =>
    bytes.subarray(start + at * rowBytes, start + (at + 1) * rowBytes),
  );
}

function encodeTable(
  tag: string,
  headBytes: number,
  entryBytes: number,
  entries: Uint8Array[],
): Uint8Array {
  const fields = { entryBytes, count: entries.length };
  return concat([withFields(newHead(tag, headBytes), tableLayout, fields), ...entries]);
}
