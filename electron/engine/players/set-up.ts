import { mkdir } from 'node:fs/promises';
import { CradleError, toError } from '../../../shared/errors.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { openVolume } from '../storage/disk.ts';
import { replaceFile, setAside } from '../storage/durable.ts';
import { withLock } from '../storage/lock.ts';
import { encodeState, newState, readState, statePath } from '../storage/state.ts';
import { driverOf, recognise } from './drivers.ts';
import type { SetUpOptions } from './player.ts';

/** Makes a folder or a volume a player of the given model, keeping all that is on it. */
export async function setUpPlayer(
  path: string,
  id: ModelId,
  options: SetUpOptions = {},
): Promise<string[]> {
  await mkdir(path, { recursive: true });
  const volume = await openVolume(path);
  const { driver, model } = driverOf(id);
  return withLock(volume, async () => {
    const { state, bytes, fault } = await readState(volume);
    if (fault && fault.code !== 'damaged') throw toError(fault);
    refuseOtherFamily(await recognise(volume, state), id, path);
    const { notices, tracks = [] } = await driver.setUp(volume, model, options);
    if (fault && bytes) await setAside(volume, statePath, bytes);
    if (state?.model !== id) {
      await replaceFile(
        volume,
        statePath,
        encodeState({ ...(state ?? { ...newState(id), tracks }), model: id }),
      );
    }
    return notices;
  });
}

export function refuseOtherFamily(found: ModelId | undefined, wanted: ModelId, path: string): void {
  const current = found && driverOf(found);
  if (current && current.driver !== driverOf(wanted).driver) {
    throw new CradleError('exists', `It is another player already: ${current.model.name}.`, {
      path,
    });
  }
}
