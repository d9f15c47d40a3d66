// A state holds thousands of tracks. A schema would copy each of them, at ten times the cost.
import type { Origin, Track } from '../../../shared/model.ts';
import { categories, type Tags } from '../../../shared/tags.ts';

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

export function isTrack(value: unknown): value is Track {
  const track: Unchecked<Track> = value ?? {};
  return (
    isText(track.id) &&
    isText(track.path) &&
    isNumber(track.bytes) &&
    isNumber(track.durationMs) &&
    (categories as readonly unknown[]).includes(track.category) &&
    (track.origin === undefined || isOrigin(track.origin)) &&
    isTags(track)
  );
}

function isOrigin(value: unknown): value is Origin {
  const origin: Unchecked<Origin> = value ?? {};
  return (
    isText(origin.source) &&
    isText(origin.stamp) &&
    isText(origin.audio) &&
    isText(origin.tags) &&
    isNumber(origin.rating) &&
    isNumber(origin.bitrate) &&
    (origin.part === undefined || isNumber(origin.part)) &&
    (origin.library === undefined || isText(origin.library)) &&
    (origin.converted === undefined || typeof origin.converted === 'boolean')
  );
}
