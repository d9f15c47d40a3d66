import { folderOf } from '../../../shared/names.ts';
import { orDiscard } from './durable.ts';
import type { Volume } from './volume.ts';

/** A disk that flushes a file within this time would stand idle between one file and the next. */
const quickFlushMs = 100;
const quickBacklog = 4;

/**
 * Flushes temporary files while the next are written: several at a time on a quick disk, and one
 * on a slow one, where more would only delay Cancel and put the progress bar ahead of the truth.
 */
export class FlushQueue<File extends { temporary: string }> {
  private readonly owed: { file: File; flushed: Promise<void> }[] = [];
  private readonly underWay = new Set<Promise<void>>();
  private backlog = 1;

  /** `onFlushed` hears of the files in the order in which they were added. */
  constructor(
    private readonly volume: Volume,
    private readonly onFlushed: (file: File) => void,
  ) {}

  /** Resolves when the next file may be written. Throws if an earlier one could not be flushed. */
  async add(file: File): Promise<void> {
    await this.drain(this.backlog - 1);
    const flushed = orDiscard(this.volume, file.temporary, () => this.flush(file.temporary));
    // Its failure is met when its turn comes.
    flushed.catch(() => undefined);
    this.owed.push({ file, flushed });
  }

  /** Waits until at most `left` files are owed. Nothing is still under way when it throws. */
  async drain(left = 0): Promise<void> {
    for (let oldest; this.owed.length > left && (oldest = this.owed.shift());) {
      await oldest.flushed.catch(async (error: unknown) => {
        await Promise.allSettled(this.owed.map(({ flushed }) => flushed));
        throw error;
      });
      this.onFlushed(oldest.file);
    }
  }

  /** The FAT before the entry, as in `stage`. */
  private async flush(temporary: string): Promise<void> {
    const started = performance.now();
    await this.track(this.volume.flushFolder(folderOf(temporary)));
    // A flush passes over those parts of the FAT that another is still writing.
    await Promise.all(this.underWay);
    await this.track(this.volume.flushFile(temporary));
    this.backlog = performance.now() - started < quickFlushMs ? quickBacklog : 1;
  }

  private track(flush: Promise<void>): Promise<void> {
    this.underWay.add(flush);
    return flush.finally(() => this.underWay.delete(flush));
  }
}
