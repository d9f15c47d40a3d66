import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { CradleError, toError, toFault } from '../../../shared/errors.ts';
import type { Backup } from '../../../shared/jobs.ts';
import { groupBy, listsOf } from '../../../shared/lists.ts';
import type { PlayerContents, Track } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import type { Capabilities } from '../../../shared/player-models.ts';
import { noTags } from '../../../shared/tags.ts';
import { cradleHome } from '../home.ts';
import { openVolume } from '../storage/disk.ts';
import { cradleFolder } from '../storage/durable.ts';
import { replaceHomeFile } from '../storage/new-file.ts';
import { trackSchema } from '../storage/state-schema.ts';
import { tolerate } from '../storage/system-error.ts';
import { decodeVersioned } from '../storage/versioned.ts';
import type { Entry } from '../storage/volume.ts';
import { driverOf } from './drivers.ts';
import { openPlayer, type OpenPlayer } from './open.ts';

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

/** The ids of a driver's `originals` begin so. */
export function isOriginal(id: string): boolean {
  return id.startsWith('original-');
}

export async function readBackup(opened: OpenPlayer, id: string): Promise<SavedIndex> {
  for (const identity of await identitiesOf(opened)) {
    if ((await idsOf(identity)).includes(Number(id))) return readFileOf(identity, Number(id));
  }
  throw new CradleError('not-found', 'This computer has no such index of the player.', {
    path: id,
  });
}

/** The whole ones, newest first, and then those that the player's driver has kept. */
export async function listBackups(path: string): Promise<Backup[]> {
  const opened = await openPlayer(await openVolume(path));
  const backups: Backup[] = [];
  for (const identity of await identitiesOf(opened)) {
    for (const id of await idsOf(identity)) {
      const saved = await readFileOf(identity, id).catch(() => undefined);
      if (!saved) continue;
      const savedAt = new Date(id).toISOString();
      backups.push({
        id: String(id),
        savedAt,
        tracks: saved.tracks.length,
        lists: saved.lists.length,
      });
    }
  }
  backups.sort((a, b) => Number(b.id) - Number(a.id));
  return [
    ...backups,
    ...((await driverOf(opened.model.id).driver.originals?.(opened.volume)) ?? []),
  ];
}

async function readFileOf(identity: string, id: number): Promise<SavedIndex> {
  const path = fileOf(identity, id);
  try {
    return decodeVersioned(await readFile(path), backupSchema, backupVersion);
  } catch (error) {
    throw toError(toFault(error, path));
  }
}

/** A player that has lost its state, and with it its identity, is known again by its files. */
async function identitiesOf({ volume, player, stored }: OpenPlayer): Promise<string[]> {
  const own = stored.state ? [stored.state.identity] : [];
  const isSetAside = ({ name }: Entry): boolean => /^damaged-.*state\.json$/.test(name);
  if (stored.state && !(await volume.list(cradleFolder)).some(isSetAside)) return own;
  const keyOf = ({ path, bytes }: Track): string => `${bytes} ${fold(path)}`;
  const files = new Set(player.contents.tracks.map(keyOf));
  const others = await readdir(folderOf('')).catch(tolerate(['ENOENT'], []));
  for (const identity of others.filter((one) => !own.includes(one))) {
    const [newest] = await idsOf(identity).catch(() => []);
    const { tracks = [] } =
      (newest && (await readFileOf(identity, newest).catch(() => undefined))) || {};
    if (2 * tracks.filter((track) => files.has(keyOf(track))).length > tracks.length)
      own.push(identity);
  }
  return own;
}
