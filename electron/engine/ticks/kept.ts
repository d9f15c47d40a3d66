// A choice as it is kept, on the player and on the computer. See docs/formats/cradle.md.

import * as v from 'valibot';
import { choiceOptionsSchema, fillOrders, tickSchema } from '../../../shared/choice.ts';
import type { SyncChoice, Tick } from '../../../shared/choice.ts';
import { albumReferenceSchema, referenceSchema } from '../match/references.ts';

const texts = v.array(v.string());

/** A tick as it was last found, with what finds it again after its files have moved. */
const keptTickSchema = v.object({
  ...tickSchema.entries,
  name: v.optional(v.string()),
  album: v.optional(albumReferenceSchema),
  /** The track that it names, or a few of its tracks. */
  sample: v.optional(v.array(referenceSchema)),
  /** How many tracks it named. */
  size: v.optional(v.number()),
  /** Of a path: where it led. */
  place: v.optional(v.string()),
});
export type KeptTick = v.InferOutput<typeof keptTickSchema>;

export const choiceSchema = v.object({
  ...choiceOptionsSchema.entries,
  ticks: v.array(keptTickSchema),
  except: v.array(keptTickSchema),
});
export type KeptChoice = v.InferOutput<typeof choiceSchema>;

/** The choice of one library's last sync, as the player's state holds it. */
export const keptChoiceSchema = v.object({
  /** The ids by which the player knows the library's folders. */
  libraries: texts,
  /** Rises with each sync that brings another choice. */
  revision: v.number(),
  choice: choiceSchema,
  /** The edits of a window that it has taken in: see current.ts. */
  edit: v.optional(v.object({ id: v.string(), serial: v.number() })),
  drawn: v.optional(
    v.object({
      order: v.picklist(fillOrders),
      draws: v.number(),
      albums: texts,
      listed: v.optional(texts),
    }),
  ),
});
export type SyncedChoice = v.InferOutput<typeof keptChoiceSchema>;

/** Where a sync page starts on a player that has never been synced with the library. */
export const noChoice: KeptChoice = { everything: false, delete: true, ticks: [], except: [] };

type Flags = Omit<SyncChoice, 'library'>;

const flagOf = {
  artist: 'artists',
  'album-name': 'albums',
  album: 'albumIds',
  genre: 'genres',
  path: 'only',
} as const;

/** With nothing named and no fill, flags choose the whole library. An empty `only` is nothing. */
export function choiceOfFlags(flags: Flags): KeptChoice {
  const { minRating, fill, episodes, except = [] } = flags;
  const fields = Object.entries(flagOf) as [keyof typeof flagOf, (typeof flagOf)['path']][];
  const ticks = fields.flatMap(([kind, flag]) =>
    (flags[flag] ?? []).map((value): Tick => ({ kind, value })),
  );
  const named = [minRating, fill, ...fields.map(([, flag]) => flags[flag])];
  return {
    everything: named.every((field) => field === undefined),
    fill,
    episodes,
    delete: flags.delete,
    ticks: minRating === undefined ? ticks : [...ticks, { kind: 'rating', value: `${minRating}` }],
    except: except.map((value) => ({ kind: 'path', value })),
  };
}

/** As near as flags come to a choice. `cradle list` shows this as the last sync. */
export function flagsOfChoice({ everything, ticks, except, ...options }: KeptChoice): Flags {
  const valuesOf = (from: Tick[], ...kinds: Tick['kind'][]): string[] | undefined => {
    const values = from.filter(({ kind }) => kinds.includes(kind)).map(({ value }) => value);
    return values.length > 0 ? values : undefined;
  };
  const shared = { ...options, except: valuesOf(except, 'path', 'track', 'playlist', 'album') };
  if (everything) return { ...shared, fill: undefined };
  const stars = valuesOf(ticks, 'rating')?.map(Number);
  return {
    ...shared,
    only: valuesOf(ticks, 'path', 'track', 'playlist') ?? [],
    artists: valuesOf(ticks, 'artist'),
    albums: valuesOf(ticks, 'album-name', 'show'),
    albumIds: valuesOf(ticks, 'album'),
    genres: valuesOf(ticks, 'genre'),
    minRating: stars && Math.min(...stars),
  };
}
