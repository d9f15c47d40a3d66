import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cradleHome } from '../engine/home.ts';

const maxBytes = 1_000_000;

export function logFile(): string {
  return join(cradleHome(), 'cradle.log');
}

/** Adds an entry to the log that goes with a bug report. Text from files stays on its one line. */
export function log(what: string, detail?: unknown): void {
  const file = logFile();
  const text = JSON.stringify(detail instanceof Error ? detail.stack : detail) ?? '';
  try {
    mkdirSync(dirname(file), { recursive: true });
    const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    if (size > maxBytes) renameSync(file, `${file}.old`);
    appendFileSync(file, `${new Date().toISOString()} ${what} ${text}\n`);
  } catch {
    // A log that cannot be written must not stop a job.
  }
}
