import { availableParallelism } from 'node:os';
import type { ByteSource } from '../../storage/volume.ts';
import { workerFile } from '../../worker-file.ts';
import type { RequestOf, ResultOf, TaskName } from './tasks.ts';
import { DecoderThread } from './thread.ts';

const idleMs = 3000;

/** Up to `size` decoder threads, each started when it is first needed. Further tasks queue. */
class Pool {
  /** Each with the timer that ends it. */
  private readonly idle = new Map<DecoderThread, NodeJS.Timeout>();
  private readonly waiting = new Set<() => void>();
  private running = 0;

  /** A task fails when it has neither read nor written for `stuckMs`. */
  constructor(
    readonly size: number,
    private readonly stuckMs = 120_000,
  ) {}

  async run<Name extends TaskName>(
    name: Name,
    source: ByteSource,
    request: RequestOf<Name>,
    signal?: AbortSignal,
  ): Promise<ResultOf<Name>> {
    await this.waitForThread(signal);
    try {
      signal?.throwIfAborted();
      const thread =
        this.takeIdle() ?? new DecoderThread(workerFile('convert-worker'), this.stuckMs);
      const result = await thread.run(name, source, request, signal);
      if (thread.isAlive) this.keepIdle(thread);
      return result;
    } finally {
      this.startNext();
    }
  }

  private async waitForThread(signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    if (this.running < this.size) return void this.running++;
    await new Promise<void>((resolve, reject) => {
      const start = (): void => {
        signal?.removeEventListener('abort', leave);
        resolve();
      };
      const leave = (): void => {
        this.waiting.delete(start);
        reject(signal?.reason);
      };
      signal?.addEventListener('abort', leave, { once: true });
      this.waiting.add(start);
    });
  }

  private startNext(): void {
    const [next] = this.waiting;
    if (!next) return void this.running--;
    this.waiting.delete(next);
    next();
  }

  private keepIdle(thread: DecoderThread): void {
    const end = (): void => {
      this.idle.delete(thread);
      void thread.end();
    };
    this.idle.set(thread, setTimeout(end, idleMs).unref());
  }

  private takeIdle(): DecoderThread | undefined {
    for (const [thread, timer] of this.idle) {
      clearTimeout(timer);
      this.idle.delete(thread);
      if (thread.isAlive) return thread;
    }
    return undefined;
  }
}

/** More than four outrun any player's cable, and only cost memory. */
export const conversionThreads = new Pool(Math.min(4, availableParallelism()));

/** FFmpeg holds a table of every packet in an MP4 file, which is 50 MB for ten hours. */
export const longBookThreads = new Pool(Math.min(2, availableParallelism()));

/** For describing, listening and pictures, which must not wait for a long conversion. */
export const quickThreads = new Pool(2, 30_000);

/** For loudness. Copies wait for it, so it must not queue behind conversions. */
export const meterThreads = new Pool(Math.min(2, availableParallelism()));
