// The master list's indexes, which spare an iPod the sorting for its menus.

import { putNumber } from './chunks.ts';
import { newMhod, typeOf } from './texts.ts';
import type { TrackRecord } from './tracks.ts';

const types = { index: 52, letters: 53 };
const offsets = { key: 24, count: 28, positions: 72, letters: 40 };
const letterBytes = 12;

type SortField = 'title' | 'album' | 'place' | 'artist' | 'genre' | 'composer';

/** Each index's key, and what it sorts by. */
const indexes: [number, [SortField, ...SortField[]]][] = [
  [3, ['title']],
  [5, ['artist', 'album', 'place', 'title']],
  [4, ['album', 'place', 'title']],
  [7, ['genre', 'artist', 'album', 'place', 'title']],
  [0x12, ['composer', 'title']],
];

/** A sort key starts with one of these, since iTunes puts digits after Z, and blanks last. */
const ranks = { letter: 'a', digit: 'b', blank: 'c' };

/** Numbers go by their value, so that chapter 2 stands before chapter 10. */
function sortKeyOf(text: string): string {
  const key = text
    .normalize('NFD')
    .replace(/^[^\p{L}\p{N}]+|[\u0300-\u036f]/gu, '')
    .replace(/\d+/g, (digits) => digits.padStart(10, '0'))
    .toUpperCase();
  if (!key) return ranks.blank;
  return (/^\d/.test(key) ? ranks.digit : ranks.letter) + key;
}

function sortKeysOf(track: TrackRecord): Record<SortField, string> {
  return {
    title: sortKeyOf(track.titleSort || track.title),
    album: sortKeyOf(track.albumSort || track.album),
    place: [track.discNumber, track.trackNumber].map((n) => String(n).padStart(10, '0')).join(),
    artist: sortKeyOf(track.artistSort || track.artist),
    genre: sortKeyOf(track.genre),
    composer: sortKeyOf(track.composerSort || track.composer),
  };
}

/** The five indexes that every iPod uses, each followed by its table of first letters. */
export function encodeIndexes(tracks: TrackRecord[]): Uint8Array[] {
  if (tracks.length === 0) return [];
  const rows = tracks.map((track, position) => ({ position, keys: sortKeysOf(track) }));
  return indexes.flatMap(([key, fields]) => {
    const sorted = rows.toSorted((a, b) => {
      const field = fields.find((field) => a.keys[field] !== b.keys[field]);
      return field ? (a.keys[field] < b.keys[field] ? -1 : 1) : 0;
    });
    const positions = sorted.map(({ position }) => position);
    const letters = sorted.map(({ keys }) => letterOf(keys[fields[0]]));
    return [encodeIndex(key, positions), encodeLetters(key, letters)];
  });
}

export function isIndex(detail: Uint8Array): boolean {
  return typeOf(detail) === types.index || typeOf(detail) === types.letters;
}

function letterOf(sortKey: string): number {
  if (sortKey === ranks.blank) return 0;
  return (sortKey.startsWith(ranks.digit) ? '0' : sortKey.slice(1)).charCodeAt(0);
}

function encodeIndex(key: number, positions: number[]): Uint8Array {
  const bytes = newTable(types.index, key, positions.length, offsets.positions, 4);
  positions.forEach((position, at) => putNumber(bytes, offsets.positions + 4 * at, position));
  return bytes;
}

/** For each first letter, where its tracks start in the index and how many they are. */
function encodeLetters(key: number, letters: number[]): Uint8Array {
  const starts = [...letters.keys()].filter((at) => letters[at] !== letters[at - 1]);
  const bytes = newTable(types.letters, key, starts.length, offsets.letters, letterBytes);
  starts.forEach((start, at) => {
    const row = [letters[start] ?? 0, start, (starts[at + 1] ?? letters.length) - start];
    const offset = offsets.letters + letterBytes * at;
    row.forEach((value, column) => putNumber(bytes, offset + 4 * column, value));
  });
  return bytes;
}

function newTable(
  type: number,
  key: number,
  rows: number,
  start: number,
  rowBytes: number,
): Uint8Array {
  const bytes = newMhod(type, start + rows * rowBytes);
  putNumber(bytes, offsets.key, key);
  putNumber(bytes, offsets.count, rows);
  return bytes;
}
