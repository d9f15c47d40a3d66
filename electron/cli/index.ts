import '../engine/catalogue/thread-pool.ts';
import { CommanderError } from 'commander';
import { toFault } from '../../shared/errors.ts';
import { printJson } from './json.ts';
import { program } from './program.ts';
import { fail } from './terminal.ts';

const wrongUsage = 2;

// Output that cannot be written must not stop a job half way.
process.stderr.on('error', () => undefined);
process.stdout
  .on('error', () => undefined)
  .once('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early.
    if (error.code !== 'EPIPE') fail(toFault(error, 'standard output'));
  });

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : wrongUsage;
    return;
  }
  const fault = toFault(error);
  if (process.argv.includes('--json')) printJson({ error: fault });
  fail(fault);
});
