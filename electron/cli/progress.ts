import { fractionOf } from '../../shared/job-words.ts';
import type { Progress } from '../../shared/jobs.ts';
import { cutText } from '../../shared/names.ts';
import { formatBytes } from '../../shared/units.ts';
import type { Task } from '../engine/task.ts';
import { printable, showsProgress } from './terminal.ts';

const barWidth = 24;
const clearLine = '\r\x1b[K';
const redrawMs = 100;

/** Runs `work` with a progress bar, if standard error is a terminal. Ctrl-C cancels it; a second one kills. */
export async function withProgress<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
  const { stderr } = process;
  const cancel = new AbortController();
  const stop = (): void => cancel.abort();
  const isShown = showsProgress();
  let nextAt = 0;

  function onProgress(progress: Progress): void {
    if (performance.now() < nextAt) return;
    nextAt = performance.now() + redrawMs;
    stderr.write(clearLine + printable(lineOf(progress, stderr.columns || 80)));
  }

  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    return await work({ signal: cancel.signal, onProgress: isShown ? onProgress : undefined });
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    if (isShown) stderr.write(clearLine);
  }
}

export function lineOf(progress: Progress, columns: number): string {
  const { phase, item, bytesDone, bytesTotal } = progress;
  const share = fractionOf(progress) ?? 0;
  const bar = '#'.repeat(Math.round(share * barWidth)).padEnd(barWidth, '-');
  const percent = `${Math.floor(share * 100)}%`.padStart(4);
  const lead = `[${bar}] ${percent} ${phase}${bytesTotal ? ` ${formatBytes(bytesDone)}` : ''} `;
  // Outside Latin scripts a character may take two columns.
  const room = Math.max(0, columns - 1 - lead.length) / (/[^ -\u04ff]/.test(item) ? 2 : 1);
  return (lead + cutText(item, Math.floor(room))).slice(0, columns - 1);
}
