import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { CradleError, toError, toFault } from '../../../shared/errors.ts';
import type { Backup } from '../../../shared/jobs.ts';
import { groupBy, listsOf } from '../../../shared/lists.ts';
import type { PlayerContents } from '../../../shared/model.ts';
import type { Capabilities } from '../../../shared/player-models.ts';
import { noTags } from '../../../shared/tags.ts';
import { cradleHome } from '../home.ts';
import { openVolume } from '../storage/disk.ts';
import { replaceHomeFile } from '../storage/new-file.ts';
import { trackSchema } from '../storage/state-schema.ts';
import { readState } from '../storage/state.ts';
import { tolerate } from '../storage/system-error.ts';
import { decodeVersioned } from '../storage/versioned.ts';

const backupVersion = 1;
const backupSchema = v.object({
  version: v.literal(backupVersion),
  tracks: v.array(trackSchema),
  /** Of each track's source, or empty. */
  fingerprints: v.optional(v.array(v.string())),
  lists: v.array(v.object({ id: v.string(), name: v.string(), tracks: v.array(v.string()) })),
});
export type SavedIndex = v.InferOutput<typeof backupSchema>;

/** In a fixed order, so that equal indexes give equal text. */
const savedFields = [
  ...['version', 'tracks', 'lists', 'name', 'id', 'path', 'bytes', 'durationMs', 'category'],
  ...Object.keys(noTags),
  'fingerprints',
];

// A run of small edits must not push out the index from before it.
const keptNewest = 5;
const keptDays = 5;
const dayMs = 86_400_000;

function folderOf(identity: string): string {
  return join(cradleHome(), 'indexes', identity);
}

function fileOf(identity: string, id: number): string {
  return join(folderOf(identity), `${id}.v${backupVersion}.json`);
}

/** A backup's id is the time it was saved. Newest first; those of a newer Cradle are not ours. */
async function idsOf(identity: string): Promise<number[]> {
  const names = await readdir(folderOf(identity)).catch(tolerate(['ENOENT'], []));
  return names
    .filter((name) => name.endsWith(`.v${backupVersion}.json`))
    .map((name) => parseInt(name))
    .sort((a, b) => b - a);
}

/** Keeps what a player's index says on the computer, unless the newest backup says the same. */
export async function saveBackup(
  identity: string,
  contents: PlayerContents,
  capabilities: Capabilities,
): Promise<void> {
  const lists = listsOf(contents, capabilities);
  if (contents.tracks.length + lists.length === 0) return;
  const tracks = contents.tracks.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const fingerprints = tracks.map(({ origin }) => origin?.audioChecksum ?? '');
  const text = JSON.stringify({ version: backupVersion, tracks, lists, fingerprints }, savedFields);
  const older = await idsOf(identity);
  const [newest = 0] = older;
  if (newest && (await readFile(fileOf(identity, newest), 'utf8')) === text) return;
  const id = Math.max(Date.now(), newest + 1);
  await replaceHomeFile(fileOf(identity, id), text);

  const ids = [id, ...older];
  const days = [...groupBy(ids, (id) => Math.floor(id / dayMs)).values()].slice(0, keptDays);
  const kept = new Set([...ids.slice(0, keptNewest), ...days.map((day) => day.at(-1))]);
  for (const id of ids) if (!kept.has(id)) await rm(fileOf(identity, id), { force: true });
}

export async function readBackup(identity: string | undefined, id: string): Promise<SavedIndex> {
  if (!identity || !(await idsOf(identity)).includes(Number(id))) {
    throw new CradleError('not-found', 'This computer has no such index of the player.', {
      path: id,
    });
  }
  const path = fileOf(identity, Number(id));
  try {
    return decodeVersioned(await readFile(path), backupSchema, backupVersion);
  } catch (error) {
    throw toError(toFault(error, path));
  }
}

/** The whole ones, newest first. */
export async function listBackups(path: string): Promise<Backup[]> {
  const identity = (await readState(await openVolume(path))).state?.identity;
  const backups: Backup[] = [];
  for (const id of identity ? await idsOf(identity) : []) {
    const saved = await readBackup(identity, String(id)).catch(() => undefined);
    if (!saved) continue;
    const savedAt = new Date(id).toISOString();
    backups.push({
      id: String(id),
      savedAt,
      tracks: saved.tracks.length,
      lists: saved.lists.length,
    });
  }
  return backups;
}
