// The library as the window keeps it open: shown at once, edited without a walk, and kept current.
import { realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import { editLibrary, storeRevision, withStored } from '../library/store.ts';
import { identify } from '../players/drivers.ts';
import type { Task } from '../task.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { assembleLibrary } from './folders.ts';
import { LibraryCache } from './cache.ts';
import { ChangeCounter } from './changes.ts';
import type { Reading } from './reading.ts';
import { refresh, rootOf } from './refresh.ts';

/** `remembered` is the last reading, `partial` a part of a first one, and `read` is current. */
export type Freshness = 'remembered' | 'partial' | 'read';

export interface LibraryListener {
  onCatalogue(catalogue: LibraryCatalogue, freshness: Freshness): void;
  /** Called once for a failure that lasts, such as a disk that is not mounted. */
  onFault(fault: Fault): void;
}

const tickMs = 400;
/** While changes keep coming, as during a long copy, the library is still read this often. */
const maxTicksBehind = 12;

export class OpenLibrary {
  private readonly folder: string;
  private readonly changes = new ChangeCounter((error) => this.fail(error));
  private last?: { root: string; cache: LibraryCache; reading?: Reading };
  /** As the files have it, without what Cradle stores. */
  private shown?: { catalogue: LibraryCatalogue; freshness: Freshness };
  private shownRevision?: string;
  private lastFailure = '';

  constructor(
    folder: string,
    private readonly listener: LibraryListener,
  ) {
    this.folder = resolve(folder);
  }

  /**
   * Tells the listener of the library, and of each change to it, until the task is cancelled. Only
   * the first reading reports progress. Throws if the folder is on a player.
   */
  async follow(task: Task & { signal: AbortSignal }): Promise<void> {
    const { signal } = task;
    let [place, counted, seen, ticksBehind] = ['', 0, 0, 0];
    const look = async (): Promise<void> => {
      // No event tells that a disk was unmounted or mounted, so the folder's identity is polled.
      const { dev, ino } = await stat(this.folder);
      const { count } = this.changes;
      const isDue = count > counted && (count === seen || ++ticksBehind >= maxTicksBehind);
      seen = count;
      if (isDue || place !== `${dev}:${ino}`) {
        const reporting = place ? { signal } : task;
        [place, counted, ticksBehind] = [`${dev}:${ino}`, count, 0];
        await this.read(reporting);
      } else if (this.shownRevision !== storeRevision()) await this.show();
    };
    await refusePlayer(this.folder);
    do {
      await look().catch((error: unknown) => {
        place = 'failed';
        if (!signal.aborted) this.fail(error);
      });
    } while (await sleep(tickMs, true, { signal }).catch(() => false));
    this.changes.close();
  }

  /** Stores `edits`, and tells the listener before it returns. */
  async edit(edits: LibraryEdit[]): Promise<void> {
    if (!this.shown) throw new CradleError('busy', 'The library has not been read yet.');
    await editLibrary(this.shown.catalogue, edits);
    await this.show();
  }

  private async read(task: Task): Promise<void> {
    await refusePlayer(this.folder);
    const root = rootOf(this.folder);
    const showReading = (reading: Reading, freshness: Freshness): Promise<void> => {
      this.shown = {
        catalogue: assembleLibrary(
          [{ folder: { path: this.folder, root, idPrefix: '' }, reading }],
          {},
        ),
        freshness,
      };
      return this.show();
    };
    if (this.last?.root !== root) {
      const cache = new LibraryCache(root);
      this.last = { root, cache, reading: await cache.load() };
      if (this.last.reading) await showReading(this.last.reading, 'remembered');
    }
    const { last } = this;
    const shownFiles = last.reading?.files.length ?? 0;
    // A part of the library is shown only where that is more than the window has.
    const onPartial = async (part: Reading): Promise<void> => {
      if (part.files.length > shownFiles) await showReading(part, 'partial');
    };
    const reading = await this.changes.during((onFolder) =>
      refresh(root, last.cache, last.reading, task, { onPartial, onFolder }),
    );
    if (reading.files.length > 0) last.reading = reading;
    this.lastFailure = '';
    await showReading(reading, 'read');
  }

  private async show(): Promise<void> {
    const { shown } = this;
    if (!shown) return;
    const revision = storeRevision();
    const catalogue = await withStored(shown.catalogue);
    if (shown !== this.shown) return;
    this.shownRevision = revision;
    this.listener.onCatalogue(catalogue, shown.freshness);
  }

  private fail(error: unknown): void {
    const fault = toFault(error, this.folder);
    if (fault.message !== this.lastFailure) this.listener.onFault(fault);
    this.lastFailure = fault.message;
  }
}

/** A watched folder keeps its disk from being ejected. */
async function refusePlayer(folder: string): Promise<void> {
  if (!(await isOnPlayer(await realpath(folder).catch(() => folder)))) return;
  throw new CradleError(
    'invalid',
    'This folder is on a player, so it cannot be the music library.',
    {
      path: folder,
      remedy: 'Choose a folder on the computer.',
    },
  );
}

async function isOnPlayer(folder: string): Promise<boolean> {
  if (await identify(folder).catch(() => undefined)) return true;
  return dirname(folder) !== folder && isOnPlayer(dirname(folder));
}
