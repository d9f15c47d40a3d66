import * as fs from 'node:fs';
import { simulated } from './system.ts';

export * from 'node:fs';
export const closeSync = simulated('close', fs.closeSync);
export const fsync = simulated('fsync', fs.fsync);
export const lstatSync = simulated('lstat', fs.lstatSync);
export const mkdirSync = simulated('mkdir', fs.mkdirSync);
export const openSync = simulated('open', fs.openSync);
export const readdirSync = simulated('readdir', fs.readdirSync);
