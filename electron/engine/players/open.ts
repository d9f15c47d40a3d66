import { describeFault, type Fault } from '../../../shared/errors.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { Model } from '../../../shared/player-models.ts';
import { openVolume } from '../storage/disk.ts';
import { temporaryFiles } from '../storage/durable.ts';
import { hiddenBytes } from '../storage/hidden-folders.ts';
import { abandonedFiles, storedTracksOf } from '../storage/journal.ts';
import { readState, type StateFile } from '../storage/state.ts';
import type { Space, Volume } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import { spaceOf } from './demo-space.ts';
import { findPlayer, notAPlayer } from './drivers.ts';
import type { Player } from './player.ts';

export interface OpenPlayer {
  volume: Volume;
  model: Model;
  player: Player;
  stored: StateFile;
  space: Space;
  notices: string[];
  damage?: Fault;
  /** What an interrupted job left behind. None of it is a track. */
  leftovers: string[];
  leftoverBytes: number;
  unsettled: boolean;
}

/** Only reads. */
export async function openPlayer(volume: Volume, task: Task = {}): Promise<OpenPlayer> {
  const stored = await readState(volume);
  const { state, fault } = stored;
  const found = await findPlayer(volume, state);
  if (!found) throw notAPlayer(volume);
  const { driver, model } = found;
  const report = progressReporter(task);
  const player = await driver.open({
    volume,
    model,
    storedTracks: await storedTracksOf(volume, state),
    onProgress(progress) {
      task.signal?.throwIfAborted();
      report(progress);
    },
  });

  const isReplaceable = fault?.code === 'damaged';
  const damage = fault && !isReplaceable ? fault : player.damage;
  const remedy = 'No music is lost, but Cradle has forgotten ratings and where tracks came from.';
  const notices = isReplaceable ? [describeFault({ ...fault, remedy })] : [];
  // Without a sound index, a file that it does not list may still be somebody's only copy.
  const abandoned = damage ? [] : await abandonedFiles(volume, player.contents, state);
  const leftovers = [...(await temporaryFiles(volume)), ...abandoned];
  let leftoverBytes = 0;
  for (const path of leftovers) leftoverBytes += (await volume.sizeOf(path)) ?? 0;
  return {
    volume,
    model,
    player,
    stored,
    space: await spaceOf(volume, player.contents),
    notices: [...player.notices, ...notices],
    damage,
    leftovers,
    leftoverBytes,
    unsettled: !damage && (player.unsettled || leftovers.length > 0 || Boolean(state?.journal)),
  };
}

export async function viewPlayer(path: string, task?: Task): Promise<PlayerView> {
  const opened = await openPlayer(await openVolume(path), task);
  const { volume, model, player, stored, space, notices, damage, unsettled } = opened;
  return {
    path: volume.root,
    identity: stored.state?.identity,
    model,
    contents: player.contents,
    settings: stored.state?.settings ?? {},
    syncLibrary: stored.state?.libraries.at(-1)?.id,
    fill: stored.state?.fill?.albums,
    totalBytes: space.totalBytes,
    freeBytes: space.freeBytes,
    hiddenBytes: await hiddenBytes(volume, space.clusterBytes),
    notices,
    damage,
    unsettled,
  };
}
