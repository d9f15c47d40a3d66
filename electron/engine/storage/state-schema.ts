// What a player cannot store itself. See docs/formats/cradle.md.

import * as v from 'valibot';
import { bitrates } from '../../../shared/audio-format.ts';
import { fillOrders, syncChoiceSchema } from '../../../shared/choice.ts';
import { levelModes } from '../../../shared/model.ts';
import { modelIds } from '../../../shared/player-models.ts';
import { heardSchema } from '../../../shared/plays.ts';
import { categories, tagsSchema } from '../../../shared/tags.ts';
import { keptChoiceSchema } from '../ticks/kept.ts';
import { vacancySchema } from './vacancies.ts';

export const stateVersion = 3;

const text = v.string();
const number = v.number();
const flag = v.optional(v.boolean());

/** `Origin` explains the fields. */
export const originSchema = v.object({
  source: text,
  part: v.optional(number),
  stamp: text,
  identity: v.optional(text),
  audioChecksum: text,
  tagsChecksum: text,
  rating: number,
  agreedRating: v.optional(number),
  bitrate: number,
  converted: flag,
  copiedAt: v.optional(number),
  keepWhole: flag,
  foreign: flag,
  level: v.optional(
    v.object({ mode: v.picklist(['album', 'track']), gainDb: number, album: v.optional(text) }),
  ),
  picture: v.optional(text),
  otherAlbums: v.optional(v.array(text)),
  byHand: flag,
  libraries: v.optional(v.record(text, text)),
});

export const trackSchema = v.object({
  id: text,
  path: text,
  bytes: number,
  durationMs: number,
  category: v.picklist(categories),
  ...tagsSchema.entries,
  rated: v.optional(v.object({ stars: number, at: number })),
  ratingPending: flag,
  playCount: v.optional(number),
  heard: v.optional(heardSchema),
  isLengthEstimated: flag,
  origin: v.optional(originSchema),
  fileIdentity: v.optional(text),
});

/** `path` starts at the library's folder if it lies below that. The rest is as for a library. */
const diskSchema = v.object({ path: text, createdAt: v.optional(number), sample: v.array(number) });

export const librarySchema = v.object({
  id: text,
  /** Where it was at its last sync. */
  path: text,
  /** When that folder was made, which tells it from another disk's at the same path. */
  createdAt: v.optional(number),
  /** Checksums of the identities of some of its tracks. Version 1 had none. */
  sample: v.optional(v.array(number)),
  /** The other disks that are mounted in it, or that its links lead to. */
  disks: v.optional(v.array(diskSchema)),
});

const syncedListSchema = v.object({
  library: text,
  /** Its id in that library's catalogue. */
  playlist: text,
  name: text,
  tracks: v.array(text),
  /** It was on the player before its playlist was tied to it, so no sync removes it. */
  byHand: flag,
  /** The marks of the computers on which a sync has found its playlist. */
  seenOn: v.optional(v.array(text)),
  /** Lines that have stopped leading to a file, each with the track that it stood for. */
  staleLines: v.optional(v.array(v.tuple([text, text]))),
});

/** Faults of a file's content, which last for as long as the file is unchanged. */
export const refusalCodes = [
  'damaged',
  'unsupported',
  'not-audio',
  'protected',
  'conversion-failed',
] as const;

const refusalSchema = v.object({
  /** The release that could not use the file. Another one tries again. */
  release: v.optional(text),
  identity: text,
  stamp: text,
  code: v.picklist(refusalCodes),
  message: text,
  remedy: v.optional(text),
});

export const journalSchema = v.object({
  arriving: v.array(
    v.object({ temporary: text, track: trackSchema, checksum: v.optional(number) }),
  ),
  leaving: v.array(v.object({ id: text, path: text, bytes: number })),
});

export const stateSchema = v.object({
  version: v.literal(stateVersion),
  // Restricted, because it is used as a folder's name.
  identity: v.pipe(text, v.regex(/^[0-9a-z-]{1,64}$/)),
  model: v.picklist(modelIds),
  settings: v.object({
    bitrate: v.optional(v.picklist<number[]>([...bitrates])),
    noSplit: flag,
    level: v.optional(v.picklist(levelModes)),
    sync: v.optional(syncChoiceSchema),
  }),
  /** The one that was synced last stands last. */
  libraries: v.array(librarySchema),
  /** The lists that a sync made from a library's playlists, as it left them. */
  syncedLists: v.array(syncedListSchema),
  /** Lists that a job was still filling when it stopped. Running it again may replace them. */
  unfinishedLists: v.optional(v.array(text)),
  /** The choice of each library. The one that was synced last stands last. */
  choices: v.optional(v.array(keptChoiceSchema)),
  /** The last fill up to version 2. It counts only until there are `choices`. */
  fill: v.optional(
    v.object({ order: v.picklist(fillOrders), albums: v.array(text), draws: number }),
  ),
  /** One identity from each album that syncs have removed, the latest last. */
  formerAlbums: v.optional(v.array(text)),
  /** After a sync that left albums out: the room that its plan had left, and the real free space. */
  full: v.optional(v.object({ roomBytes: number, freeBytes: number })),
  /** Tracks that a sync had brought and the user has deleted, the latest last. */
  gone: v.optional(v.array(v.object({ identity: text, path: text, title: text, album: text }))),
  /** Files that a sync could not bring, and does not try again. */
  refusals: v.optional(v.array(refusalSchema)),
  /** Of the card's own state, as it was last written together with this one. */
  cardRevision: v.optional(number),
  /** The places in lists of tracks that were deleted for replacements that have not landed. */
  vacancies: v.optional(v.array(vacancySchema)),
  driver: v.optional(v.unknown()),
  tracks: v.array(trackSchema),
  /** Stored ahead of a commit, so that an interrupted one can be told from a change by hand. */
  journal: v.optional(journalSchema),
});

export type State = v.InferOutput<typeof stateSchema>;
export type KnownLibrary = v.InferOutput<typeof librarySchema>;
export type KnownDisk = v.InferOutput<typeof diskSchema>;
export type SyncedList = v.InferOutput<typeof syncedListSchema>;
export type Refusal = v.InferOutput<typeof refusalSchema>;
