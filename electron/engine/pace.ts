import { setImmediate as nextTurn } from 'node:timers/promises';

const sliceMs = 20;
let sliceEnd = 0;

/**
 * Look-ups are made with blocking calls, which are several times faster than the thread pool's.
 * Awaiting this between them lets messages and Cancel through when the disk is slow.
 */
export function pace(): Promise<void> | undefined {
  if (performance.now() < sliceEnd) return undefined;
  return nextTurn().then(() => {
    sliceEnd = performance.now() + sliceMs;
  });
}
