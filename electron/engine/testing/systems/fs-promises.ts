import * as fs from 'node:fs/promises';
import { simulatedLater } from './system.ts';

export * from 'node:fs/promises';
export const lstat = simulatedLater('lstat', fs.lstat);
export const mkdir = simulatedLater('mkdir', fs.mkdir);
export const open = simulatedLater('open', fs.open);
export const realpath = simulatedLater('realpath', fs.realpath);
export const rename = simulatedLater('rename', fs.rename);
export const rmdir = simulatedLater('rmdir', fs.rmdir);
export const stat = simulatedLater('stat', fs.stat);
export const unlink = simulatedLater('unlink', fs.unlink);
export const writeFile = simulatedLater('writeFile', fs.writeFile);
