// A bad cable and a crash, made from outside: the app has no hooks for tests.

import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';
import type { Cradle } from './cradle.ts';

type Threads = typeof import('node:worker_threads');

const cableScript = fileURLToPath(new URL('cable.cjs', import.meta.url));

function threadsOf({ app }: Cradle) {
  return app.evaluateHandle(() => {
    const load = process.getBuiltinModule ?? process.mainModule!.require.bind(process.mainModule);
    return load('node:worker_threads') as Threads;
  });
}

/** Ends the engine's thread, and dismisses the report of it. */
export async function crashEngine(cradle: Cradle) {
  const threads = await threadsOf(cradle);
  await threads.evaluate(({ Worker: { prototype } }) => {
    // The only way to the thread is to see the main process speak to it.
    const { postMessage } = prototype;
    prototype.postMessage = function () {
      prototype.postMessage = postMessage;
      void this.terminate();
    };
  });
  await cradle.page.evaluate(`void cradle.call('makeDemoSession', {})`);
  const report = cradle.page.getByRole('alert').filter({ hasText: 'was restarted' });
  await expect(report).toBeVisible();
  await cradle.button('Dismiss', report).click();
}

/** Restarts the engine with `cable.cjs` between it and the player. */
export async function tamperWithCable(cradle: Cradle, player: string) {
  const threads = await threadsOf(cradle);
  const controls = await threads.evaluateHandle(
    (threads, { cableScript, player }) => {
      const controls = new Int32Array(new SharedArrayBuffer(12)).fill(-1);
      const { Worker } = threads;
      const Tampered = function (script: string) {
        return new Worker(cableScript, { workerData: { script, player, controls } });
      };
      Object.assign(threads, { Worker: Object.assign(Tampered, { prototype: Worker.prototype }) });
      return controls;
    },
    { cableScript, player },
  );
  await crashEngine(cradle);
  const set = (index: number) => (value: number) =>
    controls.evaluate((controls, { index, value }) => void (controls[index] = value), {
      index,
      value,
    });
  return {
    /** Lets so many more tracks through and holds the next; -1 lets all through. */
    allowTracks: set(0),
    /** Adds so many milliseconds to each operation on the player. */
    delay: set(1),
    /** Makes the player report so many free bytes. */
    leaveFree: set(2),
  };
}
