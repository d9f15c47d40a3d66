import { existsSync, type Dirent } from 'node:fs';
import { systemError } from '../system-error.ts';
import type { Simulation } from './simulation.ts';

/** Volumes that the user has not allowed Cradle to read. */
export const withheld = new Set<string>();

/** On FAT, names are stored composed, listed decomposed, and found in either form. */
export const macos: Simulation = {
  before(call, args) {
    const [path] = args;
    if (typeof path !== 'string') return args;
    for (const root of withheld) {
      if (path.startsWith(`${root}/`)) throw systemError('EPERM');
    }
    // Music on the computer's own disk keeps the form that it was given.
    const stored = (path: unknown) => (existsSync(String(path)) ? path : String(path).normalize());
    return args.map((arg, index) => (index < (call === 'rename' ? 2 : 1) ? stored(arg) : arg));
  },

  after(call, _args, result) {
    if (call !== 'readdir') return result;
    return (result as (Dirent | string)[]).map((entry) =>
      typeof entry === 'string'
        ? entry.normalize('NFD')
        : Object.assign(entry, { name: entry.name.normalize('NFD') }),
    );
  },
};
