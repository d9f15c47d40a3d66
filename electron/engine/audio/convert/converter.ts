import { Worker } from 'node:worker_threads';
import { CradleError, toError } from '../../../../shared/errors.ts';
import type { Conversion, Report } from './conversion.ts';

/** A small young generation makes the collector free decoded audio sooner. */
const resourceLimits = { maxOldGenerationSizeMb: 256, maxYoungGenerationSizeMb: 8 };

/** One worker thread. It keeps the process alive only while it converts. */
export class Converter {
  isAlive = true;
  private readonly worker: Worker;
  private onReport?: (report: Report) => void;

  constructor(
    file: string,
    private readonly stuckMs = 120_000,
  ) {
    const crashed = (cause: string): void => {
      this.isAlive = false;
      const message = `The converter crashed: ${cause}`;
      this.onReport?.({ kind: 'failed', fault: { code: 'crashed', message } });
    };
    this.worker = new Worker(file, { resourceLimits })
      .on('message', (report: Report) => this.onReport?.(report))
      .on('error', (error) => crashed(error.message))
      .on('exit', (status) => crashed(`it ended with status ${status}.`));
  }

  /** After any failure the thread is gone: a decoder that has failed cannot be trusted again. */
  async convert(conversion: Conversion, signal?: AbortSignal): Promise<void> {
    const { path } = conversion;
    let watchdog: NodeJS.Timeout | undefined;
    let abort = (): void => undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        const stuck = 'The converter stopped making progress on it.';
        watchdog = setTimeout(
          () => reject(new CradleError('conversion-failed', stuck, { path })),
          this.stuckMs,
        );
        abort = () => reject(signal?.reason);
        signal?.addEventListener('abort', abort);
        this.onReport = (report) => {
          if (report.kind === 'working') watchdog?.refresh();
          else if (report.kind === 'done') resolve();
          else reject(toError({ ...report.fault, path: report.fault.path ?? path }));
        };
        this.worker.ref();
        this.worker.postMessage(conversion);
      });
      this.worker.unref();
    } catch (error) {
      await this.end();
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
}
