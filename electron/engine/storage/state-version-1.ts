// Version 1 knew a library by its path, and a track by at most one library.

import { crc32 } from 'node:zlib';
import * as v from 'valibot';
import { pathBelow } from './path-below.ts';
import { journalSchema, trackSchema } from './state-schema.ts';
import { version2OriginSchema, version2Schema, type Version2 } from './state-version-2.ts';

const text = v.string();

const track = v.object({
  ...trackSchema.entries,
  origin: v.optional(v.object({ ...version2OriginSchema.entries, library: v.optional(text) })),
});
const arrival = v.object({ ...journalSchema.entries.arriving.item.entries, track });

export const version1Schema = v.object({
  ...v.pick(version2Schema, ['identity', 'model', 'settings', 'unfinishedLists', 'driver']).entries,
  version: v.literal(1),
  syncedLists: v.array(v.object({ file: text, name: text, tracks: v.array(text) })),
  tracks: v.array(track),
  journal: v.optional(v.object({ ...journalSchema.entries, arriving: v.array(arrival) })),
});

export function fromVersion1(old: v.InferOutput<typeof version1Schema>): Version2 {
  const { journal, settings } = old;
  const tracks = [...old.tracks, ...(journal?.arriving.map(({ track }) => track) ?? [])];
  const last = settings.sync?.library;
  const others = tracks.map(({ origin }) => origin?.library).filter((path) => path !== last);
  const libraries = [...new Set([...others, last])].flatMap((path) =>
    path === undefined ? [] : { id: idOf(path), path },
  );
  return {
    ...old,
    version: 2,
    libraries,
    syncedLists: old.syncedLists.flatMap(({ file, ...list }) => {
      const library = libraries.findLast(({ path }) => pathBelow(path, file));
      const playlist = library && pathBelow(library.path, file);
      return playlist ? { ...list, library: library.id, playlist } : [];
    }),
    tracks: old.tracks.map(migrated),
    journal: journal && {
      ...journal,
      arriving: journal.arriving.map((file) => ({ ...file, track: migrated(file.track) })),
    },
  };
}

function migrated(old: v.InferOutput<typeof track>): Version2['tracks'][number] {
  if (!old.origin) return old;
  const { library, ...origin } = old.origin;
  // The empty checksum stands for tags that the library's next sync accepts as they are.
  const owner = library === undefined ? { byHand: true } : { libraries: { [idOf(library)]: '' } };
  return { ...old, origin: { ...origin, ...owner, ...(!origin.part && { keepWhole: true }) } };
}

function idOf(path: string): string {
  return crc32(path).toString(36);
}
