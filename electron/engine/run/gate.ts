// The one gate that every deletion passes, whatever the plan says: a track may leave the player
// only if its source has just been read and has its audio, or once the bin holds it.

import { basename } from 'node:path';
import type { Span } from '../../../shared/audio-format.ts';
import { isOnlySimilar, isWrittenByCradle } from '../../../shared/claims.ts';
import { CradleError, describeFault, toFault } from '../../../shared/errors.ts';
import { groupBy, listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { baseName, legalName } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { examineAudio } from '../audio/examine.ts';
import { openLocation, pathOf, type AudioLocation } from '../audio/location.ts';
import { BinWriter, type BinRecord } from '../bin/bin.ts';
import { findSource } from '../bin/sources.ts';
import type { OpenPlayer } from '../players/open.ts';
import { streamOf, withSource } from '../storage/byte-source.ts';
import { homeFault } from '../storage/home-file.ts';
import { hasBrokenCopy } from '../storage/stored-tracks.ts';
import type { ByteSource, Chunks } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Removal, Write } from '../types/job.ts';

type Leaving = Pick<Removal, 'track' | 'reason' | 'source' | 'byUser' | 'skipsBin'>;

export class Gate {
  /** By track id: its entry in the bin, for each track that can be restored. */
  readonly entries = new Map<string, string>();
  /** The tracks that were to be removed and stay, each with why. */
  readonly kept = new Map<Track, string>();
  private readonly binned = new Set<string>();
  /** By track id: why it has to stay, or nothing if it has passed. */
  private readonly verdicts = new Map<string, string | undefined>();
  private readonly images = new Map<string, Promise<string | undefined>>();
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
  ) {}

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
    progressReporter(this.task)({ phase: 'reading', item: track.title });
    const checksum = await this.checksumOf(track);
    if (checksum && checksum === newChecksum) return undefined;
    const source = leaving.source ?? locationOf(track);
    const hasSource = checksum && source && (await this.holds(source, checksum));
    this.task.signal?.throwIfAborted();
    if (hasSource && !byUser) return undefined;

    const record = this.recordOf(leaving);
    let readError: unknown;
    try {
      const entry = hasSource
        ? await this.bin.add({ ...record, source: pathOf(source) })
        : await this.addFile(record, (error) => (readError = error));
      this.entries.set(track.id, entry);
      if (!hasSource) this.binned.add(track.id);
      return undefined;
    } catch (error) {
      if (error === readError) throw error;
      const cause = describeFault({ ...homeFault(error), remedy: undefined });
      if (!byUser) return `it is the only copy, and the bin cannot take it. ${cause}`.slice(0, -1);
      if (!hasSource)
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

  /** Of the audio that a source must have. Where Cradle has no record of it, the track is read. */
  private async checksumOf(track: Track): Promise<string | undefined> {
    const { origin } = track;
    if (!origin || isOnlySimilar(track)) return undefined;
    if (isWrittenByCradle(track) && !hasBrokenCopy(track) && origin.audioChecksum)
      return origin.audioChecksum;
    return origin.converted
      ? undefined
      : this.read(this.opened.player.openAudio(track), track.path);
  }

  private async holds(location: AudioLocation, checksum: string): Promise<boolean> {
    const [whole, stretch] = checksum.split('@');
    const path = pathOf(location);
    if (stretch === undefined)
      return checksum === (await this.read(openLocation(location), path, location.span));
    // An image is read once for all the tracks that were converted from it.
    if (!this.images.has(path)) this.images.set(path, this.read(openLocation(location), path));
    return whole === (await this.images.get(path));
  }

  private read(
    opening: Promise<ByteSource>,
    path: string,
    span?: Span,
  ): Promise<string | undefined> {
    return withSource(opening, (file) =>
      examineAudio(file, basename(path), this.task.signal, span),
    ).then(
      ({ fingerprint }) => fingerprint,
      () => undefined,
    );
  }
}

const damageCodes = ['damaged', 'not-audio', 'protected', 'unsupported', 'limit'];

/** The identity of a cue track or a chapter ends in its first and last sample. */
function locationOf({ origin }: Track): AudioLocation | undefined {
  const file = origin && findSource(origin);
  const [, start, end] = /@(\d+)-(\d*)$/.exec(origin?.identity ?? '') ?? [];
  const span = start ? { start: Number(start), end: end ? Number(end) : undefined } : undefined;
  return file && { path: file.path, entry: file.entry, span };
}
