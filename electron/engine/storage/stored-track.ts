// A state holds thousands of tracks. A schema would copy each of them, at ten times the cost.

import type { Tags } from '../../../shared/tags.ts';

type Unchecked<Value> = { [Field in keyof Value]?: unknown };

const ratings: unknown[] = [0, 1, 2, 3, 4, 5];

const isText = (value: unknown): boolean => typeof value === 'string';
const isNumber = (value: unknown): boolean => typeof value === 'number';

export function isTags(value: unknown): value is Tags {
  const tags: Unchecked<Tags> = value ?? {};
  return (
    isText(tags.title) &&
    isText(tags.artist) &&
    isText(tags.album) &&
    isText(tags.albumArtist) &&
    isText(tags.genre) &&
    isNumber(tags.year) &&
    isNumber(tags.trackNumber) &&
    isNumber(tags.discNumber) &&
    ratings.includes(tags.rating)
  );
}
