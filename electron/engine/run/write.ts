import { crc32 } from 'node:zlib';
import { toError, toFault, type Fault } from '../../../shared/errors.ts';
import { pathOf } from '../audio/location.ts';
import { cradleFolderFor, makeFolders, writeTemporary } from '../storage/durable.ts';
import { FlushQueue } from '../storage/flush-queue.ts';
import type { Chunks, Volume } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Job, Write } from '../types/job.ts';
import type { Committer, StagedWrite } from './committer.ts';
import { removalsAhead, roomFault, supersededBy } from './room.ts';
import { supply } from './supply.ts';

export interface Failure {
  write: Write;
  fault: Fault;
}

const minFirstBatch = 16;
const minCommitGapMs = 5000;
/** Commits may take about a twentieth of a run. */
const workPerCommit = 20;

/** Stages each of the job's writes, committing as it goes. What it leaves staged is whole. */
export async function writeTracks(
  job: Job,
  committer: Committer,
  onFailure: (failure: Failure) => void,
  task: Task,
): Promise<void> {
  const { volume, player } = job.opened;
  const { writes, deletesAsItGoes } = job.effects;
  if (writes.length === 0) return;
  await committer.saveFirstState();
  await makeFolders(volume, [...new Set(writes.map(({ track }) => cradleFolderFor(track.path)))]);
  task.onCommit?.(committer.committed);
  const report = progressReporter(task);
  const bytesTotal = writes.reduce((sum, { track }) => sum + track.bytes, 0);
  report({ phase: 'copying', total: writes.length, bytesTotal });
  const flushes = new FlushQueue<StagedWrite>(volume, (file) => committer.staged.push(file));
  let [done, bytesDone] = [0, 0];
  // The first tracks land early, unless rewriting a large index for them would cost too much.
  const firstBatch = Math.max(minFirstBatch, player.contents.tracks.length);
  let commitAt = performance.now() + minCommitGapMs;

  async function commit(remove: string[] = []): Promise<void> {
    await flushes.drain();
    const started = performance.now();
    await committer.commit(remove);
    task.onCommit?.(committer.committed);
    const now = performance.now();
    commitAt = now + Math.max(minCommitGapMs, workPerCommit * (now - started));
  }

  /** Its audio is ready, so whatever has to make room for it may go now. */
  async function stage(write: Write, chunks: Chunks): Promise<Fault | undefined> {
    const kept = await committer.keptBy(write);
    if (kept) return kept;
    const going = await committer.thatMayGo(removalsAhead(write, job.effects).map(({ id }) => id));
    const fault = deletesAsItGoes ? await roomFault(job.opened, write, going) : undefined;
    if (fault) return fault;
    committer.keepPlacesFor(write, going);
    if (going.length > 0) await commit(going.map(({ id }) => id));
    try {
      const written = await writeOne(volume, write, chunks, task.signal, (bytes) =>
        report({ bytesDone: bytesDone + Math.min(bytes, write.track.bytes) }),
      );
      if (!('temporary' in written)) return written;
      await flushes.add(written);
      return undefined;
    } catch (error) {
      // On a full disk, the tracks before this one can still land.
      await flushes.drain().catch(() => undefined);
      await committer.finish({ isFinished: false }).catch(() => undefined);
      throw error;
    }
  }

  const onConverting = (item: string): void => report({ phase: 'converting', item, done });
  for await (const supplied of supply(job, onConverting, task.signal)) {
    if (task.signal?.aborted) break;
    const { write } = supplied;
    report({ phase: 'copying', item: write.track.title, done });
    const fault = 'fault' in supplied ? supplied.fault : await stage(write, supplied.chunks);
    if (fault && !task.signal?.aborted) onFailure({ write, fault });
    done++;
    bytesDone += write.track.bytes;
    const superseded = deletesAsItGoes && !fault ? supersededBy(write) : undefined;
    const isDue = done === firstBatch || superseded || performance.now() > commitAt;
    if (isDue && done < writes.length) {
      await commit(superseded && superseded.id !== write.track.id ? [superseded.id] : []);
    }
  }
  await flushes.drain();
}

/** A file that cannot be read fails alone, with a fault. A player that cannot be written throws. */
async function writeOne(
  volume: Volume,
  write: Write,
  chunks: Chunks,
  signal: AbortSignal | undefined,
  onWritten: (bytes: number) => void,
): Promise<StagedWrite | Fault> {
  let bytes = 0;
  let checksum = write.action === 'add' ? undefined : 0;
  let readFault: Fault | undefined;
  async function* counted(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of chunks) {
        signal?.throwIfAborted();
        if (checksum !== undefined) checksum = crc32(chunk, checksum);
        yield chunk;
        onWritten((bytes += chunk.length));
      }
    } catch (error) {
      readFault = toFault(
        error,
        write.action === 'rewrite' ? write.from.path : pathOf(write.source.location),
      );
      throw toError(readFault);
    }
  }
  try {
    const temporary = await writeTemporary(volume, counted(), write.track.path);
    return { write, temporary, checksum, track: { ...write.track, bytes } };
  } catch (error) {
    if (!readFault) throw error;
    return readFault;
  }
}
