import * as v from 'valibot';
import { CradleError, toError } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { openVolume } from '../storage/disk.ts';
import { cradleFolder, removeFiles, replaceFile, setAside } from '../storage/durable.ts';
import { ensureFolder } from '../storage/folder.ts';
import { withLock } from '../storage/lock.ts';
import { readWhole } from '../storage/lookup.ts';
import { readPairing, wholePlayer } from '../storage/paired-volume.ts';
import { trackSchema } from '../storage/state-schema.ts';
import { newState, readState, statePath, writeState, type State } from '../storage/state.ts';
import { hasCode } from '../storage/system-error.ts';
import { decodeVersioned } from '../storage/versioned.ts';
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
    const keepsUnseen = model.capabilities.layout === 'opaque';
    if (kept && changesFirmware && keepsUnseen) await saveUnseen(volume, kept.tracks);
    if (kept !== state || state?.model !== id) {
      const next = { ...(kept ?? { ...newState(id), tracks }), model: id };
      await writeState(volume, stored, next);
    }
    if (changesFirmware && !keepsUnseen) await removeFiles(volume, [unseenPath]);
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
  const { tracks } = player.contents;
  const seen = new Set(tracks.map(({ path }) => fold(path)));
  const unseen: Track[] = [];
  for (const track of await readUnseen(volume)) {
    const isThere =
      !seen.has(fold(track.path)) && (await volume.sizeOf(track.path)) === track.bytes;
    if (isThere) unseen.push(track);
  }
  return { ...state, tracks: [...tracks, ...unseen], driver: player.driverState() };
}

/**
 * A firmware that lists only its own database does not see the other firmware's files, and Cradle's
 * state forgets them. Their stars and sources wait here until the owner switches back.
 */
const unseenPath = `${cradleFolder}/other-firmware.json`;
const unseenVersion = 1;
const unseenSchema = v.object({ version: v.literal(unseenVersion), tracks: v.array(trackSchema) });
const maxUnseenBytes = 128e6;

function saveUnseen(volume: Volume, tracks: State['tracks']): Promise<void> {
  const text = JSON.stringify({ version: unseenVersion, tracks });
  return replaceFile(volume, unseenPath, Buffer.from(text));
}

async function readUnseen(volume: Volume): Promise<Track[]> {
  if (!(await volume.sizeOf(unseenPath))) return [];
  try {
    const bytes = await readWhole(volume, unseenPath, maxUnseenBytes);
    return decodeVersioned(bytes, unseenSchema, unseenVersion).tracks;
  } catch (error) {
    if (hasCode(error, ['damaged'])) return [];
    throw error;
  }
}
