import type { Track } from '../../../shared/model.ts';
import type { Edit } from '../../../shared/requests.ts';

type TagEdit = Extract<Edit, { kind: 'tag' }>;

export const tagEditFields = [
  'title',
  'artist',
  'album',
  'albumArtist',
  'genre',
  'year',
  'trackNumber',
  'discNumber',
  'category',
] as const;

/** What says more about a field, and would contradict a new value of it. */
const details = {
  title: 'titleSort',
  artist: 'artistSort',
  album: 'albumSort',
  albumArtist: 'albumArtistSort',
  year: 'date',
  trackNumber: 'side',
} as const;

export function retagged(track: Track, edit: TagEdit): Track {
  const clean = (value: string | number): string | number =>
    typeof value === 'string' ? value.replace(/\p{Cc}+/gu, ' ').trim() : value;
  const changes = tagEditFields
    .map((field) => [field, clean(edit[field] ?? track[field])] as const)
    .filter(([field, value]) => edit[field] !== undefined && value !== track[field])
    .filter(([field, value]) => field !== 'title' || value !== '');
  const changed = new Set<string>(changes.map(([field]) => field));
  const outdated = Object.entries(details).filter(([field]) => changed.has(field));
  return {
    ...track,
    ...Object.fromEntries(outdated.map(([, detail]) => [detail, undefined])),
    ...Object.fromEntries(changes),
  };
}

export function undoOfTags(from: Track, fields: (typeof tagEditFields)[number][]): TagEdit {
  return {
    kind: 'tag',
    tracks: [from.id],
    ...Object.fromEntries(fields.map((field) => [field, from[field]])),
  };
}
