import { parentPort } from 'node:worker_threads';
import { toFault } from '../../../../shared/errors.ts';
import type { Conversion, Report } from './conversion.ts';
import { transcode } from './transcode.ts';

const reportEveryMs = 1000;
let lastReport = 0;

function report(message: Report): void {
  lastReport = performance.now();
  parentPort?.postMessage(message);
}

function showLife(): void {
  if (performance.now() - lastReport > reportEveryMs) report({ kind: 'working' });
}

// The decoders print every bad frame. The length check is what tells the user.
console.error = console.warn = console.log = () => undefined;

parentPort?.on('message', (conversion: Conversion) => {
  transcode(conversion, showLife).then(
    () => report({ kind: 'done' }),
    (error) => report({ kind: 'failed', fault: toFault(error) }),
  );
});
