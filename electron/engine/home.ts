import { homedir } from 'node:os';
import { join } from 'node:path';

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
