const sliceSeconds = 0.02;
let sliceEnd = 0;

/**
 * Look-ups are made with blocking calls, which are several times faster than the thread pool's.
 * Awaiting this between them lets messages and Cancel through when the disk is slow.
 */
export function yieldIfDue(): Promise<void> | undefined {
  if (process.uptime() < sliceEnd) return undefined;
  return new Promise((resume) => setImmediate(resume)).then(() => {
    sliceEnd = process.uptime() + sliceSeconds;
  });
}
