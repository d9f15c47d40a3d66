import * as v from 'valibot';
import { bitrates } from './audio-format.ts';
import { fillOrders } from './model.ts';
import { modelIds } from './player-models.ts';
import { categories } from './tags.ts';

const text = v.pipe(v.string(), v.maxLength(32_768));
const name = v.pipe(text, v.nonEmpty());
const names = v.pipe(v.array(name), v.maxLength(1_000_000));
const position = v.pipe(v.number(), v.integer(), v.minValue(0));
const tagNumber = v.pipe(position, v.maxValue(9999));
const stars = v.pipe(position, v.maxValue(5));
const bitrate = v.pipe(
  v.number(),
  v.check((rate) => bitrates.some((known) => known === rate)),
);

/**
 * Edits change names, order, tags and ratings. A `list` is the id of a playlist, or of a folder on
 * a player whose folders are lists. `at` counts from 0 in the list as it stands before the edit,
 * and means "in front of that entry"; without it, the end.
 */
const edit = v.variant('kind', [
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
  /** Replaces all lists. This is how an edit of lists is undone. */
  v.object({
    kind: v.literal('arrange'),
    lists: v.array(v.object({ id: text, name: text, tracks: names })),
  }),
]);

export const syncChoiceSchema = v.object({
  library: name,
  only: v.optional(v.array(text)),
  artists: v.optional(v.array(text)),
  albums: v.optional(v.array(text)),
  albumIds: v.optional(v.array(text)),
  genres: v.optional(v.array(text)),
  minRating: v.optional(stars),
  except: v.optional(v.array(text)),
  fill: v.optional(v.picklist(fillOrders)),
  delete: v.boolean(),
});

const destination = {
  folder: v.optional(name),
  playlist: v.optional(name),
  at: v.optional(position),
  category: v.optional(v.picklist(categories)),
};

/** For one job, in place of the player's settings. */
const transferOptions = { bitrate: v.optional(bitrate), noSplit: v.optional(v.boolean()) };

export const requestSchema = v.variant('kind', [
  v.object({
    kind: v.literal('add'),
    /** Files, folders, playlist files and Mp3Wrap files on the computer. */
    paths: names,
    /** In place of `paths`: tracks and playlists of a library, by their ids in its catalogue. */
    library: v.optional(
      v.object({ folder: name, tracks: v.optional(names), playlists: v.optional(names) }),
    ),
    ...destination,
    ...transferOptions,
  }),
  v.object({
    kind: v.literal('sync'),
    ...syncChoiceSchema.entries,
    /** Draws another fill, in place of the one that is there. */
    refill: v.optional(v.boolean()),
    ...transferOptions,
  }),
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
  v.object({ kind: v.literal('edit'), edits: v.array(edit) }),
  /** Without `tracks`, the whole player. */
  v.object({ kind: v.literal('export'), folder: name, tracks: v.optional(names) }),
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
    model: v.optional(v.picklist(modelIds)),
  }),
  /** Finishes what an interrupted job left, and writes ratings that have found a slot. */
  v.object({ kind: v.literal('settle') }),
  /** Its plan is the check; running it repairs. */
  v.object({ kind: v.literal('repair') }),
  v.object({ kind: v.literal('restore'), backup: name }),
]);

export type Edit = v.InferOutput<typeof edit>;
export type Request = v.InferOutput<typeof requestSchema>;
export type RequestOf<Kind extends Request['kind']> = Extract<Request, { kind: Kind }>;

export function isExport(request: Request): request is RequestOf<'export' | 'export-list'> {
  return request.kind === 'export' || request.kind === 'export-list';
}
