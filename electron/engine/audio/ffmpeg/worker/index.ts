import { parentPort } from 'node:worker_threads';
import { toFault } from '../../../../../shared/errors.ts';
import type { Order, Report, TaskName } from '../tasks.ts';
import { Ffmpeg } from './ffmpeg.ts';
import { handlers } from './handlers.ts';
import { remoteInput } from './input.ts';

const reportEveryMs = 1000;
let lastReport = 0;

function report(message: Report): void {
  lastReport = performance.now();
  parentPort?.postMessage(message);
}

function reportWorking(): void {
  if (performance.now() - lastReport > reportEveryMs) report({ kind: 'working' });
}

async function perform<Name extends TaskName>(order: Order<Name>): Promise<Report> {
  const input = remoteInput(order.size, order.window, (position, length) =>
    report({ kind: 'read', position, length }),
  );
  const ffmpeg = new Ffmpeg(order.ffmpeg, reportWorking);
  const result = await handlers[order.name](ffmpeg, input, order.request);
  return { kind: 'done', result, hasGrown: ffmpeg.hasGrown };
}

parentPort?.on('message', (order: Order) => {
  perform(order).then(report, (error) => report({ kind: 'failed', fault: toFault(error) }));
});
