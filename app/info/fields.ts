import type { Track } from '../../shared/model.ts';
import type { Edit } from '../../shared/requests.ts';

export const fieldLabels = {
  title: 'Title',
  artist: 'Artist',
  albumArtist: 'Album artist',
  album: 'Album',
  genre: 'Genre',
  year: 'Year',
  trackNumber: 'Track',
  discNumber: 'Disc',
  category: 'Category',
  rating: 'Rating',
};

export type Field = keyof typeof fieldLabels;

/** The text of each field that the user has touched. Null clears a field in every track. */
export type Typed = Partial<Record<Field, string | null>>;

export const numberFields: Field[] = ['year', 'trackNumber', 'discNumber', 'rating'];

/** What all `tracks` have in a field, as text. Undefined where they differ. */
export function sharedText(tracks: Track[], field: Field): string | undefined {
  const value = tracks[0]?.[field];
  if (tracks.some((track) => track[field] !== value)) return undefined;
  return field === 'rating' ? String(value) : String(value || '');
}

/**
 * The edits that make `tracks` say what was typed. A field in which they differ looks empty from
 * the start, so leaving it empty changes nothing. A title cannot be emptied.
 */
export function editsOf(tracks: Track[], typed: Typed): Edit[] {
  const changed = (Object.entries(typed) as [Field, string | null][])
    .filter(([field, text]) => text?.trim() !== '' || sharedText(tracks, field) !== undefined)
    .map(
      ([field, text]) =>
        [field, numberFields.includes(field) ? Number(text) : (text ?? '').trim()] as const,
    )
    .filter(([field, value]) => field !== 'title' || value !== '')
    .filter(([field, value]) => tracks.some((track) => track[field] !== value));
  const { rating, ...tags } = Object.fromEntries(changed) as Partial<Pick<Track, Field>>;
  const ids = tracks.map(({ id }) => id);
  const edits: Edit[] = [];
  if (Object.keys(tags).length > 0) edits.push({ kind: 'tag', tracks: ids, ...tags });
  if (rating !== undefined) edits.push({ kind: 'rate', tracks: ids, rating });
  return edits;
}
