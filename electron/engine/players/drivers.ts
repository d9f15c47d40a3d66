import { CradleError } from '../../../shared/errors.ts';
import type { Model, ModelId } from '../../../shared/player-models.ts';
import { openVolume } from '../storage/disk.ts';
import { readState, type State } from '../storage/state.ts';
import type { Volume } from '../storage/volume.ts';
import { genericDriver } from './generic/driver.ts';
import { gminiDriver } from './gmini/driver.ts';
import { ipodDriver } from './ipod/driver.ts';
import { readModelMark } from './model-mark.ts';
import type { Driver } from './player.ts';
import { rockboxDriver } from './rockbox/driver.ts';
import { sansaDriver } from './sansa/driver.ts';
import { walkmanDriver } from './walkman/driver.ts';

/** Each is known by files that its maker's firmware keeps. */
const makersDrivers: Driver[] = [walkmanDriver, gminiDriver, sansaDriver, ipodDriver];
const drivers: Driver[] = [...makersDrivers, rockboxDriver, genericDriver];

/** These keep nothing of their own on a memory card, so one card can serve any of them. */
const cardDrivers: Driver[] = [sansaDriver, rockboxDriver, genericDriver];

export const models: Model[] = drivers.flatMap((driver) => driver.models);

export function driverOf(id: ModelId): { driver: Driver; model: Model } {
  for (const driver of drivers) {
    const model = driver.models.find((model) => model.id === id);
    if (model) return { driver, model };
  }
  throw new Error(`No driver serves ${id}`);
}

export interface Recognition {
  id: ModelId;
  /** The other models that its owner may say it is. */
  alternatives: ModelId[];
}

/** Throws for a player that Cradle must not write to. */
export async function recognise(volume: Volume, state?: State): Promise<Recognition | undefined> {
  return recogniseFiles(volume, state?.model ?? (await readModelMark(volume)));
}

/** The volume's files say which models it can be. `chosen` counts only if it is one of those. */
export async function recogniseFiles(
  volume: Volume,
  chosen?: ModelId,
): Promise<Recognition | undefined> {
  const root = await volume.list('');
  let makers: ModelId[] = [];
  for (const driver of makersDrivers) {
    if (makers.length === 0) makers = await driver.recognise(volume, root);
  }
  const rockbox = await rockboxDriver.recognise(volume, root);
  const described = await genericDriver.recognise(volume, root);
  const [likeliest] = [...rockbox.slice(0, 1), ...makers, ...described];

  let possible = makers.length > 0 ? [...rockbox.slice(0, 1), ...makers] : rockbox;
  if (possible.length === 0) {
    const driver = driverOf(likeliest ?? chosen ?? 'generic').driver;
    possible = idsOf(cardDrivers.includes(driver) ? cardDrivers : [driver]);
  }
  // Before Cradle knew iPods, one could be set up as any player that keeps ordinary files.
  const wasSetUp = makers.includes('ipod') && chosen && idsOf(cardDrivers).includes(chosen);
  if (wasSetUp) possible = [...possible, chosen];
  // "Generic" means only that nothing better was known, unless the volume says so too.
  const isOutranked = chosen === 'generic' && rockbox.length > 0 && described.length === 0;
  const id = chosen && possible.includes(chosen) && !isOutranked ? chosen : likeliest;
  return id && { id, alternatives: [...new Set(possible)].filter((other) => other !== id) };
}

function idsOf(drivers: Driver[]): ModelId[] {
  return drivers.flatMap(({ models }) => models.map(({ id }) => id));
}

/** The driver of the player on `volume`, and its model as the volume describes it. */
export async function findPlayer(
  volume: Volume,
  state?: State,
): Promise<{ driver: Driver; model: Model } | undefined> {
  const found = await recognise(volume, state);
  if (!found) return undefined;
  const { driver, model } = driverOf(found.id);
  const described = (await driver.describe?.(volume)) ?? model;
  return { driver, model: { ...described, alternatives: found.alternatives } };
}

export function notAPlayer(volume: Volume): CradleError {
  return new CradleError('not-a-player', 'Cradle finds no player here.', {
    path: volume.root,
    remedy: 'If it is a blank one, set it up first.',
    fix: 'set-up',
  });
}

/** The model of the player at `path`. Undefined for any other folder. */
export async function identify(path: string): Promise<ModelId | undefined> {
  const volume = await openVolume(path);
  return (await recognise(volume, (await readState(volume)).state))?.id;
}
