// The library as the window keeps it open: shown at once, edited without a walk, and kept current.
import { setTimeout as sleep } from 'node:timers/promises';
import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import type { UnwatchedFolder } from '../../../shared/music-library.ts';
import { storeRevision, withStored, withStoredAfterReading } from '../library/store.ts';
import type { Task } from '../task.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { assembleLibrary, locateFolder, locateFolders } from './folders.ts';
import { FollowedFolder, refusePlayer } from './followed-folder.ts';
import { loadSettings, settingsRevision } from './settings.ts';

/** `remembered` is the last reading, `partial` a part of a first one, and `read` is current. */
export type Freshness = 'remembered' | 'partial' | 'read';

export interface LibraryListener {
  onCatalogue(catalogue: LibraryCatalogue, freshness: Freshness): void;
  /** Called once for a failure that lasts, such as that no folder's disk is mounted. */
  onFault(fault: Fault): void;
  onUnwatched?(folders: UnwatchedFolder[]): void;
}

const tickMs = 400;

export class OpenLibrary {
  private readonly folders: FollowedFolder[];
  /** As the files have it, without what Cradle stores. */
  private shown?: { catalogue: LibraryCatalogue; freshness: Freshness; settings: string };
  private shownRevision?: string;
  private lastFailure = '';
  private lastUnwatched = '[]';

  constructor(
    paths: string | string[],
    private readonly listener: LibraryListener,
  ) {
    this.folders = locateFolders([paths].flat()).map((folder) => new FollowedFolder(folder));
  }

  /**
   * Tells the listener of the library, and of each change to it, until the task is cancelled. Only
   * the first reading reports progress. Throws if its only folder is on a player.
   */
  async follow(task: Task & { signal: AbortSignal }): Promise<void> {
    const { signal } = task;
    const [first, second] = this.folders;
    if (first && !second) await refusePlayer(first.part.folder.path);
    let reporting = task;
    do {
      await this.look(reporting).catch((error: unknown) => signal.aborted || this.fail(error));
      reporting = { signal };
    } while (await sleep(tickMs, true, { signal }).catch(() => false));
    for (const folder of this.folders) await folder.close();
  }

  readAgain(): void {
    for (const folder of this.folders) folder.readAgain();
  }

  /** Folders that are not watched are read again when the window comes to the front. */
  setInFront(isInFront: boolean): void {
    for (const folder of this.folders) folder.setInFront(isInFront);
  }

  /** Runs `change` on the library as it is open, and tells the listener before it returns. */
  async change<Result>(change: (catalogue: LibraryCatalogue) => Promise<Result>): Promise<Result> {
    if (!this.shown) throw new CradleError('busy', 'The library has not been read yet.');
    const result = await change(this.shown.catalogue);
    await this.showStored();
    return result;
  }

  private async look(task: Task): Promise<void> {
    const areDue = await Promise.all(this.folders.map((folder) => folder.isDue()));
    const due = this.folders.filter((_, index) => areDue[index]);
    if (due.length > 0) await this.read(due, task);
    else if (this.shown && !this.lastFailure) {
      if (this.shown.settings !== settingsRevision()) await this.show(this.shown.freshness);
      else if (this.shownRevision !== storeRevision()) await this.showStored();
    }
    for (const folder of this.folders) await folder.updateWatch();
    const unwatched = this.folders.flatMap(({ part, unwatched }) =>
      unwatched ? { path: part.folder.path, reason: unwatched } : [],
    );
    if (JSON.stringify(unwatched) !== this.lastUnwatched) this.listener.onUnwatched?.(unwatched);
    this.lastUnwatched = JSON.stringify(unwatched);
  }

  private async read(due: FollowedFolder[], task: Task): Promise<void> {
    const located = due.map((followed) => {
      const { path, idPrefix } = followed.part.folder;
      return { followed, folder: { ...locateFolder(path), idPrefix }, before: followed.part };
    });
    for (const { followed, folder } of located) await followed.remember(folder);
    if (!this.shown && due.some(({ part }) => part.reading)) await this.show('remembered');
    for (const { followed, folder } of located) {
      await followed.read(folder, task, () => this.show('partial'));
    }
    const isSame = located.every(
      ({ followed: { part }, before }) => part.reading && part.reading === before.reading,
    );
    if (!isSame || this.shown?.freshness !== 'read') await this.show('read');
  }

  private show(freshness: Freshness): Promise<void> {
    const settings = settingsRevision();
    const parts = this.folders.map(({ part }) => part);
    this.shown = { catalogue: assembleLibrary(parts, loadSettings()), freshness, settings };
    this.lastFailure = '';
    return this.showStored(freshness === 'read' ? withStoredAfterReading : withStored);
  }

  private async showStored(complete = withStored): Promise<void> {
    const { shown } = this;
    if (!shown) return;
    const revision = storeRevision();
    const catalogue = await complete(shown.catalogue);
    if (shown !== this.shown) return;
    this.shownRevision = revision;
    this.listener.onCatalogue(catalogue, shown.freshness);
  }

  private fail(error: unknown): void {
    const fault = toFault(error, this.folders[0]?.part.folder.path);
    if (fault.message !== this.lastFailure) this.listener.onFault(fault);
    this.lastFailure = fault.message;
  }
}
