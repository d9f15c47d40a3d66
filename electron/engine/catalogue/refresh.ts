// Brings the reading of a library up to date, opening only the files that have changed.
import { naming } from '../../../shared/errors.ts';
import { datesAdded } from '../library/dates-added.ts';
import type { Task } from '../task.ts';
import type { LibraryCache } from './cache.ts';
import { recoverNewAlbums } from './code-pages.ts';
import { Listing } from './listing.ts';
import { FileReader, isConclusive, readContext, type ReadFile, type Reading } from './reading.ts';
import { Walker } from './walker.ts';

const firstPartialMs = 500;
/** So much of a reading is lost at most when Cradle is killed. */
const savingMs = 30_000;

/**
 * `last` is what `cache` holds, and is itself the result if nothing has changed. `onPartial` is
 * called now and then during a long reading. Throws if `root` itself cannot be listed.
 */
export async function refresh(
  root: string,
  cache: LibraryCache,
  last: Reading | undefined,
  task: Task,
  onPartial?: (soFar: Reading) => Promise<void>,
): Promise<Reading> {
  const listing = new Listing();
  await new Walker(listing, task).walk(root, '').catch(naming(root));
  const context = await readContext(listing, task, last?.context);
  const known = new Map<string, ReadFile>();
  for (const file of last?.files ?? []) known.set(file.id, file);
  const reader = new FileReader(listing, known);
  function soFar(): Reading {
    const { files } = reader;
    recoverNewAlbums(files);
    return { files, context };
  }

  const start = Date.now();
  let [partialAt, savingAt] = [start + firstPartialMs, start + savingMs];
  function afterEach(): Promise<void> | undefined {
    const now = Date.now();
    if (now > savingAt) {
      savingAt = now + savingMs;
      return cache.save(soFar());
    }
    if (!onPartial || now < partialAt) return undefined;
    // Ever more seldom, so that all of them together cost a few times the last.
    partialAt = now + Math.max(firstPartialMs, (now - start) / 2);
    return onPartial(soFar());
  }
  await reader.readAll(task, afterEach).catch(async (error: unknown) => {
    await cache.save(soFar());
    throw error;
  });

  const reading = soFar();
  const isKnown = last?.files.some(({ addedAt }) => addedAt !== undefined) ?? false;
  const wereDated = await giveDates(reading.files, isKnown);
  const isSame =
    !wereDated &&
    reading.files.length === known.size &&
    reading.files.every((file) => known.get(file.id) === file || !isConclusive(file)) &&
    JSON.stringify(context) === JSON.stringify(last?.context);
  if (!isSame) await cache.save(reading);
  return isSame && last && reading.files.every(isConclusive) ? last : reading;
}

/** Whether any file lacked its date. */
async function giveDates(files: ReadFile[], isKnownLibrary: boolean): Promise<boolean> {
  const undated = files.filter(({ addedAt, scan }) => addedAt === undefined && scan.tracks[0]);
  if (undated.length === 0) return false;
  const arrivals = undated.map(({ scan, modifiedAt, changedAt }) => {
    return { identity: scan.tracks[0]?.identity ?? '', modifiedAt, changedAt };
  });
  const dates = await datesAdded(arrivals, isKnownLibrary);
  undated.forEach((file, index) => (file.addedAt = dates[index]));
  return true;
}
