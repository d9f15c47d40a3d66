import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The files and folders that a command line names. Linux file managers pass `file:` URLs. */
export function pathsIn(argv: string[], workingFolder: string, bundleFolder: string): string[] {
  // Run from a checkout, Electron has the app itself among its arguments.
  const ourselves = [resolve(bundleFolder, '..'), join(bundleFolder, 'main.cjs')];
  return argv
    .slice(1)
    .filter((argument) => argument !== '' && !argument.startsWith('-'))
    .flatMap((argument) => toPath(argument, workingFolder) ?? [])
    .filter((path) => !ourselves.includes(path) && existsSync(path));
}

function toPath(argument: string, workingFolder: string): string | undefined {
  try {
    return argument.startsWith('file:')
      ? fileURLToPath(argument)
      : resolve(workingFolder, argument);
  } catch {
    return undefined;
  }
}
