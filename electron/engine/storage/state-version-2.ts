// Version 2 had shorter names for the two checksums of a track's origin. It did not say whether
// Cradle had written a track's file, and knew a disk inside a library by its mount point alone.

import * as v from 'valibot';
import type { Track } from '../../../shared/model.ts';
import {
  journalSchema,
  librarySchema,
  originSchema,
  stateSchema,
  stateVersion,
  trackSchema,
  type State,
} from './state-schema.ts';

export const version2OriginSchema = v.object({
  ...v.omit(originSchema, ['audioChecksum', 'tagsChecksum']).entries,
  audio: v.string(),
  tags: v.string(),
});

const track = v.object({ ...trackSchema.entries, origin: v.optional(version2OriginSchema) });
const arrival = v.object({ ...journalSchema.entries.arriving.item.entries, track });

export const version2Schema = v.object({
  ...stateSchema.entries,
  version: v.literal(2),
  libraries: v.array(
    v.object({ ...librarySchema.entries, mounts: v.optional(v.array(v.string())) }),
  ),
  tracks: v.array(track),
  journal: v.optional(v.object({ ...journalSchema.entries, arriving: v.array(arrival) })),
});

export type Version2 = v.InferOutput<typeof version2Schema>;

export function fromVersion2(old: Version2): State {
  const { journal } = old;
  return {
    ...old,
    version: stateVersion,
    libraries: old.libraries.map(({ mounts, ...library }) => ({
      ...library,
      disks: mounts?.map((path) => ({ path, sample: [] })),
    })),
    tracks: old.tracks.map(migrated),
    journal: journal && {
      ...journal,
      arriving: journal.arriving.map((file) => ({ ...file, track: migrated(file.track) })),
    },
  };
}

function migrated({ origin: old, ...track }: Version2['tracks'][number]): Track {
  if (!old) return track;
  const { audio: audioChecksum, tags: tagsChecksum, ...origin } = old;
  // A sync noted the source of a file that it had only found, and so had no checksum for.
  const foreign = (origin.byHand && !origin.converted && !audioChecksum) || undefined;
  return { ...track, origin: { ...origin, audioChecksum, tagsChecksum, foreign } };
}
