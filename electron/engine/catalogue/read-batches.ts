// From a quick disk, blocking reads cost a fraction of the thread pool's. From a slow one or a
// network, many files at once hide the waiting. The first file of each batch tells which it is.
import pMap from 'p-map';
import type { FoundFile } from './listing.ts';
import { scanFile, type Scan } from './scan.ts';

export type FileToScan = Pick<FoundFile, 'id' | 'location'>;

export const batchFiles = 64;
const quickFileMs = 1;
const farFileMs = 10;

/** Goes on until `take` gives no more files. Throws only when cancelled. */
export async function scanBatches<File extends FileToScan>(
  take: (count: number) => File[],
  onScan: (file: File, scan: Scan) => Promise<void> | undefined,
  signal?: AbortSignal,
): Promise<void> {
  for (let first; ([first] = take(1)), first;) {
    signal?.throwIfAborted();
    const start = performance.now();
    const scan = await scanFile(first, true, signal);
    const ms = performance.now() - start;
    await onScan(first, scan);
    const concurrency = ms < quickFileMs ? 1 : ms < farFileMs ? 8 : 32;
    const scanOne = async (file: File): Promise<void> => {
      signal?.throwIfAborted();
      await onScan(file, await scanFile(file, concurrency === 1, signal));
    };
    await pMap(take(Math.max(batchFiles, concurrency * 8)), scanOne, { concurrency });
  }
}
