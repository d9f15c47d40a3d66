import { toFault } from '../../../shared/errors.ts';
import type { Change } from '../../../shared/jobs.ts';
import { bytesOf } from '../../../shared/lists.ts';
import type { PlayerContents, Track } from '../../../shared/model.ts';
import { fold, folderOf } from '../../../shared/names.ts';
import { changeOfRemoval, changeOfWrite } from '../players/changes.ts';
import { commitBytes } from '../players/commit-room.ts';
import { spaceOf } from '../players/demo-space.ts';
import type { OpenPlayer } from '../players/open.ts';
import { project, type Reached } from '../players/projection.ts';
import * as durable from '../storage/durable.ts';
import type { Lock } from '../storage/lock.ts';
import { encodeState, newState, statePath, type State } from '../storage/state.ts';
import type { Committed } from '../task.ts';
import type { Steps, Write } from '../types/job.ts';
import { finalState, type Ending } from './final-state.ts';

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
  private state: State;
  private stateBytes?: Uint8Array;

  constructor(
    private readonly opened: OpenPlayer,
    private readonly steps: Steps,
    private readonly lock: Lock,
    private readonly changes: Change[],
  ) {
    this.contents = opened.player.contents;
    const state = opened.stored.state ?? newState(opened.model.id);
    const unfinishedLists = [
      ...new Set([...(state.unfinishedLists ?? []), ...steps.playlistsUnderWay]),
    ];
    const { libraries = state.libraries } = steps.remember;
    // From the first commit on, tracks name the library that claims them.
    this.state = { ...state, unfinishedLists, libraries };
    this.unreported = steps.retags.map(changeOfWrite);
    this.stateBytes = opened.stored.bytes;
  }

  get identity(): string {
    return this.state.identity;
  }

  get committed(): Committed {
    const { player, space } = this.opened;
    const grownBytes = bytesOf(this.contents.tracks) - bytesOf(player.contents.tracks);
    const freeBytes = space.freeBytes - grownBytes;
    return { identity: this.identity, contents: this.contents, freeBytes, grownBytes };
  }

  /** Finishes what an interrupted job left, before its journal is replaced. */
  async finishInterruptedJob(): Promise<void> {
    const { volume, player, stored, leftovers, damage } = this.opened;
    // While its journal stands, a staged file is the proof that its track did not land.
    const proofs = new Set(this.state.journal?.arriving.map(({ temporary }) => temporary));
    const isOurs = (path: string): boolean => folderOf(path) === durable.cradleFolder;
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
    if (!this.opened.stored.state) await this.saveState(this.contents.tracks);
  }

  /** Whether the track that had this id before the job is still on the player. */
  holds(id: string): boolean {
    return !this.reached.gone.has(id);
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
    const removals = remove.flatMap((id) => (this.holds(id) && old.get(id)) || []);
    const replaced = staged.flatMap(({ track }) => old.get(track.id) ?? []);
    for (const { track } of staged) this.reached.landed.set(track.id, track);
    for (const { id } of removals) this.reached.gone.add(id);
    const next = project(player.contents, this.steps, this.reached, model.capabilities);

    const arriving = staged.map(({ temporary, track, checksum }) => ({
      temporary,
      track,
      checksum,
    }));
    const arrivingPaths = new Set(staged.map(({ track }) => fold(track.path)));
    const leaving = [...removals, ...replaced]
      .filter(({ path }) => !arrivingPaths.has(fold(path)))
      .map(({ id, path, bytes }) => ({ id, path, bytes }));
    const others = next.tracks.filter(({ path }) => !arrivingPaths.has(fold(path)));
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
    for (const change of this.unreported.splice(0)) this.changes.push(change);
    for (const { write, track } of staged)
      this.changes.push({ ...changeOfWrite(write), bytes: track.bytes });
    await this.delete(leaving.map(({ path }) => path));
    const removed = new Set(removals.map(({ id }) => id));
    for (const removal of this.steps.removals) {
      if (removed.has(removal.track.id)) this.changes.push(changeOfRemoval(removal));
    }
  }

  async finish(ending: Ending): Promise<void> {
    const { isFinished } = ending;
    const arrived = new Set([
      ...this.reached.landed.keys(),
      ...this.staged.map(({ track }) => track.id),
    ]);
    const due = this.steps.removals.filter(
      ({ successor }) => isFinished && (!successor || arrived.has(successor)),
    );
    this.reached.isFinished = isFinished;
    await this.commit(due.map(({ track }) => track.id));
    this.state = finalState(this.state, this.steps, this.contents.tracks, ending);
    await this.saveState(this.contents.tracks);
  }

  /** Records how full a finished sync has left the player. `unusedBytes` were for what failed. */
  async noteFull(unusedBytes: number): Promise<void> {
    const { roomBytes } = this.steps;
    if (roomBytes === undefined) return;
    const { freeBytes } = await spaceOf(this.opened.volume, this.contents);
    this.state = { ...this.state, full: { roomBytes: roomBytes + unusedBytes, freeBytes } };
    await this.saveState(this.contents.tracks);
  }

  /** A full player has no room for a new index, yet must let its owner delete tracks. */
  private async makingRoom(removals: Track[], write: () => Promise<void>): Promise<void> {
    try {
      await write();
    } catch (error) {
      const wasFull = this.opened.space.freeBytes < commitBytes(this.opened);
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
    const bytes = encodeState(state);
    if (this.stateBytes && Buffer.compare(bytes, this.stateBytes) === 0) return;
    await durable.replaceFile(this.opened.volume, statePath, bytes);
    this.stateBytes = bytes;
  }
}
