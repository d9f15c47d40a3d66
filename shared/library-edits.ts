// Changes to what Cradle stores for the library. Tracks and playlists go by their catalogue ids.
import * as v from 'valibot';
import { smartRulesSchema } from './smart-playlist.ts';
import { tagsSchema } from './tags.ts';

/** Whoever makes a playlist chooses its id, which must be new: a UUID, say. */
const id = v.pipe(v.string(), v.nonEmpty(), v.maxLength(4096));
const name = v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(1000));
const tracks = v.array(v.string());
const position = v.pipe(v.number(), v.integer(), v.minValue(0));

export const libraryEditSchema = v.variant('kind', [
  v.object({ kind: v.literal('rate'), tracks, rating: tagsSchema.entries.rating }),
  v.object({ kind: v.literal('create-playlist'), id, name, tracks: v.optional(tracks) }),
  v.object({ kind: v.literal('rename-playlist'), id, name }),
  v.object({ kind: v.literal('delete-playlist'), id }),
  v.object({ kind: v.literal('add-to-playlist'), id, tracks, at: v.optional(position) }),
  v.object({ kind: v.literal('set-playlist-tracks'), id, tracks }),
  /** Makes a smart playlist, or changes the one with that id. */
  v.object({ kind: v.literal('save-smart-playlist'), id, name, smart: smartRulesSchema }),
]);

export type LibraryEdit = v.InferOutput<typeof libraryEditSchema>;
