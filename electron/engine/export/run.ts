import { join } from 'node:path';
import pMap from 'p-map';
import { toFault } from '../../../shared/errors.ts';
import type { Change, Outcome } from '../../../shared/jobs.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { OpenPlayer } from '../players/open.ts';
import { unplugged } from '../storage/lock.ts';
import { flushNames, writeNewFile } from '../storage/new-file.ts';
import type { Chunks } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import { changeOf } from '../players/changes.ts';
import type { Export, Steps } from '../types/job.ts';

/** Lets tracks be read while others are being flushed. */
const parallelExports = 5;

export async function runExport(
  { player, volume }: OpenPlayer,
  request: RequestOf<'export' | 'export-list'>,
  steps: Steps,
  outcome: Outcome,
  task: Task,
): Promise<Outcome> {
  const { folder } = request;
  const report = progressReporter(task);
  const bytesTotal = steps.exports.reduce((sum, { track }) => sum + track.bytes, 0);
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
  async function exportOne({ track, path }: Export, done: number): Promise<Change[]> {
    if (stop) return [];
    report({ phase: 'copying', item: track.title, done, total: steps.exports.length, bytesTotal });
    try {
      // Flushed, because the next thing its owner does may be to delete the original.
      const chunks = counted(player.exportOf(track).chunks);
      const file = await writeNewFile(folder, path, chunks, { flush: true });
      written.push(path);
      return [changeOf('export', track, { file })];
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

  outcome.changes = (await pMap(steps.exports, exportOne, { concurrency: parallelExports })).flat();
  await flushNames(folder, written).catch((error: unknown) => {
    stop ??= { status: 'interrupted', fault: toFault(error, folder) };
  });
  if (stop) return { ...outcome, ...stop };
  const { playlistFile } = steps;
  if (playlistFile) await writeNewFile(folder, playlistFile.name, [Buffer.from(playlistFile.text)]);
  return outcome;
}
