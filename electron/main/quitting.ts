import { app, type BrowserWindow } from 'electron';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AppState } from './app-state.ts';
import { confirmStop } from './dialogs.ts';
import { log } from './log.ts';
import { rememberWindow } from './window.ts';

/** A player that has hung must not keep Cradle open. A job is safe to cut off at any moment. */
const quitTimeoutMs = 20_000;

function withTimeout(work: Promise<unknown>): Promise<unknown> {
  return Promise.race([work, sleep(quitTimeoutMs)]);
}

/** Closing the window quits, but only after jobs have stopped and preferences are saved. */
export function guardQuitting(window: BrowserWindow, appState: AppState): void {
  const { jobs, library, preferences } = appState;
  let state: 'running' | 'closing' | 'closed' = 'running';

  async function close(): Promise<void> {
    // An edit takes a moment, and the page already shows it as made: it is finished, not asked about.
    await withTimeout(jobs.finishEdits());
    if (jobs.busy() && !(await confirmStop('Quit'))) {
      state = 'running';
      return;
    }
    await withTimeout(jobs.stopAll());
    rememberWindow(preferences);
    await withTimeout(Promise.all([preferences.saved, library.save()]));
    state = 'closed';
    app.quit();
  }

  window.on('close', (event) => {
    if (state === 'closed') return;
    event.preventDefault();
    if (state === 'closing') return;
    state = 'closing';
    close().catch((error: unknown) => {
      log('Could not quit', error);
      state = 'running';
    });
  });
  // Windows shuts down without closing the window first.
  window.on('query-session-end', () => rememberWindow(preferences));
  app.on('window-all-closed', () => app.quit());
}
