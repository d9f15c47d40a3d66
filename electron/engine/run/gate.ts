// The one gate that every deletion passes, whatever the plan says: a track may leave the player
// only if its source has just been read and has its audio, or once the bin holds it.

import { CradleError, describeFault, toFault } from '../../../shared/errors.ts';
import { groupBy, listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { baseName, legalName } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { pathOf } from '../audio/location.ts';
import { BinWriter, type BinRecord } from '../bin/bin.ts';
import { AudioProof } from '../bin/proof.ts';
import { locationOfSource } from '../bin/sources.ts';
import type { OpenPlayer } from '../players/open.ts';
import { streamOf } from '../storage/byte-source.ts';
import { homeFault } from '../storage/home-file.ts';
import type { Chunks } from '../storage/volume.ts';
import type { Task } from '../task.ts';
import type { Removal, Write } from '../types/job.ts';

const damageCodes = ['damaged', 'not-audio', 'protected', 'unsupported', 'limit'];

type Leaving = Pick<Removal, 'track' | 'reason' | 'source' | 'byUser' | 'skipsBin'>;

export class Gate {
  /** By track id: its entry in the bin, for each track that can be restored. */
  readonly entries = new Map<string, string>();
  /** The tracks that were to be removed and stay, each with why. */
  readonly kept = new Map<Track, string>();
  private readonly binned = new Set<string>();
  /** By track id: why it has to stay, or nothing if it has passed. */
  private readonly verdicts = new Map<string, string | undefined>();
  private readonly proof: AudioProof;
  private readonly bin = new BinWriter();
  private readonly places = once(() => {
    const { player, model } = this.opened;
    const entries = listsOf(player.contents, model.capabilities).flatMap(
      ({ name, tracks, isSmart }) => (isSmart ? [] : tracks.map((id, at) => ({ id, name, at }))),
    );
    return groupBy(entries, ({ id }) => id);
  });

  constructor(
    private readonly opened: OpenPlayer,
    private readonly identity: string,
    private readonly onNotice: (notice: string) => void,
    private readonly task: Task,
  ) {
    this.proof = new AudioProof(opened, task);
  }

  isInBin(id: string): boolean {
    return this.binned.has(id);
  }

  /** Bars these tracks from leaving in this job. */
  keep(ids: string[], because: string): void {
    for (const id of ids) this.verdicts.set(id, because);
  }

  /** Undefined if the track may go. Otherwise why it stays. Throws if the player cannot be read. */
  async refusalOf(leaving: Leaving, newChecksum?: string): Promise<string | undefined> {
    const { id } = leaving.track;
    if (!this.verdicts.has(id)) this.verdicts.set(id, await this.judge(leaving, newChecksum));
    const refusal = this.verdicts.get(id);
    if (refusal && newChecksum === undefined) this.kept.set(leaving.track, refusal);
    return refusal;
  }

  /** The same for the track that a write takes the place of. A rewrite keeps its audio. */
  refusalOfReplaced(write: Write, track: Track): Promise<string | undefined> {
    if (write.action === 'rewrite') return Promise.resolve(undefined);
    return this.refusalOf(
      { track, reason: `A new copy took its place. ${write.reason}` },
      write.track.origin.audioChecksum,
    );
  }

  private async judge(leaving: Leaving, newChecksum?: string): Promise<string | undefined> {
    const { track, byUser, skipsBin } = leaving;
    if (track.isAway) return 'it is on the card, which is out';
    if (track.bytes === 0 || track.fileMissing || skipsBin) return undefined;
    const source = leaving.source ?? locationOfSource(track);
    const checksum = (source ?? newChecksum) && (await this.proof.checksumOf(track));
    // The new copy has just been read from its source.
    if (checksum && checksum === newChecksum) return undefined;
    if (checksum && source && (await this.proof.isAt(source, checksum, track))) {
      // Without this record the deletion cannot be undone, but nothing is lost.
      const record = { ...this.recordOf(leaving), source: pathOf(source) };
      const entry = byUser && (await this.bin.add(record).catch(() => undefined));
      if (entry) this.entries.set(track.id, entry);
      return undefined;
    }

    let readError: unknown;
    try {
      this.entries.set(
        track.id,
        await this.addFile(this.recordOf(leaving), (error) => (readError = error)),
      );
      this.binned.add(track.id);
      return undefined;
    } catch (error) {
      if (error === readError) throw error;
      const fault = homeFault(error);
      const cause = describeFault({ ...fault, remedy: undefined });
      const hasNoRoom = fault.code === 'no-space' || fault.code === 'read-only';
      if (!byUser || !hasNoRoom)
        return `it is the only copy, and the bin cannot take it (${cause})`;
      this.onNotice(`“${track.title}” is deleted for good, as the bin cannot take it. ${cause}`);
      return undefined;
    }
  }

  /** As an export gives it, or else, if it is too damaged for that, byte for byte. */
  private async addFile(record: BinRecord, onReadError: (error: unknown) => void): Promise<string> {
    const { player, volume } = this.opened;
    const { track } = record;
    const { signal } = this.task;
    let isDamaged = false;
    async function* read(open: () => Chunks): AsyncGenerator<Uint8Array> {
      try {
        for await (const chunk of open()) {
          signal?.throwIfAborted();
          yield chunk;
        }
      } catch (error) {
        isDamaged = error instanceof CradleError && damageCodes.includes(toFault(error).code);
        onReadError(error);
        throw error;
      }
    }
    const { path, chunks } = player.exportOf(track);
    return this.bin
      .add(record, { name: baseName(path), chunks: read(() => chunks) })
      .catch((error: unknown) => {
        if (!isDamaged) throw error;
        const raw = read(() => streamOf(() => volume.open(track.path)));
        return this.bin.add(record, { name: legalName(baseName(track.path)), chunks: raw });
      });
  }

  private recordOf({ track, reason }: Leaving): BinRecord {
    return {
      removedAt: new Date().toISOString(),
      reason,
      player: { identity: this.identity, name: this.opened.model.name },
      track,
      lists: (this.places().get(track.id) ?? []).map(({ name, at }) => ({ name, at })),
    };
  }
}
