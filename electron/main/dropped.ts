import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isSessionFile } from '../engine/session/is-session.ts';

export interface SortedDrop {
  sessions: string[];
  music: string[];
}

/** Tells Pro Tools sessions from music. A project folder stands for its session, not its WAVs. */
export async function sortDrop(paths: string[]): Promise<SortedDrop> {
  const drop: SortedDrop = { sessions: [], music: [] };
  for (const path of paths) {
    const session = (await isSessionFile(path)) ? path : await newestSessionIn(path);
    if (session) drop.sessions.push(session);
    else drop.music.push(path);
  }
  return drop;
}

/** What is no folder, or cannot be read, counts as music, whose job then names the fault. */
async function newestSessionIn(folder: string): Promise<string | undefined> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const names = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  let newest: { path: string; savedAt: number } | undefined;
  for (const name of names.filter((name) => !name.startsWith('.'))) {
    const path = join(folder, name);
    if (!(await isSessionFile(path))) continue;
    const stats = await stat(path).catch(() => undefined);
    if (stats?.isFile() && (!newest || stats.mtimeMs > newest.savedAt)) {
      newest = { path, savedAt: stats.mtimeMs };
    }
  }
  return newest?.path;
}
