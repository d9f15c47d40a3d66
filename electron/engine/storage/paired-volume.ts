// A player's memory and its card as one volume, and the files by which the two know each other.

import { lstat, readdir } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import * as v from 'valibot';
import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import { pathOn, pathOnVolume, volumeNames, volumeOf } from '../../../shared/pair.ts';
import { openVolume } from './disk.ts';
import { readyDrives } from './drive-letters.ts';
import { cradleFolder, removeFiles, replaceFile } from './durable.ts';
import { readWhole } from './lookup.ts';
import { decodeVersioned } from './versioned.ts';
import type { Volume } from './volume.ts';

/** A file of its own, written once: a pulled cable can empty the state, which is written often. */
export const pairingPath = `${cradleFolder}/pair.json`;
const version = 1;
const maxPairingBytes = 1 << 17;

const pairingSchema = v.object({
  /** The same on both volumes. */
  id: v.string(),
  /** Which of the two this volume is. */
  role: v.picklist(volumeNames),
  /** Where the other one was mounted when they were paired. */
  otherPath: v.string(),
});
export type Pairing = v.InferOutput<typeof pairingSchema>;

/** With neither field, the volume is not paired. */
export async function readPairing(volume: Volume): Promise<{ pairing?: Pairing; fault?: Fault }> {
  try {
    if (!(await volume.sizeOf(pairingPath))) return {};
    const bytes = await readWhole(volume, pairingPath, maxPairingBytes);
    return { pairing: decodeVersioned(bytes, pairingSchema, version) };
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    return { fault: toFault(error, pairingPath) };
  }
}

export function writePairing(volume: Volume, pairing?: Pairing): Promise<void> {
  if (!pairing) return removeFiles(volume, [pairingPath]);
  return replaceFile(volume, pairingPath, Buffer.from(JSON.stringify({ version, ...pairing })));
}

/** The other volume of the pair, where it was or under another drive letter or mount point. */
export async function findOther(own: Volume, pairing: Pairing): Promise<Volume | undefined> {
  async function otherAt(path: string): Promise<Volume | undefined> {
    const volume = await openVolume(path);
    const other = (await readPairing(volume)).pairing;
    return other?.id === pairing.id && other.role !== pairing.role ? volume : undefined;
  }
  const usual = isLocal(pairing.otherPath)
    ? await otherAt(pairing.otherPath).catch(() => undefined)
    : undefined;
  for (const path of usual ? [] : await volumesBeside(own.root).catch(() => [])) {
    const found = await otherAt(path).catch(() => undefined);
    if (found) return found;
  }
  return usual;
}

/** The path comes from the volume, and must not send Windows to the network. */
function isLocal(path: string): boolean {
  return isAbsolute(path) && !/^[\\/]{2}/.test(path);
}

/** Why the volume at the card's usual place does not pass for it, if its file cannot be read. */
async function faultOfCard({ otherPath }: Pairing): Promise<Fault | undefined> {
  const card = isLocal(otherPath) ? await openVolume(otherPath).catch(() => undefined) : undefined;
  const fault = card && (await readPairing(card).catch(() => undefined))?.fault;
  return fault && { ...fault, path: pathOn('card', pairingPath) };
}

/** Each system mounts removable volumes in one place, such as `/Volumes` or `/media/name`. */
async function volumesBeside(root: string): Promise<string[]> {
  if (/^[a-z]:\\$/i.test(root)) return (await readyDrives()).map((drive) => `${drive}\\`);
  const parent = dirname(root);
  const deviceOf = async (path: string): Promise<number> => (await lstat(path)).dev;
  const parentDevice = await deviceOf(parent);
  if ((await deviceOf(root)) === parentDevice) return [];
  const mounted: string[] = [];
  for (const name of await readdir(parent)) {
    const path = join(parent, name);
    if ((await deviceOf(path).catch(() => parentDevice)) !== parentDevice) mounted.push(path);
  }
  return mounted;
}

/**
 * The whole player that `volume` belongs to. A card whose memory is not here, as in a card reader,
 * is a player of its own.
 */
export async function wholePlayer(volume: Volume): Promise<{ volume: Volume; fault?: Fault }> {
  if (volume.parts) return { volume };
  const { pairing, fault } = await readPairing(volume);
  // Without knowing its card, it is safest to take it to be out.
  if (fault) return { volume: joinVolumes(volume), fault };
  if (!pairing) return { volume };
  const other = await findOther(volume, pairing);
  if (pairing.role === 'memory') {
    return {
      volume: joinVolumes(volume, other),
      fault: other ? undefined : await faultOfCard(pairing),
    };
  }
  return { volume: other ? joinVolumes(other, volume) : volume };
}

export function cardIsOut(path?: string): CradleError {
  return new CradleError('not-found', 'It is on the card, which is out.', {
    path: path && pathOnVolume(path),
    remedy: 'Put the card in and try again.',
  });
}

/** The card lies at `cardFolder`, which no listing of the root names. `space` is the memory's. */
export function joinVolumes(memory: Volume, card?: Volume): Volume {
  const isOut = (path: string): boolean => !card && volumeOf(path) === 'card';
  function on(path: string): Volume {
    if (volumeOf(path) === 'memory') return memory;
    if (card) return card;
    throw cardIsOut(path);
  }
  return {
    root: memory.root,
    parts: { memory, card },
    space: () => memory.space(),
    list: async (path) => (isOut(path) ? [] : on(path).list(pathOnVolume(path))),
    sizeOf: async (path) => (isOut(path) ? undefined : on(path).sizeOf(pathOnVolume(path))),
    stampOf: async (path) => on(path).stampOf(pathOnVolume(path)),
    open: async (path) => on(path).open(pathOnVolume(path)),
    create: async (path, chunks) => on(path).create(pathOnVolume(path), chunks),
    patch: async (path, position, bytes) => on(path).patch(pathOnVolume(path), position, bytes),
    async rename(from, to) {
      if (on(from) !== on(to)) throw new Error(`${from} is on another volume than ${to}`);
      return on(to).rename(pathOnVolume(from), pathOnVolume(to));
    },
    remove: async (path) => on(path).remove(pathOnVolume(path)),
    makeFolder: async (path) => on(path).makeFolder(pathOnVolume(path)),
    removeFolder: async (path) => on(path).removeFolder(pathOnVolume(path)),
    flushFile: async (path) => on(path).flushFile(pathOnVolume(path)),
    flushFolder: async (path) => on(path).flushFolder(pathOnVolume(path)),
  };
}
