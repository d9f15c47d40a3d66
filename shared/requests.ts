import * as v from 'valibot';
import { bitrates } from './audio-format.ts';
import { syncRequestSchema } from './choice.ts';
import { editSchema, type Edit } from './edits.ts';
import { levelModes } from './model.ts';
import { volumeNames } from './pair.ts';
import { modelIds } from './player-models.ts';
import { name, names, position } from './request-fields.ts';
import { categories } from './tags.ts';

const bitrate = v.pipe(
  v.number(),
  v.check((rate) => bitrates.some((known) => known === rate)),
);

const destination = {
  folder: v.optional(name),
  playlist: v.optional(name),
  at: v.optional(position),
  category: v.optional(v.picklist(categories)),
};

/** For one job, in place of the player's settings. */
const transferOptions = {
  bitrate: v.optional(bitrate),
  noSplit: v.optional(v.boolean()),
  level: v.optional(v.picklist(levelModes)),
};

export const requestSchema = v.variant('kind', [
  v.object({
    kind: v.literal('add'),
    /** Files, folders, playlist files and Mp3Wrap files on the computer. */
    paths: names,
    /** In place of `paths`: tracks and playlists of a library, by their ids in its catalogue. */
    library: v.optional(
      v.object({
        folder: name,
        moreFolders: v.optional(names),
        tracks: v.optional(names),
        playlists: v.optional(names),
      }),
    ),
    ...destination,
    ...transferOptions,
  }),
  syncRequestSchema,
  /** Brings tracks and lists from the player at `from`. Without either, all that it has. */
  v.object({
    kind: v.literal('copy'),
    from: name,
    tracks: v.optional(names),
    lists: v.optional(names),
    ...destination,
    ...transferOptions,
  }),
  /** Deletes tracks, and with them `list` if given. */
  v.object({ kind: v.literal('remove'), tracks: names, list: v.optional(name) }),
  v.object({ kind: v.literal('edit'), edits: v.array(editSchema) }),
  /** Puts tracks of the bin on the player. To undo their deletion, they become what they were. */
  v.object({ kind: v.literal('restore-tracks'), ids: names, isUndo: v.optional(v.boolean()) }),
  /** Lets a library's syncs manage the tracks that it has too, and takes their stars and plays. */
  v.object({
    kind: v.literal('adopt'),
    library: name,
    moreFolders: v.optional(names),
    /** Without this, all that the library has. */
    tracks: v.optional(names),
    /** What becomes of the tracks that are only similar. Without this, nothing. */
    similar: v.optional(v.picklist(['adopt', 'replace'])),
    /** The library gets the player's playlists too. */
    takesLists: v.optional(v.boolean()),
  }),
  /** Keeps one copy of each track that is there twice, or of each of these, with all their stars and places. */
  v.object({ kind: v.literal('merge-duplicates'), tracks: v.optional(names) }),
  /** Without `tracks`, the whole player. What the libraries of `notIn` have is left out. */
  v.object({
    kind: v.literal('export'),
    folder: name,
    tracks: v.optional(names),
    notIn: v.optional(names),
  }),
  /** Writes the list's tracks, and an `.m3u8` of them, into `folder`. */
  v.object({
    kind: v.literal('export-list'),
    folder: name,
    list: name,
    fileName: v.optional(name),
  }),
  /** A `bitrate` of null goes back to none. `model` picks another of the same family. */
  v.object({
    kind: v.literal('configure'),
    bitrate: v.optional(v.nullable(bitrate)),
    noSplit: v.optional(v.boolean()),
    level: v.optional(v.picklist(levelModes)),
    model: v.optional(v.picklist(modelIds)),
  }),
  /** Moves the albums of these tracks to the other volume of a paired player. */
  v.object({ kind: v.literal('move-across'), tracks: names, volume: v.picklist(volumeNames) }),
  /** Finishes what an interrupted job left, and writes ratings that have found a slot. */
  v.object({ kind: v.literal('settle') }),
  /** Its plan is the check; running it repairs. */
  v.object({ kind: v.literal('repair') }),
  v.object({ kind: v.literal('restore'), backup: name }),
]);

export type { Edit };
export type Request = v.InferOutput<typeof requestSchema>;
export type RequestOf<Kind extends Request['kind']> = Extract<Request, { kind: Kind }>;

export function isExport(request: Request): request is RequestOf<'export' | 'export-list'> {
  return request.kind === 'export' || request.kind === 'export-list';
}
