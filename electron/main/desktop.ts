// What jobs show outside the page: in the task bar, as a notification, and by keeping the computer awake.

import { Notification, powerSaveBlocker } from 'electron';
import type { JobResult, JobState } from '../../shared/ipc.ts';
import { fractionOf, headlineOf } from '../../shared/job-words.ts';
import { currentWindow, reveal } from './window.ts';

const longJobMs = 10_000;
const barHidden = -1;
const barIndeterminate = 2;

let blocker: number | undefined;

export function showJobs(jobs: JobState[]): void {
  const working = jobs.filter(({ stage }) => stage !== 'waiting' && stage !== 'asking');
  if (working.length > 0) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
  else if (blocker !== undefined) {
    powerSaveBlocker.stop(blocker);
    blocker = undefined;
  }
  const shown = working.find(({ kind }) => kind !== 'edit');
  currentWindow()?.setProgressBar(
    shown ? (fractionOf(shown.progress) ?? barIndeterminate) : barHidden,
  );
}

export function showResult(result: JobResult, runningMs: number): void {
  if (runningMs < longJobMs || currentWindow()?.isFocused() || !Notification.isSupported()) return;
  // The headline holds no text from files, which some notification servers would read as markup.
  new Notification({ title: 'Cradle', body: headlineOf(result) }).on('click', reveal).show();
}
