// The 128 bytes at the end of an old MP3. Left as they were, they would show through a cleared field.

import { asciiBytes } from '../binary/ascii.ts';
import { winampGenres } from '../mpeg/genres.ts';
import type { TagEdit } from './edit.ts';
import type { WrittenProperty } from './properties.ts';

export const id3v1Bytes = 128;
const noGenre = 255;

export function editId3v1(tag: Uint8Array, { tags, only }: TagEdit): Uint8Array {
  const field = (text: string, length: number): Uint8Array =>
    asciiBytes((/[^\0-\xff]/.test(text) ? '' : text).slice(0, length).padEnd(length, '\0'));
  const genre = winampGenres.indexOf(tags.genre);
  const places: [WrittenProperty, number, ArrayLike<number>][] = [
    ['title', 3, field(tags.title, 30)],
    ['artist', 33, field(tags.artist, 30)],
    ['album', 63, field(tags.album, 30)],
    ['date', 93, field(String(tags.year || ''), 4)],
    ['comment', 97, field(tags.comment ?? '', 28)],
    ['track', 125, [0, tags.trackNumber <= 0xff ? tags.trackNumber : 0]],
    ['genre', 127, [genre < 0 ? noGenre : genre]],
  ];
  const edited = Uint8Array.from(tag);
  for (const [property, offset, bytes] of places) {
    if (!only || only.includes(property)) edited.set(bytes, offset);
  }
  return edited;
}
