// iTunesSD, the list of files from which a shuffle plays. Cradle only reads it.

import { CradleError } from '../../errors.ts';
import { Reader } from '../binary/reader.ts';
import { decodeWide } from '../binary/wide-text.ts';
import { isTagged, numberAt } from './chunks.ts';
import { rowsOf } from './play-counts.ts';

export interface ShuffleList {
  /** From the root, without a leading `/`. `iTunesStats` has its entries in this order. */
  paths: string[];
  /** The user's playlists, as positions in `paths`. The file has no names for them. */
  playlists: number[][];
}

const maxPlaylists = 1000;
const maxEntries = 1_000_000;
const plainKind = 2;

export function decodeShuffleList(bytes: Uint8Array): ShuffleList {
  return isTagged(bytes, 'bdhs') ? decodeNewForm(bytes) : decodeOldForm(bytes);
}

/** Shuffles 1 and 2. */
function decodeOldForm(bytes: Uint8Array): ShuffleList {
  const rows = rowsOf(bytes, 18, 558, new Reader(bytes, 'big').u24());
  return { paths: rows.map((row) => pathOf(decodeWide(row.subarray(33, 555)))), playlists: [] };
}

/** Shuffles 3 and 4. */
function decodeNewForm(bytes: Uint8Array): ShuffleList {
  const chunkAt = (offset: number, tag: string): Uint8Array => {
    const chunk = bytes.subarray(offset, offset + numberAt(bytes, offset + 4));
    if (isTagged(chunk, tag)) return chunk;
    throw new CradleError('damaged', `It lacks an “${tag}” record.`);
  };
  // Each of these chunks has a count, and ends in that many numbers.
  const numbersIn = (chunk: Uint8Array): number[] => {
    const count = numberAt(chunk, 8);
    const start = Math.max(12, chunk.length - 4 * count);
    return rowsOf(chunk, start, 4, count).map((row) => numberAt(row, 0));
  };
  const paths = numbersIn(chunkAt(numberAt(bytes, 36), 'hths')).map((offset) =>
    pathOf(new TextDecoder().decode(chunkAt(offset, 'rths').subarray(24, 280))),
  );
  const lists = numbersIn(chunkAt(numberAt(bytes, 40), 'hphs'))
    .map((offset) => chunkAt(offset, 'lphs'))
    .filter((list) => numberAt(list, 24) === plainKind);
  const entries = lists.reduce((sum, list) => sum + numberAt(list, 8), 0);
  if (lists.length > maxPlaylists || entries > maxEntries) {
    throw new CradleError('limit', 'It has over 1,000 playlists, or over a million entries.');
  }
  return { paths, playlists: lists.map(numbersIn) };
}

function pathOf(padded: string): string {
  return (padded.split('\0', 1)[0] ?? '').replace(/^\//, '');
}
