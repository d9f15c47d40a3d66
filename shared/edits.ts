import * as v from 'valibot';
import { name, names, position, stars, tagNumber, text } from './request-fields.ts';
import { categories, tagsSchema } from './tags.ts';

/**
 * Edits change names, order, tags and ratings. A `list` is the id of a playlist, or of a folder on
 * a player whose folders are lists. `at` counts from 0 in the list as it stands before the edit,
 * and means "in front of that entry"; without it, the end.
 */
export const editSchema = v.variant('kind', [
  v.object({ kind: v.literal('create-list'), name, tracks: v.optional(names) }),
  v.object({ kind: v.literal('rename-list'), list: name, name }),
  v.object({ kind: v.literal('delete-list'), list: name }),
  v.object({ kind: v.literal('move-list'), list: name, at: position }),
  v.object({ kind: v.literal('insert'), list: name, tracks: names, at: v.optional(position) }),
  v.object({ kind: v.literal('take-out'), list: name, positions: v.array(position) }),
  v.object({ kind: v.literal('reorder'), list: name, positions: v.array(position), at: position }),
  /** To a folder, made if need be, out of the folder `from` or else the first that lists them. */
  v.object({
    kind: v.literal('move'),
    tracks: names,
    folder: name,
    from: v.optional(name),
    at: v.optional(position),
  }),
  v.object({
    kind: v.literal('tag'),
    tracks: names,
    title: v.optional(name),
    artist: v.optional(text),
    album: v.optional(text),
    albumArtist: v.optional(text),
    genre: v.optional(text),
    year: v.optional(tagNumber),
    trackNumber: v.optional(tagNumber),
    discNumber: v.optional(tagNumber),
    category: v.optional(v.picklist(categories)),
  }),
  v.object({ kind: v.literal('rate'), tracks: names, rating: stars }),
  /** Gives a track the tags and the place that it had. This is how `tag` and `move` are undone. */
  v.object({
    kind: v.literal('put-back'),
    track: name,
    tags: tagsSchema,
    category: v.picklist(categories),
    path: name,
  }),
  /** Replaces all lists. This is how an edit of lists is undone. */
  v.object({
    kind: v.literal('arrange'),
    lists: v.array(v.object({ id: text, name: text, tracks: names })),
  }),
]);

export type Edit = v.InferOutput<typeof editSchema>;

/** The ids of the tracks that an edit names. */
export function tracksOf(edit: Edit): string[] {
  if (edit.kind === 'put-back') return [edit.track];
  return ('tracks' in edit && edit.tracks) || [];
}
