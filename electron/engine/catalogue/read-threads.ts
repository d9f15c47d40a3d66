// Scans many files: several at once from a slow disk, and on more than one processor core.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { workerFile } from '../worker-file.ts';
import { batchFiles, scanBatches, type FileToScan } from './read-batches.ts';
import type { Scan } from './scan.ts';

/** A thread takes a moment to start and longer to reach its speed, which fewer files do not repay. */
const minFilesForThreads = 4000;
const maxThreads = 3;
/** Other kinds may need FFmpeg or a zip's directory, which one thread holds for all. */
const plainFile = /\.(mp3|flac|m4a|ogg|opus|wav)$/i;

/** Calls `onScan` once for each file, in any order. Throws only when cancelled. */
export async function scanFiles<File extends FileToScan>(
  files: File[],
  onScan: (file: File, scan: Scan) => Promise<void> | undefined,
  signal?: AbortSignal,
): Promise<void> {
  const isPlain = ({ id, location }: File): boolean => !location.entry && plainFile.test(id);
  const shared = files.length >= minFilesForThreads ? files.filter(isPlain).reverse() : [];
  const own = (shared.length > 0 ? files.filter((file) => !isPlain(file)) : [...files]).reverse();
  const take = (from: File[], count: number): File[] => from.splice(-count).reverse();
  const count =
    shared.length >= minFilesForThreads ? Math.min(maxThreads, availableParallelism() - 1) : 0;
  const threads = Array.from({ length: count }, () => new ScanThread());

  async function keepBusy(thread: ScanThread): Promise<void> {
    while (shared.length > 0 && !signal?.aborted) {
      const batch = take(shared, batchFiles * 4);
      const scans = await thread.scan(batch);
      // What a thread has failed at is left to this one.
      if (!scans) return void own.push(...batch);
      for (const [place, file] of batch.entries()) await onScan(file, scans[place] as Scan);
    }
  }

  const scanHere = (): Promise<void> =>
    scanBatches((count) => take(own.length > 0 ? own : shared, count), onScan, signal);
  const stop = (): void => threads.forEach((thread) => thread.stop());
  signal?.addEventListener('abort', stop);
  try {
    // Each has its next batch waiting while this thread is busy.
    await Promise.all([scanHere(), ...[...threads, ...threads].map(keepBusy)]);
    await scanHere();
    signal?.throwIfAborted();
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

/** A thread that runs read-worker.ts. It answers in the order in which it is asked. */
class ScanThread {
  private readonly waiting: ((scans?: Scan[]) => void)[] = [];
  private hasEnded = false;
  private readonly worker = new Worker(workerFile('read-worker'))
    .on('message', (json: string) => this.waiting.shift()?.(JSON.parse(json) as Scan[]))
    // An error is followed by the exit.
    .on('error', () => undefined)
    .on('exit', () => {
      this.hasEnded = true;
      for (const answer of this.waiting.splice(0)) answer();
    });

  /** Undefined if the thread has ended. */
  async scan(files: FileToScan[]): Promise<Scan[] | undefined> {
    if (this.hasEnded) return undefined;
    this.worker.postMessage(files.map(({ id, location }) => ({ id, location })));
    return new Promise((answer) => this.waiting.push(answer));
  }

  stop(): void {
    void this.worker.terminate();
  }
}
