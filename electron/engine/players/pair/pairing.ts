// Makes a player and its memory card one player, and two again.

import { randomUUID } from 'node:crypto';
import { CradleError, toError } from '../../../../shared/errors.ts';
import { pathOnVolume, takesCard, volumeOf } from '../../../../shared/pair.ts';
import type { Model } from '../../../../shared/player-models.ts';
import { isInside } from '../../storage/containment.ts';
import { openVolume } from '../../storage/disk.ts';
import { setAside } from '../../storage/durable.ts';
import { withLock } from '../../storage/lock.ts';
import {
  findOther,
  joinVolumes,
  readPairing,
  wholePlayer,
  writePairing,
} from '../../storage/paired-volume.ts';
import { newState, readState, statePath, writeState } from '../../storage/state.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Task } from '../../task.ts';
import { findPlayer, notAPlayer } from '../drivers.ts';
import { withFileFacts } from '../file-facts.ts';
import { openPlayer, type OpenPlayer } from '../open.ts';
import { checkSetUp, setUpPlayer } from '../set-up.ts';

export interface Paired {
  player: string;
  /** Absent for a card that was forgotten while it was out. */
  card?: string;
  /** How many tracks the card holds. */
  tracks: number;
}

interface PairOptions {
  dryRun?: boolean;
}

/** Changes no music and no playlist. Pairing the same two again notes where they are now. */
export async function pairCard(
  playerPath: string,
  cardPath: string,
  { dryRun }: PairOptions = {},
  task: Task = {},
): Promise<Paired> {
  const [memory, card] = [await openVolume(playerPath), await openVolume(cardPath)];
  const model = await modelToPair(memory, card);
  const id = await pairingIdFor(memory, card);
  const isNew = !(await wholePlayer(card)).volume.parts;
  if (isNew) await checkSetUp(card, model.id);
  const volume = joinVolumes(memory, card);
  // Reading comes first, so that cancelling it leaves the two as they were.
  const preview = await openPlayer(volume, task);
  if (preview.damage) throw toError(preview.damage);
  const onCard = ({ path }: { path: string }): boolean => volumeOf(path) === 'card';
  const known = await withFileFacts(preview, preview.player.contents.tracks, onCard, task);
  const paired = { player: memory.root, card: card.root, tracks: known.filter(onCard).length };
  if (dryRun) return paired;

  // By itself, as in a card reader, the card is a player of the same model.
  if (isNew && (await findPlayer(card, (await readState(card)).state))?.model.id !== model.id) {
    await setUpPlayer(card.root, model.id, { folderSettings: model.folderSettings });
  }
  await withLock(volume, async () => {
    // Until the memory has its file too, the card is a player of its own.
    await writePairing(card, { id, role: 'card', otherPath: memory.root });
    await writePairing(memory, { id, role: 'memory', otherPath: card.root });
    await rememberCard(await openPlayer(volume));
  });
  return paired;
}

async function modelToPair(memory: Volume, card: Volume): Promise<Model> {
  const found = await findPlayer(memory, (await readState(memory)).state);
  if (!found) throw notAPlayer(memory);
  const { model } = found;
  const refusal = (message: string, { root }: Volume, remedy?: string): CradleError =>
    new CradleError('invalid', message, { path: root, remedy });
  if (!takesCard(model)) throw refusal(`The ${model.name} has no slot for a card.`, memory);
  if (isInside(memory.root, card.root) || isInside(card.root, memory.root)) {
    throw refusal('The card has to be a volume or a folder apart from the player.', card);
  }
  if ((await card.list('')).some(({ name }) => name.toLowerCase() === 'version.sdk')) {
    const remedy = 'Name the player first and its card second.';
    throw refusal('It is the memory of a player, not a card.', card, remedy);
  }
  return model;
}

/** Throws if one of the two belongs to a pair that pairing them would break. */
async function pairingIdFor(memory: Volume, card: Volume): Promise<string> {
  const [own, its] = [await readPairing(memory), await readPairing(card)];
  for (const { fault } of [own, its]) if (fault?.code === 'newer-version') throw toError(fault);
  const taken = (message: string, { root }: Volume): CradleError =>
    new CradleError('exists', message, { path: root, remedy: 'Forget that pairing first.' });
  if (own.pairing?.role === 'card') throw taken('It is the card of a player.', memory);
  if (its.pairing?.role === 'memory') throw taken('It is a player with a card of its own.', card);
  const isSame = own.pairing?.id === its.pairing?.id;
  if (own.pairing && !isSame && (its.pairing || !(await holdsRemembered(memory, card)))) {
    throw taken('This player is paired with another card.', memory);
  }
  const other = its.pairing && !own.pairing && (await findOther(card, its.pairing));
  if (other) throw taken('This card is paired with another player.', card);
  return (isSame && own.pairing?.id) || randomUUID();
}

/** A card that has lost Cradle's folder is known by the tracks that the memory remembers of it. */
async function holdsRemembered(memory: Volume, card: Volume): Promise<boolean> {
  const { tracks = [] } = (await readState(memory)).state ?? {};
  const remembered = tracks.filter(({ path }) => volumeOf(path) === 'card');
  let found = 0;
  for (const { path, bytes } of remembered) {
    if ((await card.sizeOf(pathOnVolume(path))) === bytes) found++;
  }
  return 2 * found >= remembered.length;
}

/** Once the card is out, its files can no longer be asked which tracks they are. */
async function rememberCard(opened: OpenPlayer): Promise<void> {
  const { volume, player, stored, model } = opened;
  const tracks = await withFileFacts(
    opened,
    player.contents.tracks,
    ({ volume }) => volume === 'card',
    {},
  );
  if (stored.fault && stored.bytes) await setAside(volume, statePath, stored.bytes);
  const state = stored.state ?? newState(model.id);
  await writeState(volume, stored, { ...state, tracks, driver: player.driverState() });
}

/** The card is a player of its own again. It keeps its tracks, their stars, and its playlists. */
export async function forgetCard(path: string, { dryRun }: PairOptions = {}): Promise<Paired> {
  const { volume, fault } = await wholePlayer(await openVolume(path));
  if (fault?.code === 'newer-version') throw toError(fault);
  const { memory = volume, card } = volume.parts ?? {};
  if (!volume.parts && !(await readPairing(volume)).pairing) {
    throw new CradleError('invalid', 'This player is not paired with a card.', { path });
  }
  const opened = await openPlayer(volume);
  if (opened.stored.fault?.code === 'newer-version') throw toError(opened.stored.fault);
  const { tracks } = opened.player.contents;
  const own = tracks.filter((track) => track.volume !== 'card');
  const forgotten = { player: memory.root, card: card?.root, tracks: tracks.length - own.length };
  if (dryRun) return forgotten;
  await withLock(volume, async () => {
    if (card) await rememberCard(await openPlayer(volume));
    await writePairing(memory);
    if (card) await writePairing(card);
    const stored = await readState(memory);
    if (!stored.state || stored.fault) return;
    const kept = stored.state.tracks.filter((track) => volumeOf(track.path) === 'memory');
    await writeState(memory, stored, { ...stored.state, tracks: kept, cardRevision: undefined });
  });
  return forgotten;
}

/** Where the card of the player at `path` is now. Undefined if it is out, or there is none. */
export async function cardOf(path: string): Promise<string | undefined> {
  return (await wholePlayer(await openVolume(path))).volume.parts?.card?.root;
}
