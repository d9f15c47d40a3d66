import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { toFault } from '../../../shared/errors.ts';
import type { Tags } from '../../../shared/tags.ts';
import { cradleHome } from '../home.ts';
import { replaceHomeFile } from '../storage/new-file.ts';
import { isTags } from '../storage/stored-track.ts';
import { decodeVersioned } from '../storage/versioned.ts';

const version = 1;
/** Raised when Cradle learns to read more, so that the files it refused get another look. */
const abilities = 2;

/** Faults of a file's content, which last as long as the file is unchanged. */
export const lastingFaults = ['not-audio', 'protected', 'unsupported', 'damaged'] as const;

const [text, number] = [v.string(), v.number()];
const file = { path: text, stamp: text };
const entrySchema = v.union([
  v.object({ ...file, durationMs: number, tags: v.custom<Tags>(isTags) }),
  v.object({
    ...file,
    fault: v.object({ code: v.picklist(lastingFaults), message: text, remedy: v.optional(text) }),
  }),
]);
const cacheSchema = v.object({
  version: v.literal(version),
  abilities: v.optional(number),
  entries: v.array(entrySchema),
});

/** What was learnt from one file, by its path from the library's folder. */
export type CacheEntry = v.InferOutput<typeof entrySchema>;

export interface TagCache {
  entries: Map<string, CacheEntry>;
  save(entries: CacheEntry[]): Promise<void>;
}

/** The cache only saves time, so one that cannot be read or written is no failure. */
export async function openTagCache(folder: string): Promise<TagCache> {
  const name = createHash('sha256').update(folder).digest('hex').slice(0, 16);
  const path = join(cradleHome(), 'libraries', `${name}.json`);
  let isNewer = false;
  const known = await readFile(path)
    .then((bytes) => {
      const stored = decodeVersioned(bytes, cacheSchema, version);
      return stored.entries.filter((entry) => 'tags' in entry || stored.abilities === abilities);
    })
    .catch((error: unknown) => {
      isNewer = toFault(error).code === 'newer-version';
      return [];
    });
  return {
    entries: new Map(known.map((entry) => [entry.path, entry])),
    async save(entries) {
      if (isNewer) return;
      await replaceHomeFile(path, JSON.stringify({ version, abilities, entries })).catch(
        () => undefined,
      );
    },
  };
}
