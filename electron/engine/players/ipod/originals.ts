// Copies, on the computer, of an iPod's iTunes folder as another program left it.

import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { CradleError, naming, toError } from '../../../../shared/errors.ts';
import { decodeHeader } from '../../../../shared/formats/ipod/database.ts';
import type { Backup } from '../../../../shared/jobs.ts';
import { baseName, fold } from '../../../../shared/names.ts';
import { cradleHome } from '../../home.ts';
import { streamOf } from '../../storage/byte-source.ts';
import { homeFault, loadHomeFile, updateHomeFile, type HomeFile } from '../../storage/home-file.ts';
import { replaceHomeFile } from '../../storage/new-file.ts';
import type { Volume } from '../../storage/volume.ts';
import { shownLists } from './contents.ts';
import { digestOf, type DatabaseFile } from './database-file.ts';
import { Files, paths } from './device.ts';
import { isFeedbackFile } from './feedback.ts';

const copiesSchema = v.object({
  /** The oldest first. Each lies in a folder that is named by the digest of its database. */
  copies: v.array(
    v.object({
      digest: v.pipe(v.string(), v.regex(/^[0-9a-f]{40}$/)),
      savedAt: v.string(),
      tracks: v.number(),
      lists: v.number(),
    }),
  ),
});

/** Besides the very first, which is kept for good. */
const keptNewest = 3;
const databaseName = baseName(paths.database);

function copiesFile(databaseId: string): HomeFile<v.InferOutput<typeof copiesSchema>> {
  return {
    name: `ipods/${databaseId}/copies.json`,
    kind: 'irreplaceable',
    holds: 'saved iPod databases',
    version: 1,
    schema: copiesSchema,
    empty: { copies: [] },
  };
}

function folderOf(databaseId: string, digest: string): string {
  return join(cradleHome(), 'ipods', databaseId, digest);
}

function backupIdOf(digest: string): string {
  return `original-${digest.slice(0, 8)}`;
}

/** Newest first. */
export async function listOriginals(databaseId: string): Promise<Backup[]> {
  const { copies } = (await loadHomeFile(copiesFile(databaseId))).value;
  return copies
    .map(({ digest, ...facts }): Backup => ({ id: backupIdOf(digest), ...facts, original: true }))
    .reverse();
}

/** Throws if the computer cannot keep the copy, so that the iPod is not written to without one. */
export async function saveOriginal(volume: Volume, file: DatabaseFile): Promise<void> {
  const { bytes, digest, database } = file;
  const { id } = decodeHeader(bytes);
  const { copies } = (await loadHomeFile(copiesFile(id))).value;
  if (copies.some((copy) => copy.digest === digest)) return;
  const failInHome = (error: unknown): never => {
    throw toError(homeFault(error));
  };
  await replaceHomeFile(join(folderOf(id, digest), databaseName), bytes).catch(failInHome);
  for (const path of await new Files(volume).inside(paths.itunes, 'file')) {
    if (fold(path) === fold(paths.database)) continue;
    const chunks = streamOf(() => volume.open(path));
    await replaceHomeFile(join(folderOf(id, digest), baseName(path)), chunks).catch(failInHome);
  }
  const lists = shownLists(database);
  const savedAt = new Date().toISOString();
  const copy = { digest, savedAt, tracks: database.tracks.length, lists: lists.length };
  const outdated = copies.slice(1, 1 - keptNewest).map((old) => old.digest);
  await updateHomeFile(copiesFile(id), ({ copies }) => ({
    copies: [...copies.filter((old) => !outdated.includes(old.digest)), copy],
  }));
  for (const old of outdated) await rm(folderOf(id, old), { recursive: true, force: true });
}

export interface Original {
  savedAt: string;
  tracks: number;
  database: Uint8Array;
  /** The plays and On-The-Go lists that were waiting, by the names of their files. */
  feedback: Map<string, Uint8Array>;
}

export async function readOriginal(databaseId: string, backupId: string): Promise<Original> {
  const { copies } = (await loadHomeFile(copiesFile(databaseId))).value;
  const copy = copies.find(({ digest }) => backupIdOf(digest) === backupId);
  if (!copy) {
    const message = 'This computer has no such database of this iPod.';
    throw new CradleError('not-found', message, { path: backupId });
  }
  const folder = folderOf(databaseId, copy.digest);
  const path = join(folder, databaseName);
  const database = await readFile(path).catch(naming(path));
  if (digestOf(database) !== copy.digest) {
    throw new CradleError('damaged', 'It has changed since Cradle saved it.', { path });
  }
  const feedback = new Map<string, Uint8Array>();
  for (const name of (await readdir(folder)).filter(isFeedbackFile)) {
    feedback.set(name, await readFile(join(folder, name)));
  }
  return { ...copy, database, feedback };
}
