import { CradleError, toError } from '../../../shared/errors.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { openVolume } from '../storage/disk.ts';
import { setAside } from '../storage/durable.ts';
import { ensureFolder } from '../storage/folder.ts';
import { withLock } from '../storage/lock.ts';
import { readPairing, wholePlayer } from '../storage/paired-volume.ts';
import { newState, readState, statePath, writeState, type State } from '../storage/state.ts';
import type { Volume } from '../storage/volume.ts';
import { driverOf, recognise, recogniseFiles } from './drivers.ts';
import { writeModelMark } from './model-mark.ts';
import { openPlayer } from './open.ts';
import type { SetUpOptions } from './player.ts';

/**
 * Makes a folder or a volume a player of the given model, keeping all that is on it. A player is
 * switched to one of its alternatives, and the next job writes its stars and playlists for that.
 */
export async function setUpPlayer(
  path: string,
  id: ModelId,
  options: SetUpOptions = {},
): Promise<string[]> {
  const { driver, model } = driverOf(id);
  if (options.folderSettings && !model.folderSettings) {
    throw new CradleError('invalid', 'Only a generic player’s folders and formats can be set.');
  }
  await ensureFolder(path);
  const volume = await openVolume(path);
  // Taking the lock makes Cradle's folder, which a volume that is refused must not get.
  await checkSetUp(volume, id);
  return withLock(volume, async () => {
    const stored = await readState(volume);
    const { state, bytes, fault } = stored;
    if (fault && fault.code !== 'damaged') throw toError(fault);
    const current = await recognise(volume, state);
    const changesFirmware = current && driverOf(current.id).driver !== driver;
    const kept = state && changesFirmware ? await withLatestRatings(volume, state) : state;
    const { notices, tracks = [] } = await driver.setUp(volume, model, options);
    if (fault && bytes) await setAside(volume, statePath, bytes);
    if (kept !== state || state?.model !== id) {
      const next = { ...(kept ?? { ...newState(id), tracks }), model: id };
      await writeState(volume, stored, next);
    }
    await writeModelMark(volume, (await recogniseFiles(volume))?.id === id ? undefined : id);
    return notices;
  });
}

/** Throws if the volume is a player that cannot be the model `wanted`. Only reads. */
export async function checkSetUp(volume: Volume, wanted: ModelId): Promise<void> {
  const isCard = (await readPairing(volume)).pairing?.role === 'card';
  if (isCard && (await wholePlayer(volume)).volume.parts) {
    const about = { path: volume.root, remedy: 'Set up the player instead.' };
    throw new CradleError('exists', 'It is the card of a player.', about);
  }
  const found = await recognise(volume, (await readState(volume)).state);
  if (!found || found.id === wanted || found.alternatives.includes(wanted)) return;
  const message = `It is another player already: ${driverOf(found.id).model.name}.`;
  throw new CradleError('exists', message, { path: volume.root });
}

/** The firmware that is being left may hold stars that Cradle has not stored yet. */
async function withLatestRatings(volume: Volume, state: State): Promise<State> {
  const { player } = await openPlayer(volume);
  return { ...state, tracks: player.contents.tracks, driver: player.driverState() };
}
