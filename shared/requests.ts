import * as v from 'valibot';
import { bitrates } from './audio-format.ts';
import { editSchema, type Edit } from './edits.ts';
import { fillOrders, levelModes } from './model.ts';
import { modelIds } from './player-models.ts';
import { name, names, position, stars, text } from './request-fields.ts';
import { categories } from './tags.ts';

const bitrate = v.pipe(
  v.number(),
  v.check((rate) => bitrates.some((known) => known === rate)),
);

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
      v.object({ folder: name, tracks: v.optional(names), playlists: v.optional(names) }),
    ),
    ...destination,
    ...transferOptions,
  }),
  v.object({
    kind: v.literal('sync'),
    ...syncChoiceSchema.entries,
    moreFolders: v.optional(names),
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
  v.object({ kind: v.literal('edit'), edits: v.array(editSchema) }),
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
    level: v.optional(v.picklist(levelModes)),
    model: v.optional(v.picklist(modelIds)),
  }),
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
