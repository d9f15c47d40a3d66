import { join } from 'node:path';
import { toFault } from '../../../shared/errors.ts';
import type { Outcome } from '../../../shared/jobs.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { OpenPlayer } from '../players/open.ts';
import { unplugged } from '../storage/lock.ts';
import { writeNewFile } from '../storage/new-file.ts';
import type { Chunks } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import { changeOf, type Steps } from './job.ts';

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

  for (const [done, { track, path }] of steps.exports.entries()) {
    report({ phase: 'copying', item: track.title, done, total: steps.exports.length, bytesTotal });
    try {
      // Flushed, because the next thing its owner does may be to delete the original.
      const file = await writeNewFile(folder, path, counted(player.exportOf(track).chunks), {
        flush: true,
      });
      outcome.changes.push({ ...changeOf('export', track), file });
    } catch (error) {
      if (task.signal?.aborted) return { ...outcome, status: 'cancelled' };
      const fault = toFault(error, join(folder, path));
      const isGone = (await volume.list('').catch(() => [])).length === 0;
      if (isGone) return { ...outcome, status: 'interrupted', fault: toFault(unplugged(volume)) };
      if (fault.code === 'no-space') return { ...outcome, status: 'interrupted', fault };
      outcome.skipped.push(fault);
    }
  }
  const { playlistFile } = steps;
  if (playlistFile) await writeNewFile(folder, playlistFile.name, [Buffer.from(playlistFile.text)]);
  return outcome;
}
