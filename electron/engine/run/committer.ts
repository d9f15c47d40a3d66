import { toError, toFault, type Fault } from '../../../shared/errors.ts';
import type { Change, Outcome } from '../../../shared/jobs.ts';
import { bytesOf, listsOf } from '../../../shared/lists.ts';
import type { PlayerContents, Track } from '../../../shared/model.ts';
import { fold, folderOf } from '../../../shared/names.ts';
import { volumeNames } from '../../../shared/pair.ts';
import { pathOf } from '../audio/location.ts';
import { changeOfRemoval, changeOfWrite } from '../players/changes.ts';
import { commitBytes } from '../players/commit-room.ts';
import { spaceOf } from '../players/demo-space.ts';
import { goneTracks } from '../players/gone.ts';
import { factsOf, factsOfVolume } from '../players/facts.ts';
import type { OpenPlayer } from '../players/open.ts';
import { project, type Reached } from '../players/projection.ts';
import * as durable from '../storage/durable.ts';
import type { Lock } from '../storage/lock.ts';
import { newState, statePath, writeState, type State, type StateFile } from '../storage/state.ts';
import { vacancyOf } from '../storage/vacancies.ts';
import type { Committed, Task } from '../task.ts';
import type { Planned, Removal, Write } from '../types/job.ts';
import { finalState, type Ending } from './final-state.ts';
import { Gate } from './gate.ts';
import { supersededBy } from './room.ts';

/** A write whose file is whole and flushed under a temporary name. */
export interface StagedWrite {
  write: Write;
  /** As it really came out. */
  track: Track;
  temporary: string;
  checksum?: number;
}

/** Moves a player from one whole library to the next: journal, audio, index, and deletions last. */
export class Committer {
  /** What the player's index says now. */
  contents: PlayerContents;
  readonly staged: StagedWrite[] = [];
  private readonly reached: Reached = { landed: new Map(), gone: new Set(), isFinished: false };
  private readonly unreported: Change[];
  readonly gate: Gate;
  private readonly removals: Map<string, Removal>;
  private state: State;
  private stored: StateFile;

  constructor(
    private readonly opened: OpenPlayer,
    private readonly planned: Planned,
    private readonly lock: Lock,
    private readonly outcome: Outcome,
    task: Task,
  ) {
    this.contents = opened.player.contents;
    const state = opened.stored.state ?? newState(opened.model.id);
    const unfinishedLists = [
      ...new Set([...(state.unfinishedLists ?? []), ...planned.state.playlistsUnderWay]),
    ];
    const { libraries = state.libraries } = planned.state.remember;
    const deleted = planned.effects.removals.flatMap(({ track, byUser }) => (byUser ? track : []));
    const gone = goneTracks(state, this.contents.tracks, deleted);
    // From the first commit on, tracks name the library that claims them.
    this.state = { ...state, unfinishedLists, libraries, gone: gone.length > 0 ? gone : undefined };
    this.unreported = planned.effects.retags.map(changeOfWrite);
    this.removals = new Map(planned.effects.removals.map((removal) => [removal.track.id, removal]));
    this.gate = new Gate(opened, state.identity, (notice) => outcome.notices.push(notice), task);
    this.stored = opened.stored;
  }

  get identity(): string {
    return this.state.identity;
  }

  get committed(): Committed {
    const { player, space, cardSpace } = this.opened;
    const grownBytes = bytesOf(this.contents.tracks) - bytesOf(player.contents.tracks);
    const freeBytes = space.freeBytes + (cardSpace?.freeBytes ?? 0) - grownBytes;
    return { identity: this.identity, contents: this.contents, freeBytes, grownBytes };
  }

