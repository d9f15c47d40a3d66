import { readdirSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { toFault, type Fault } from '../../../shared/errors.ts';
import { extensionOf, naturalOrder, within } from '../../../shared/names.ts';
import { yieldIfDue } from '../yield.ts';
import { stampOf } from '../storage/stamp.ts';
import { progressReporter, type Task } from '../task.ts';

export interface FoundFile {
  path: string;
  /** From the walked folder, with `/`. */
  relative: string;
  bytes: number;
  /** Changes when the file does. */
  stamp: string;
}

export interface Walk {
  audio: FoundFile[];
  playlists: FoundFile[];
  /** Files and folders that could not be looked at. */
  skipped: Fault[];
}

/** Includes kinds that Cradle cannot read, so that they are named rather than passed over. */
const audioExtensions = new Set(
  `mp3 mp2 mp1 mpa mpga flac ogg oga opus m4a m4b m4p m4r aac wav wave aif aiff aifc wma asf
   ape wv mpc dsf mka oma aa aax`.split(/\s+/),
);
const playlistExtensions = new Set(['m3u', 'm3u8', 'pls']);
// A dot in front of a letter hides a name. "...And Justice" and ".38 Special" are music.
const hidden = /^(\.[_a-z]|__MACOSX$|@eaDir$|\$RECYCLE\.BIN$|System Volume Information$)/i;

export function isAudioName(name: string): boolean {
  return audioExtensions.has(extensionOf(name));
}

export function isPlaylistName(name: string): boolean {
  return playlistExtensions.has(extensionOf(name));
}

export function isHiddenName(name: string): boolean {
  return hidden.test(name);
}

/** Finds the music below `root`, in natural order. Follows links, each folder once. */
export async function walkFolder(root: string, task: Task = {}): Promise<Walk> {
  const walk: Walk = { audio: [], playlists: [], skipped: [] };
  const visited = new Set<string>();
  const report = progressReporter(task);

  async function visit(folder: string, relativeFolder: string): Promise<void> {
    const { dev, ino } = statSync(folder, { bigint: true });
    if (ino !== 0n && visited.has(`${dev}:${ino}`)) return;
    visited.add(`${dev}:${ino}`);
    const prefix = folder.endsWith(sep) ? folder : folder + sep;
    const entries = readdirSync(folder, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => naturalOrder(a.name, b.name))) {
      const { name } = entry;
      const list = isAudioName(name) ? walk.audio : isPlaylistName(name) && walk.playlists;
      if (isHiddenName(name) || (entry.isFile() && !list)) continue;
      await yieldIfDue();
      task.signal?.throwIfAborted();
      const [path, relative] = [prefix + name, within(relativeFolder, name)];
      try {
        const stats = entry.isDirectory() ? undefined : statSync(path);
        if (!stats || stats.isDirectory()) await visit(path, relative);
        else if (list) list.push({ path, relative, bytes: stats.size, stamp: stampOf(stats) });
      } catch (error) {
        task.signal?.throwIfAborted();
        walk.skipped.push(toFault(error, path));
      }
      report({ phase: 'reading', item: name, done: walk.audio.length });
    }
  }

  await visit(root, '');
  return walk;
}
