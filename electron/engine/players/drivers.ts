import { CradleError } from '../../../shared/errors.ts';
import type { Model, ModelId } from '../../../shared/player-models.ts';
import { openVolume } from '../storage/disk.ts';
import { readState, type State } from '../storage/state.ts';
import type { Volume } from '../storage/volume.ts';
import { clipDriver } from './clip/driver.ts';
import { gminiDriver } from './gmini/driver.ts';
import type { Driver } from './player.ts';
import { walkmanDriver } from './walkman/driver.ts';

const drivers: Driver[] = [walkmanDriver, gminiDriver, clipDriver];

export const models: Model[] = drivers.flatMap((driver) => driver.models);

export function driverOf(id: ModelId): { driver: Driver; model: Model } {
  for (const driver of drivers) {
    const model = driver.models.find((model) => model.id === id);
    if (model) return { driver, model };
  }
  throw new Error(`No driver serves ${id}`);
}

/** What is on the volume decides the family. Cradle's state knows what only the user could say. */
export async function recognise(volume: Volume, state?: State): Promise<ModelId | undefined> {
  const root = await volume.list('');
  for (const driver of drivers) {
    const found = await driver.recognise(volume, root);
    if (found) return driver.models.find(({ id }) => id === state?.model)?.id ?? found;
  }
  return state?.model;
}

/** The driver of the player on `volume`, and its model as the volume describes it. */
export async function findPlayer(
  volume: Volume,
  state?: State,
): Promise<{ driver: Driver; model: Model } | undefined> {
  const id = await recognise(volume, state);
  return id && driverOf(id);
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
  return recognise(volume, (await readState(volume)).state);
}