  /** Finishes what an interrupted job left, before its journal is replaced. */
  async finishInterruptedJob(): Promise<void> {
    const { volume, player, stored, leftovers, damage } = this.opened;
    // While its journal stands, a staged file is the proof that its track did not land.
    const proofs = new Set(this.state.journal?.arriving.map(({ temporary }) => temporary));
    const isOurs = (path: string): boolean => folderOf(path) === durable.cradleFolderFor(path);
    await durable.removeFiles(
      volume,
      leftovers.filter((path) => isOurs(path) && !proofs.has(path)),
    );
    if (stored.fault && stored.bytes) await durable.setAside(volume, statePath, stored.bytes);
    if (this.state.journal && !damage) {
      await player.commit(this.contents);
      await this.delete(leftovers.filter((path) => !isOurs(path)));
      await this.saveState(this.contents.tracks);
    }
    await durable.removeFiles(
      volume,
      leftovers.filter((path) => proofs.has(path)),
    );
  }

  /** Gives a player its identity ahead of a first long job, which may then be resumed on it. */
  async saveFirstState(): Promise<void> {
    if (!this.stored.state || !this.stored.bytes) await this.saveState(this.contents.tracks);
  }

  /** Whether the track that had this id before the job is still on the player. */
  holds(id: string): boolean {
    return !this.reached.gone.has(id);
  }

  /** Passes the track that `write` replaces through the gate. A fault if it has to stay. */
  async keptBy(write: Write): Promise<Fault | undefined> {
    const old = write.from;
    const refusal = old && this.holds(old.id) && (await this.gate.refusalOfReplaced(write, old));
    if (!refusal || write.action === 'rewrite') return undefined;
    const message = `It does not replace “${old.title}”, as that track has to stay: ${refusal}.`;
    return { code: 'no-space', message, path: pathOf(write.source.location) };
  }

  /** Those of these tracks that are still there and pass the gate. */
  async thatMayGo(ids: string[]): Promise<Track[]> {
    const passed: Track[] = [];
    const held = new Map(
      ids.length > 0 ? this.contents.tracks.map((track) => [track.id, track]) : [],
    );
    for (const id of ids) {
      const track = this.holds(id) && held.get(id);
      if (!track) continue;
      const leaving = this.removals.get(id) ?? { track, reason: 'A new copy takes its place.' };
      if (!(await this.gate.refusalOf(leaving))) passed.push(track);
    }
    return passed;
  }

  /** If the track that `write` replaces is among those `going` ahead of it, notes its places in the lists. */
  keepPlacesFor(write: Write, going: Track[]): void {
    const { player, model } = this.opened;
    const old = going.find(({ id }) => id === supersededBy(write)?.id);
    const vacancy =
      old && vacancyOf(old.id, write.track, listsOf(player.contents, model.capabilities));
    if (vacancy)
      this.state = { ...this.state, vacancies: [...(this.state.vacancies ?? []), vacancy] };
  }

  /** Takes the tracks and lists that a repair has found, in place of the plan's. */
  useRepaired(repaired: Reached['repaired']): void {
    this.reached.repaired = repaired;
  }

