import { statSync, watch, type FSWatcher } from 'node:fs';
import { sep } from 'node:path';
import { CradleError, toFault } from '../../../shared/errors.ts';
import { isSystemName } from './file-kinds.ts';

/** macOS and Windows watch a whole tree at the cost of one folder. Linux takes each by itself. */
const watchesTrees = process.platform !== 'linux';

/** Counts the changes in the folders that a walk has entered. It opens and lists nothing itself. */
export class ChangeCounter {
  count = 0;
  private watchers = new Map<string, FSWatcher>();
  private earlier = new Map<string, FSWatcher>();
  private disk?: number;
  private hasWarned = false;

  constructor(private readonly onError: (error: CradleError) => void) {}

  /** Watches the folders that `walk` names, and then no others. The first is the library's. */
  async during<Result>(
    walk: (onFolder: (path: string) => void) => Promise<Result>,
  ): Promise<Result> {
    [this.earlier, this.watchers, this.disk] = [this.watchers, new Map(), undefined];
    try {
      return await walk((path) => this.add(path));
    } finally {
      closeAll(this.earlier);
    }
  }

  close(): void {
    closeAll(this.watchers);
  }

  private add(path: string): void {
    const isInTree = (tree: string): boolean =>
      path.startsWith(tree.endsWith(sep) ? tree : tree + sep);
    if (watchesTrees && [...this.watchers.keys()].some(isInTree)) return;
    try {
      // Another disk that is mounted or linked below the library could be a player.
      const { dev } = statSync(path);
      if (dev !== (this.disk ??= dev)) return;
      const watcher = watch(path, { recursive: watchesTrees }, (_, name) => {
        if (!name?.split(sep).some(isSystemName)) this.count++;
      });
      this.watchers.set(
        path,
        watcher.on('error', () => this.count++),
      );
    } catch (error) {
      // The walk names a folder that cannot be read.
      if (this.hasWarned || ['not-found', 'unreadable'].includes(toFault(error).code)) return;
      this.hasWarned = true;
      // Linux says "no space" when it is out of watches, so the system's code is not translated.
      const cause = (error as NodeJS.ErrnoException).code ?? String(error);
      this.onError(new CradleError('limit', `Changes to the library may go unnoticed (${cause}).`));
    }
  }
}

function closeAll(watchers: Map<string, FSWatcher>): void {
  for (const watcher of watchers.values()) watcher.close();
  watchers.clear();
}
