import { join } from 'node:path';
import pMap from 'p-map';
import { toFault } from '../../../shared/errors.ts';
import { emptyOutcome, type Change, type Outcome } from '../../../shared/jobs.ts';
import { changedSincePlan } from '../players/changes.ts';
import { revisionOf } from '../players/revision.ts';
import { unplugged } from '../storage/lock.ts';
import { flushNames, writeNewFile } from '../storage/new-file.ts';
import type { Chunks } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import type { ExportJob } from './plan.ts';

/** Lets tracks be read while others are being flushed. */
const parallelExports = 5;

/** It takes no lock, so that music comes off a read-only player too. */
export async function runExport(job: ExportJob, task: Task): Promise<Outcome> {
  const { folder, tracks, otherFiles, plan } = job;
  const { player, volume } = job.opened;
  const outcome = emptyOutcome(plan);
  if (plan.idle) return outcome;
  if ((await revisionOf(job.opened)) !== job.revision) throw changedSincePlan(job.opened);
  const report = progressReporter(task);
  const bytesTotal = tracks.reduce((sum, { track }) => sum + track.bytes, 0);
  let bytesDone = 0;
  async function* counted(chunks: Chunks): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      task.signal?.throwIfAborted();
      yield chunk;
      bytesDone = Math.min(bytesTotal, bytesDone + chunk.length);
      report({ bytesDone });
    }
  }

  const written: string[] = [];
  let stop: Pick<Outcome, 'status' | 'fault'> | undefined;
  async function exportOne(
    { track, path }: ExportJob['tracks'][number],
    done: number,
  ): Promise<Change[]> {
    if (stop) return [];
    report({ phase: 'copying', item: track.title, done, total: tracks.length, bytesTotal });
    try {
      // Flushed, because the next thing its owner does may be to delete the original.
      const chunks = counted(player.exportOf(track).chunks);
      const file = await writeNewFile(folder, path, chunks, { flush: true });
      written.push(path);
      return plan.changes.slice(done, done + 1).map((change) => ({ ...change, file }));
    } catch (error) {
      const fault = toFault(error, join(folder, path));
      const isGone = (await volume.list('').catch(() => [])).length === 0;
      if (task.signal?.aborted) stop = { status: 'cancelled' };
      else if (isGone) stop = { status: 'interrupted', fault: toFault(unplugged(volume)) };
      else if (fault.code === 'no-space') stop = { status: 'interrupted', fault };
      else outcome.skipped.push(fault);
      return [];
    }
  }

  outcome.changes = (await pMap(tracks, exportOne, { concurrency: parallelExports })).flat();
  for (const { path, chunks } of stop ? [] : otherFiles) {
    await writeNewFile(folder, path, chunks()).then(
      () => written.push(path),
      (error: unknown) => outcome.skipped.push(toFault(error, join(folder, path))),
    );
  }
  await flushNames(folder, written).catch((error: unknown) => {
    stop ??= { status: 'interrupted', fault: toFault(error, folder) };
  });
  return { ...outcome, ...stop };
}
