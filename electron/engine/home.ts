import { homedir, hostname } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';

/** Where Cradle keeps its files on this computer. The app and the command share it. */
export function cradleHome(): string {
  const { CRADLE_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (CRADLE_HOME) return CRADLE_HOME;
  if (process.platform === 'win32') {
    return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Cradle');
  }
  if (process.platform === 'darwin') {
    return join(homedir(), 'Library', 'Application Support', 'Cradle');
  }
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Cradle');
}

/** Tells this computer, with this user's home, from others that sync the same player. */
export function computerMark(): string {
  return crc32(`${hostname()}\0${cradleHome()}`).toString(36);
}
