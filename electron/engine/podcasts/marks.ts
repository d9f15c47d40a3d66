// Folders that the user has marked as podcasts, audiobooks or music, whatever their tags say.

import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as v from 'valibot';
import type { Fault } from '../../../shared/errors.ts';
import { fold } from '../../../shared/names.ts';
import { categories, type Category } from '../../../shared/tags.ts';
import { existsOnDisk, statOnDisk } from '../storage/disk-names.ts';
import { loadHomeFileNow, revisionOf, updateHomeFile } from '../storage/home-file.ts';
import type { HomeFile } from '../storage/home-file.ts';

const markSchema = v.object({
  /** Absolute, and through no link. */
  path: v.string(),
  category: v.picklist(categories),
  /** The folder's number and time of making, which stay the same when it is renamed. */
  stamp: v.optional(v.string()),
});
export type Mark = v.InferOutput<typeof markSchema>;

const file: HomeFile<{ marks: Mark[] }> = {
  name: 'library/marked-folders.json',
  kind: 'irreplaceable',
  holds: 'podcast and audiobook folders',
  keepsBackups: true,
  version: 1,
  schema: v.object({ marks: v.array(markSchema) }),
  empty: { marks: [] },
};

/** Differs after every change to the marks. */
export function marksRevision(): string {
  return revisionOf(file);
}

/** Each at the place where its folder is now. */
export function loadMarks(): { marks: Mark[]; faults: Fault[] } {
  const { value, faults } = loadHomeFileNow(file);
  return { marks: value.marks.map(followed), faults };
}

/** Without a category, the folders lose their marks. */
export async function markFolders(paths: string[], category?: Category): Promise<void> {
  const added = category ? paths.map((path) => ({ path, category, stamp: stampOf(path) })) : [];
  await updateHomeFile(file, ({ marks }) => ({
    marks: [...marks.map(followed).filter(({ path }) => !paths.includes(path)), ...added],
  }));
}

/**
 * Returns a function that finds the nearest marked folder above a file. `extra` marks count as if
 * they were stored. The mark of a folder that is gone passes to one that has its name and was made
 * at the same moment, as when its disk comes back under another letter.
 */
export function markFinder(extra: Mark[] = []): (path: string) => Mark | undefined {
  const marks = [...loadMarks().marks, ...extra];
  if (marks.length === 0) return () => undefined;
  const byPath = new Map(marks.map((mark) => [fold(mark.path), mark]));
  const lost = marks.filter(({ path }) => !existsOnDisk(path));
  const byName = new Map(lost.map((mark) => [fold(basename(mark.path)), mark]));
  const known = new Map<string, Mark | undefined>();
  function markAt(path: string): Mark | undefined {
    const namesake = byName.get(fold(basename(path)));
    const isMoved = namesake?.stamp && birthOf(namesake.stamp) === birthOf(stampOf(path));
    const own = byPath.get(fold(path)) ?? (isMoved ? namesake : undefined);
    const folder = dirname(path);
    if (own || folder === path) return own && { ...own, path };
    if (!known.has(folder)) known.set(folder, markAt(folder));
    return known.get(folder);
  }
  return markAt;
}

/** For `ReadOptions.markedAs`. */
export function markedCategories(extra?: Mark[]): (path: string) => Category | undefined {
  const markAt = markFinder(extra);
  return (path) => markAt(path)?.category;
}

/** A marked folder that was renamed is found among its former neighbours. */
function followed(mark: Mark): Mark {
  if (!mark.stamp || existsOnDisk(mark.path)) return mark;
  const parent = dirname(mark.path);
  try {
    const name = readdirSync(parent).find((name) => stampOf(join(parent, name)) === mark.stamp);
    return name ? { ...mark, path: join(parent, name) } : mark;
  } catch {
    return mark;
  }
}

function birthOf(stamp?: string): string | undefined {
  return stamp?.split(':')[1];
}

/** Undefined where the file system does not keep the time, since a number alone is used again. */
function stampOf(path: string): string | undefined {
  try {
    const { ino, birthtimeMs } = statOnDisk(path);
    return birthtimeMs ? `${ino}:${birthtimeMs}` : undefined;
  } catch {
    return undefined;
  }
}
