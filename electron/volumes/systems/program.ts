import { execFile } from 'node:child_process';
import { CradleError } from '../../../shared/errors.ts';

export interface Ending {
  succeeded: boolean;
  output: string;
  /** What it said on standard error, or why it did not start. */
  complaint: string;
}

// Unmounting waits for unwritten data, which is slow over USB 1.1.
const timeout = 300_000;
// A Mac's list of its USB devices passes the usual megabyte.
const maxBuffer = 64e6;

/** Runs a system program, never through a shell. Its messages are in English. */
export function runProgram(
  program: string,
  args: string[],
  variables: Record<string, string> = {},
): Promise<Ending> {
  const env = { ...process.env, LC_ALL: 'C', ...variables };
  return new Promise((resolve) => {
    execFile(
      program,
      args,
      { env, timeout, maxBuffer, windowsHide: true },
      (error, output, errors) =>
        resolve({ succeeded: !error, output, complaint: errors.trim() || (error?.message ?? '') }),
    );
  });
}

export function stillInUse(path: string): CradleError {
  return new CradleError('busy', 'It could not be ejected, because it is in use.', {
    path,
    remedy: 'Close the programs and windows that show its files, and try again.',
  });
}

export function ejectFailure(path: string, complaint: string): CradleError {
  if (/busy|in use|dissent/i.test(complaint)) return stillInUse(path);
  return new CradleError('io', `It could not be ejected. The system said: ${complaint}`, {
    path,
    remedy: 'Eject it from your file manager.',
  });
}