  /** Lands the staged files, and takes out the tracks that `remove` names. */
  async commit(remove: string[] = []): Promise<void> {
    const { volume, player, model } = this.opened;
    await this.lock.verify();
    const staged = this.staged.splice(0);
    const old = new Map(this.contents.tracks.map((track) => [track.id, track]));
    const removals = await this.thatMayGo(remove);
    for (const { write } of staged) {
      const fault = await this.keptBy(write);
      if (fault) throw toError(fault);
    }
    const replaced = staged.flatMap(({ track }) => old.get(track.id) ?? []);
    for (const { track } of staged) this.reached.landed.set(track.id, track);
    for (const { id } of removals) this.reached.gone.add(id);
    const next = project(player.contents, this.planned, this.reached, model.capabilities);

    const arriving = staged.map(({ temporary, track, checksum }) => ({
      temporary,
      track,
      checksum,
    }));
    const arrivingPaths = new Set(staged.map(({ track }) => fold(track.path)));
    const leaving = [...removals, ...replaced]
      .filter(({ path }) => !arrivingPaths.has(fold(path)))
      .map(({ id, path, bytes }) => ({ id, path, bytes }));
    // Until the index has a track's new tags, the state must not say that the track is up to date.
    const unindexed = new Set(this.unreported.map(({ track }) => track));
    const others = next.tracks
      .filter(({ path }) => !arrivingPaths.has(fold(path)))
      .map((track) => (unindexed.has(track.id) && old.get(track.id)) || track);
    const journal = arriving.length + leaving.length > 0 ? { arriving, leaving } : undefined;

    await this.makingRoom(removals, () =>
      this.saveState([...others, ...replaced, ...removals], journal),
    );
    const files = staged.map(({ temporary, track }) => ({ temporary, path: track.path }));
    await durable.makeFolders(
      volume,
      files.map(({ path }) => folderOf(path)),
    );
    await durable.promote(volume, files);
    await this.makingRoom(removals, () => player.commit(next));
    this.contents = next;
    const { changes } = this.outcome;
    const toBin = ({ id }: Track): true | undefined => this.gate.isInBin(id) || undefined;
    for (const change of this.unreported.splice(0)) changes.push(change);
    for (const { write, track } of staged) {
      changes.push({ ...changeOfWrite(write), bytes: track.bytes, toBin: toBin(track) });
    }
    await this.delete(leaving.map(({ path }) => path));
    for (const track of removals) {
      const removal = this.removals.get(track.id);
      if (removal) changes.push({ ...changeOfRemoval(removal), toBin: toBin(track) });
    }
  }

  async finish(ending: Ending): Promise<void> {
    const arrived = new Set([
      ...this.reached.landed.keys(),
      ...this.staged.map(({ track }) => track.id),
    ]);
    const due = this.planned.effects.removals.filter(
      ({ successor }) => ending.isFinished && (!successor || arrived.has(successor)),
    );
    const going = await this.thatMayGo(due.map(({ track }) => track.id)).catch((error: unknown) => {
      // Cancelled while the bin was being filled: what has been copied still lands.
      if (toFault(error).code !== 'cancelled') throw error;
      this.outcome.status = 'cancelled';
      return undefined;
    });
    const isFinished = ending.isFinished && going !== undefined;
    this.reached.isFinished = isFinished;
    await this.commit((going ?? []).map(({ id }) => id));
    this.state = finalState(this.state, this.planned.state, this.contents.tracks, {
      ...ending,
      isFinished,
    });
    await this.saveState(this.contents.tracks);
  }

  /** Records how full a finished sync has left the player. `unusedBytes` were for what failed. */
  async noteFull(unusedBytes: number): Promise<void> {
    const { roomBytes } = this.planned.state;
    if (roomBytes === undefined) return;
    const { volume } = this.opened;
    let { freeBytes } = await spaceOf(volume, this.contents);
    if (volume.parts?.card)
      freeBytes += (await spaceOf(volume.parts.card, this.contents, 'card')).freeBytes;
    this.state = { ...this.state, full: { roomBytes: roomBytes + unusedBytes, freeBytes } };
    await this.saveState(this.contents.tracks);
  }

  /** A full player has no room for a new index, yet must let its owner delete tracks. */
  private async makingRoom(removals: Track[], write: () => Promise<void>): Promise<void> {
    try {
      await write();
    } catch (error) {
      const volumes = volumeNames.map((name) => factsOfVolume(factsOf(this.opened), name));
      const wasFull = volumes.some((facts) => facts.space.freeBytes < commitBytes(facts));
      if (toFault(error).code !== 'no-space' || !wasFull || removals.length === 0) throw error;
      await this.delete(removals.map(({ path }) => path));
      await write();
    }
  }

  private async delete(paths: string[]): Promise<void> {
    await durable.removeFiles(this.opened.volume, paths);
    await this.opened.player.pruneFolders(paths);
  }

  private async saveState(tracks: Track[], journal?: State['journal']): Promise<void> {
    const state = { ...this.state, driver: this.opened.player.driverState(), tracks, journal };
    this.stored = await writeState(this.opened.volume, this.stored, state);
  }
}
