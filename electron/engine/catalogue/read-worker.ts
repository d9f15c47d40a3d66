// The entry of a thread that scans files for read-threads.ts.
import { parentPort } from 'node:worker_threads';
import { scanBatches, type FileToScan } from './read-batches.ts';
import type { Scan } from './scan.ts';

async function answer(files: FileToScan[]): Promise<void> {
  const scans = new Map<FileToScan, Scan>();
  const left = [...files];
  await scanBatches(
    (count) => left.splice(0, count),
    (file, scan) => void scans.set(file, scan),
  );
  // As text they arrive sooner than as objects.
  parentPort?.postMessage(JSON.stringify(files.map((file) => scans.get(file))));
}

let lastAnswer = Promise.resolve();
parentPort?.on('message', (files: FileToScan[]) => {
  lastAnswer = lastAnswer.then(() => answer(files));
});
