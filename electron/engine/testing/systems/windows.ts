import { constants, existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { systemError } from '../system-error.ts';
import type { Simulation } from './simulation.ts';

/** Files that another program has open, with the number of calls that are still to be refused. */
export const held = new Map<string, number>();
/** Drives that have a letter but no card. */
export const emptySlots = new Set<string>();

/** What Cradle itself has open, by file descriptor. */
const opened = new Map<unknown, { path: string; mayWrite: boolean }>();
const scannerCodes = ['EPERM', 'EBUSY', 'EACCES'];
let changes = 0;

const isDriveRoot = (path: string) =>
  dirname(resolve(path)) === process.env.CRADLE_SCRATCH && existsSync(path);
const isReadOnly = (path: string) => existsSync(path) && !(statSync(path).mode & 0o200);
const isOpen = (path: string) => [...opened.values()].some((file) => file.path === path);
const writes = (flags: unknown) => typeof flags === 'number' && (flags & constants.O_RDWR) !== 0;

function refuseIfHeld(path: string, code: string) {
  const left = held.get(path) ?? 0;
  if (left === 0) return;
  held.set(path, left - 1);
  throw systemError(code);
}

/** Each scratch folder is a drive, and a virus scanner gets in the way of every seventh change. */
export const windows: Simulation = {
  before(call, args) {
    const [path, second] = args as [string, unknown];
    const target = call === 'rename' ? String(second) : path;
    if (emptySlots.has(path)) throw systemError('UNKNOWN');
    if (call === 'mkdir' && isDriveRoot(path)) throw systemError('EPERM');
    if (['mkdir', 'rename', 'writeFile'].includes(call) && typeof target === 'string') {
      if (/[<>:"|?*]|[. ]$/.test(basename(target))) throw systemError('ENOENT');
    }
    if (call === 'open' || call === 'unlink' || call === 'rmdir') refuseIfHeld(path, 'EBUSY');
    if (call === 'open' && writes(second) && isReadOnly(path)) throw systemError('EPERM');
    if (call === 'rename') {
      refuseIfHeld(target, 'EPERM');
      if (isReadOnly(target) || isOpen(target)) throw systemError('EPERM');
    }
    if ((call === 'rename' || call === 'unlink') && ++changes % 7 === 0) {
      throw systemError(scannerCodes[changes % scannerCodes.length]!);
    }
    if (call === 'fsync' && !opened.get(path)?.mayWrite) {
      throw systemError('EPERM');
    }
    return args;
  },

  after(call, [first, flags], result) {
    if (call === 'close') opened.delete(first);
    if (call === 'open' && typeof result === 'number') {
      opened.set(result, { path: String(first), mayWrite: writes(flags) });
    }
    return result;
  },
};
