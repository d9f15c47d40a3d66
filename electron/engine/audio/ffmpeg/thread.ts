import { readFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { CradleError, toError } from '../../../../shared/errors.ts';
import { once } from '../../../../shared/once.ts';
import { chunkBytes } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { ffmpegFile } from '../../worker-file.ts';
import type { Order, Report, RequestOf, ResultOf, SharedWindow, TaskName } from './tasks.ts';

declare const WebAssembly: { compile(bytes: Uint8Array): Promise<object> };

/** A small young generation makes the collector free decoded audio sooner. */
const resourceLimits = { maxOldGenerationSizeMb: 256, maxYoungGenerationSizeMb: 8 };

const compileFfmpeg = once(async () => WebAssembly.compile(await readFile(ffmpegFile())));

/** One worker thread with FFmpeg in it. It keeps the process alive only while it works. */
export class DecoderThread {
  isAlive = true;
  private readonly worker: Worker;
  private readonly window: SharedWindow = {
    bytes: new Uint8Array(new SharedArrayBuffer(chunkBytes)),
    length: new Int32Array(new SharedArrayBuffer(4)),
  };
  private onReport?: (report: Report) => void;

  constructor(
    file: string,
    private readonly stuckMs: number,
  ) {
    const crashed = (cause: string): void => {
      this.isAlive = false;
      const message = `The decoder crashed: ${cause}`;
      this.onReport?.({ kind: 'failed', fault: { code: 'crashed', message } });
    };
    this.worker = new Worker(file, { resourceLimits })
      .on('message', (report: Report) => this.onReport?.(report))
      .on('error', (error) => crashed(error.message))
      .on('exit', (status) => crashed(`it ended with status ${status}.`));
  }

  /** After any failure the thread is gone, since it may still be in the middle of its task. */
  async run<Name extends TaskName>(
    name: Name,
    source: ByteSource,
    request: RequestOf<Name>,
    signal?: AbortSignal,
  ): Promise<ResultOf<Name>> {
    let watchdog: NodeJS.Timeout | undefined;
    let abort = (): void => undefined;
    let reading: Promise<unknown> | undefined;
    try {
      const done = await new Promise<Report & { kind: 'done' }>((resolve, reject) => {
        const stuck = new CradleError(
          'conversion-failed',
          'The decoder stopped making progress on it.',
        );
        watchdog = setTimeout(() => reject(stuck), this.stuckMs);
        abort = () => reject(signal?.reason);
        signal?.addEventListener('abort', abort);
        this.onReport = (report) => {
          watchdog?.refresh();
          if (report.kind === 'read') reading = this.serve(source, report).catch(reject);
          else if (report.kind === 'done') resolve(report);
          else if (report.kind === 'failed') reject(toError(report.fault));
        };
        this.worker.ref();
        this.send({ name, request, size: source.size }).catch(reject);
      });
      if (done.hasGrown) await this.end();
      else this.worker.unref();
      return done.result as ResultOf<Name>;
    } catch (error) {
      await this.end();
      // The caller is about to close the source.
      await reading;
      throw error;
    } finally {
      this.onReport = undefined;
      clearTimeout(watchdog);
      signal?.removeEventListener('abort', abort);
    }
  }

  async end(): Promise<void> {
    this.isAlive = false;
    await this.worker.terminate();
  }

  private async send(task: Omit<Order, 'window' | 'ffmpeg'>): Promise<void> {
    const order: Order = { ...task, window: this.window, ffmpeg: await compileFfmpeg() };
    this.worker.postMessage(order);
  }

  private async serve(
    source: ByteSource,
    { position, length }: { position: number; length: number },
  ): Promise<void> {
    const read = await source.read(position, this.window.bytes.subarray(0, length));
    if (read.length < length) {
      throw new CradleError('changed', 'It shrank while it was being read.');
    }
    Atomics.store(this.window.length, 0, length);
    Atomics.notify(this.window.length, 0);
  }
}
