// Watches one folder of the library with chokidar, where that is cheap and works.
import { statSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { basename } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import type { Unwatched } from '../../../shared/music-library.ts';
import { isSystemName } from './file-kinds.ts';
import type { Reading } from './reading.ts';

/** chokidar keeps about 7 KB for each file. */
export const maxWatchedFiles = 10_000;

/** Linux's numbers for NFS, the three of SMB, 9P, AFS and Ceph. */
const networkTypes = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x5346414f, 0x00c36400];

/** Undefined if the folder can be watched. */
export async function whyNotWatched(root: string, files: number): Promise<Unwatched | undefined> {
  if (files > maxWatchedFiles) return 'large';
  return (await isOnNetwork(root)) ? 'network' : undefined;
}

/** A share tells nothing of what other computers change on it. */
async function isOnNetwork(root: string): Promise<boolean> {
  // The real path of a drive letter that stands for a share names the server.
  if (process.platform === 'win32') return root.startsWith('\\\\');
  const { type = 0 } = (await statfs(root).catch(() => undefined)) ?? {};
  if (process.platform === 'linux') return networkTypes.includes(type >>> 0);
  // macOS numbers its file systems anew at each start, so a share cannot be told from other disks.
  return type !== (await statfs('/')).type;
}

export class FolderWatch {
  /** False if a part of the folder lies on another disk. */
  seesEverything = true;
  /** The system has no more watches to give, say. */
  hasFailed = false;
  private readonly watcher: FSWatcher;
  private readonly disk: number;
  private readonly targets = new Set<string>();

  /** `onChange` is also called once the watch has begun, for what changed until then. */
  constructor(root: string, reading: Reading | undefined, onChange: () => void) {
    this.disk = statSync(root).dev;
    this.watcher = watch(root, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      ignored: (path, stats) =>
        path !== root && (isSystemName(basename(path)) || this.isElsewhere(stats)),
    })
      .on('ready', onChange)
      .on('all', onChange)
      .on('error', () => {
        this.hasFailed = true;
        onChange();
      });
    this.followLinks(reading);
  }

  followLinks(reading?: Reading): void {
    for (const { target } of reading?.context.links ?? []) {
      if (this.targets.has(target)) continue;
      this.targets.add(target);
      try {
        if (!this.isElsewhere(statSync(target))) this.watcher.add(target);
      } catch {
        // The reading names a link that leads nowhere.
      }
    }
  }

  close(): Promise<void> {
    return this.watcher.close();
  }

  /** Another disk that is mounted or linked below the library could be a player. */
  private isElsewhere(stats?: { dev: number; isDirectory(): boolean }): boolean {
    const isElsewhere = stats !== undefined && stats.isDirectory() && stats.dev !== this.disk;
    if (isElsewhere) this.seesEverything = false;
    return isElsewhere;
  }
}
