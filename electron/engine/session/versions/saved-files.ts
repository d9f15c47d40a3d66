import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { groupBy } from '../../../../shared/lists.ts';
import { fold, naturalOrder } from '../../../../shared/names.ts';
import { backupFolderName, projectFoldersIn } from '../find/places.ts';
import { isSessionFile } from '../is-session.ts';

export interface SavedFile {
  path: string;
  savedAtMs: number;
  /** Folded: the name of the session that it is, or is a backup of. */
  title: string;
  /** Of an automatic backup. A higher one is newer. */
  number?: number;
  isBackup: boolean;
}

export interface SavedFiles {
  /** Oldest first. */
  files: SavedFile[];
  areDatesDoubtful: boolean;
  /** Whether the folder is laid out as a project's. Any other may hold sessions of many. */
  isProject: boolean;
}

/** Pro Tools makes a backup once a minute at most, so closer dates are those of a copy. */
const shortestIntervalMs = 10_000;

/** The session files in a project's folder and its backups, with the one at `path`. */
export async function savedFilesOf(path: string, folder: string): Promise<SavedFiles> {
  const { audio, backups } = projectFoldersIn(folder);
  const paths = new Set([path]);
  for (const place of new Set([folder, dirname(path), backups ?? folder])) {
    for (const name of await readdir(place).catch(() => [])) {
      const candidate = join(place, name);
      // On a disk that ignores case, `path` may be spelt otherwise than its folder lists it.
      const isSelf = fold(candidate) === fold(path) && (await isSameFile(candidate, path));
      if (!isSelf && !name.startsWith('.') && (await isSessionFile(candidate)))
        paths.add(candidate);
    }
  }
  const files = (await Promise.all([...paths].map(describe))).flat();
  return { ...inOrder(files), isProject: Boolean(audio ?? backups) };
}

async function isSameFile(one: string, other: string): Promise<boolean> {
  const inodeOf = (path: string): Promise<unknown> =>
    stat(path, { bigint: true }).then(({ ino }) => ino, String);
  return (await inodeOf(one)) === (await inodeOf(other));
}

async function describe(path: string): Promise<SavedFile[]> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile()) return [];
  const [, title = '', digits] =
    /^(.*?)(?:\.bak\.(\d+))?(?:\.pt[xfs])?$/is.exec(basename(path)) ?? [];
  const number = digits === undefined ? undefined : Number(digits);
  const isBackup = number !== undefined || fold(basename(dirname(path))) === fold(backupFolderName);
  return [{ path, savedAtMs: stats.mtimeMs, title: fold(title), number, isBackup }];
}

/**
 * `backups` are in the order of their numbers. Pro Tools may begin again at 0 or 1, and then the
 * first few were saved one after another, later than all the rest.
 */
function inOrderOfMaking(backups: SavedFile[]): SavedFile[] {
  const restart = backups.findIndex(
    ({ savedAtMs }, at) =>
      at > 0 && savedAtMs - (backups[at - 1]?.savedAtMs ?? 0) < shortestIntervalMs,
  );
  if (restart < 2) return backups;
  const [later, earlier] = [backups.slice(0, restart), backups.slice(restart)];
  const hasRestarted = earlier.every(({ savedAtMs }) => savedAtMs < (later[0]?.savedAtMs ?? 0));
  return hasRestarted ? [...earlier, ...later] : backups;
}

/** By date, unless copying has given the backups dates that cannot be theirs. */
function inOrder(files: SavedFile[]): Omit<SavedFiles, 'isProject'> {
  const byName = files.toSorted(
    (one, other) =>
      naturalOrder(one.title, other.title) ||
      Number(other.isBackup) - Number(one.isBackup) ||
      (one.number ?? 0) - (other.number ?? 0) ||
      naturalOrder(one.path, other.path),
  );
  const histories = [...groupBy(byName, ({ title }) => title).values()];
  const backupsOf = (history: SavedFile[]): SavedFile[] =>
    history.filter(({ number }) => number !== undefined);
  const gaps = histories
    .map(backupsOf)
    .flatMap((all) => all.slice(1).map((one, at) => one.savedAtMs - (all[at]?.savedAtMs ?? 0)));
  const areDatesDoubtful = 2 * gaps.filter((gap) => gap < shortestIntervalMs).length > gaps.length;
  // A single backup may have been restored by hand. It still stands before those of higher numbers.
  const latestDates = new Map<SavedFile, number>();
  for (const history of histories) {
    let latest = Infinity;
    for (const backup of inOrderOfMaking(backupsOf(history)).reverse())
      latestDates.set(backup, (latest = Math.min(latest, backup.savedAtMs)));
  }
  const dateOf = (file: SavedFile): number => latestDates.get(file) ?? file.savedAtMs;
  // Files that were copied together differ by moments, which say nothing of their order.
  const byDate = (one: number, other: number): number =>
    Math.abs(one - other) < 1000 ? 0 : one - other;
  const latestOf = (history: SavedFile[]): number =>
    history.reduce((latest, { savedAtMs }) => Math.max(latest, savedAtMs), 0);
  return {
    areDatesDoubtful,
    files: areDatesDoubtful
      ? histories.sort((one, other) => byDate(latestOf(one), latestOf(other))).flat()
      : byName.sort((one, other) => byDate(dateOf(one), dateOf(other))),
  };
}
