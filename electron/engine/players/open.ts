import { describeFault, type Fault } from '../../../shared/errors.ts';
import { bytesOf } from '../../../shared/lists.ts';
import type { PlayerView } from '../../../shared/model.ts';
import { pathOn, volumeOf, type VolumeName, type VolumeView } from '../../../shared/pair.ts';
import type { Model } from '../../../shared/player-models.ts';
import { openVolume } from '../storage/disk.ts';
import { temporaryFiles } from '../storage/durable.ts';
import { hiddenBytes } from '../storage/hidden-folders.ts';
import { abandonedFiles, storedTracksOf } from '../storage/journal.ts';
import { hasDeadLock } from '../storage/lock.ts';
import { wholePlayer } from '../storage/paired-volume.ts';
import { readState, type StateFile } from '../storage/state.ts';
import type { Space, Volume } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import { spaceOf } from './demo-space.ts';
import { findPlayer, notAPlayer } from './drivers.ts';
import type { Player } from './player.ts';

export interface OpenPlayer {
  /** On a paired player, the memory and the card together. */
  volume: Volume;
  model: Model;
  player: Player;
  stored: StateFile;
  /** On a paired player, that of the memory. */
  space: Space;
  /** That of a paired player's card, while it is in. */
  cardSpace?: Space;
  notices: string[];
  /** They are among the notices too. */
  pairFaults: Fault[];
  damage?: Fault;
  /** What an interrupted job left behind. None of it is a track. */
  leftovers: string[];
  /** What those in the memory take. */
  leftoverBytes: number;
  unsettled: boolean;
}

/** Opens the player that `given` is, or is the memory or the card of. Only reads. */
export async function openPlayer(given: Volume, task: Task = {}): Promise<OpenPlayer> {
  const { volume, fault: pairingFault } = await wholePlayer(given);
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
  const damage = fault && !isReplaceable ? fault : (player.damage ?? unknownCard(volume, stored));
  const remedy = 'No music is lost, but Cradle has forgotten ratings and where tracks came from.';
  const notices = isReplaceable ? [describeFault({ ...fault, remedy })] : [];
  // Without a sound index, a file that it does not list may still be somebody's only copy.
  const abandoned = damage ? [] : await abandonedFiles(volume, player.contents, state);
  const leftovers = [...(await temporaryFiles(volume)), ...abandoned];
  let leftoverBytes = 0;
  for (const path of leftovers.filter((path) => volumeOf(path) === 'memory')) {
    leftoverBytes += (await volume.sizeOf(path)) ?? 0;
  }
  const card = volume.parts?.card;
  const pairFaults = pairFaultsOf(stored, pairingFault);
  if (volume.parts && !card && !pairingFault) notices.push(cardOutNotice);
  const isUnsettled =
    player.unsettled ||
    leftovers.length > 0 ||
    Boolean(state?.journal) ||
    (await hasDeadLock(volume));
  return {
    volume,
    model,
    player,
    stored,
    space: await spaceOf(volume, player.contents),
    cardSpace: card && (await spaceOf(card, player.contents, 'card')),
    notices: [...player.notices, ...notices, ...pairFaults.map(describeFault)],
    pairFaults,
    damage,
    leftovers,
    leftoverBytes,
    unsettled: !damage && !player.readOnly && isUnsettled,
  };
}

/** A job would take the card for empty, and copy its music again. */
function unknownCard({ parts, root }: Volume, { state }: StateFile): Fault | undefined {
  if (!parts || parts.card || state) return undefined;
  const message = 'The card is out, and Cradle has lost its record of what the card holds.';
  return { code: 'not-found', path: root, message, remedy: 'Put the card in once, or unpair it.' };
}

const cardOutNotice =
  'The card is out. Its tracks stay listed, and Cradle neither removes them nor copies them again.';

function pairFaultsOf(stored: StateFile, pairingFault?: Fault): Fault[] {
  const about = ({ code, message }: Fault): string =>
    code === 'damaged' ? `This file of Cradle’s is damaged. ${message}` : message;
  if (pairingFault) {
    const remedy = 'Cradle takes the card to be out until you pair it again.';
    return [{ remedy, ...pairingFault, message: about(pairingFault) }];
  }
  const fault = stored.parts?.card.fault;
  if (fault?.code !== 'damaged') return [];
  const remedy = 'Nothing is lost, since the player’s memory holds a copy.';
  return [{ ...fault, message: about(fault), path: pathOn('card', fault.path ?? ''), remedy }];
}

export async function viewPlayer(path: string, task?: Task): Promise<PlayerView> {
  return viewOf(await openPlayer(await openVolume(path), task));
}

export async function viewOf(opened: OpenPlayer): Promise<PlayerView> {
  const { volume, model, player, stored, space, notices, damage, unsettled } = opened;
  const memory = await volumeViewOf('memory', volume, space);
  const volumes = volume.parts ? [memory, await cardViewOf(opened)] : [memory];
  const sumOf = (size: 'totalBytes' | 'freeBytes' | 'hiddenBytes'): number =>
    volumes.reduce((sum, one) => sum + one[size], 0);
  return {
    path: volume.root,
    identity: stored.state?.identity,
    model,
    contents: player.contents,
    settings: stored.state?.settings ?? {},
    syncLibrary: stored.state?.libraries.at(-1)?.id,
    fill: (stored.state?.choices ? stored.state.choices.at(-1)?.drawn : stored.state?.fill)?.albums,
    totalBytes: sumOf('totalBytes'),
    freeBytes: sumOf('freeBytes'),
    hiddenBytes: sumOf('hiddenBytes'),
    ...(volume.parts && { volumes }),
    notices,
    damage,
    readOnly: player.readOnly,
    unsettled,
  };
}

async function volumeViewOf(name: VolumeName, volume: Volume, space: Space): Promise<VolumeView> {
  const { totalBytes, freeBytes, clusterBytes } = space;
  const hidden = await hiddenBytes(volume, clusterBytes);
  return { name, path: volume.root, totalBytes, freeBytes, hiddenBytes: hidden };
}

async function cardViewOf({ volume, cardSpace, player }: OpenPlayer): Promise<VolumeView> {
  if (volume.parts?.card && cardSpace) return volumeViewOf('card', volume.parts.card, cardSpace);
  const totalBytes = bytesOf(player.contents.tracks.filter(({ isAway }) => isAway));
  return { name: 'card', totalBytes, freeBytes: 0, hiddenBytes: 0 };
}
