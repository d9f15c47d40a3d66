import * as fs from 'node:fs';
import { callbackify } from 'node:util';
import { simulated } from './system.ts';

export * from 'node:fs';
export const closeSync = simulated('close', fs.closeSync);
export const fsync = simulated('fsync', fs.fsync);
export const lstatSync = simulated('lstat', fs.lstatSync);
export const mkdirSync = simulated('mkdir', fs.mkdirSync);
export const openSync = simulated('open', fs.openSync);
export const readdirSync = simulated('readdir', fs.readdirSync);
export const statSync = simulated('stat', fs.statSync);
export const realpathSync = Object.assign(simulated('realpath', fs.realpathSync), {
  native: simulated('realpath', fs.realpathSync.native),
});

// The thread pool's calls meet the same system as the blocking ones.
export const open = callbackify(async (path: fs.PathLike, flags: number) => openSync(path, flags));
export const close = callbackify(async (file: number) => closeSync(file));
