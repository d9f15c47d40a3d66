// One folder of the open library: its last reading, and whether it has to be read again.
import { realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import type { Unwatched } from '../../../shared/music-library.ts';
import { cradleHome } from '../home.ts';
import { identify } from '../players/drivers.ts';
import type { Task } from '../task.ts';
import type { LibraryFolder } from '../types/catalogue.ts';
import { LibraryCache } from './cache.ts';
import { readFolder, type FolderReading } from './folders.ts';
import type { Reading } from './reading.ts';
import { refresh } from './refresh.ts';
import { FolderWatch, whyNotWatched } from './watch.ts';

/** While changes keep coming, as during a long copy, the folder is still read after so many looks. */
const maxLooksBehind = 12;

export class FollowedFolder {
  /** What the library shows of it. */
  part: FolderReading;
  unwatched?: Unwatched;
  private last?: { root: string; cache: LibraryCache; reading?: Reading };
  private watch?: FolderWatch;
  private isInFront = true;
  /** The disk and number of the folder when it was read. Empty while it is away. */
  private place?: string;
  private changes = { now: 0, atLastLook: 0, atLastReading: 0, looksBehind: 0 };
  private isAskedFor = false;

  constructor(folder: LibraryFolder) {
    this.part = { folder };
  }

  readAgain(): void {
    this.isAskedFor = true;
  }

  setInFront(isInFront: boolean): void {
    this.isInFront = isInFront;
    if (isInFront && !this.watch?.seesEverything) this.readAgain();
  }

  /** Call it a few times a second. It waits for a pause in a run of changes. */
  async isDue(): Promise<boolean> {
    // No event tells that a disk was unmounted or mounted, so the folder's identity is polled.
    const place = await stat(this.part.folder.path).then(
      ({ dev, ino }) => `${dev}:${ino}`,
      () => '',
    );
    const { changes } = this;
    const hasPaused = changes.now === changes.atLastLook;
    const hasChanged =
      changes.now > changes.atLastReading && (hasPaused || ++changes.looksBehind >= maxLooksBehind);
    changes.atLastLook = changes.now;
    const hasMoved = place !== this.place;
    if (hasMoved) await this.close();
    if (!hasChanged && !hasMoved && !this.isAskedFor) return false;
    [this.place, this.isAskedFor, changes.atLastReading, changes.looksBehind] = [
      place,
      false,
      changes.now,
      0,
    ];
    return true;
  }

  /** Shows the last reading in the cache, if `folder` is new here. */
  async remember(folder: LibraryFolder): Promise<void> {
    if (folder.away || this.last?.root === folder.root) return;
    const cache = new LibraryCache(folder.root);
    this.last = { root: folder.root, cache, reading: await cache.load() };
    this.part = { folder, reading: this.last.reading };
  }

  /** Call `remember` first. Throws only when cancelled. */
  async read(folder: LibraryFolder, task: Task, showPartial: () => Promise<void>): Promise<void> {
    this.part = await readFolder(folder, async () => {
      await refusePlayer(folder.path);
      const last = this.last as NonNullable<typeof this.last>;
      // A part of the folder is shown only where that is more than the window has.
      const onPartial = async (reading: Reading): Promise<void> => {
        if (reading.files.length <= (last.reading?.files.length ?? 0)) return;
        this.part = { folder, reading };
        await showPartial();
      };
      const reading = await refresh(folder.root, last.cache, last.reading, task, onPartial);
      if (reading.files.length > 0) last.reading = reading;
      return reading;
    });
    const { reading } = this.part;
    if (reading && this.unwatched !== 'failed') {
      this.unwatched = await whyNotWatched(folder.root, reading.files.length);
    }
    this.watch?.followLinks(reading);
  }

  /** Starts or ends the watch, as things stand. */
  async updateWatch(): Promise<void> {
    if (this.watch?.hasFailed) this.unwatched = 'failed';
    const { folder, reading } = this.part;
    const isWanted = reading && !this.unwatched && (this.isInFront || !(await this.mayBeEjected()));
    if (!isWanted) return this.close();
    this.watch ??= new FolderWatch(folder.root, reading, () => this.changes.now++);
  }

  async close(): Promise<void> {
    const { watch } = this;
    this.watch = undefined;
    await watch?.close();
  }

  /** Windows refuses to eject a watched disk. Whoever ejects it has left Cradle's window. */
  private async mayBeEjected(): Promise<boolean> {
    const home = await stat(cradleHome()).catch(() => undefined);
    return !this.place?.startsWith(`${home?.dev}:`);
  }
}

export async function refusePlayer(folder: string): Promise<void> {
  if (!(await isOnPlayer(await realpath(folder).catch(() => folder)))) return;
  const message = 'This folder is on a player, so it cannot be the music library.';
  throw new CradleError('invalid', message, {
    path: folder,
    remedy: 'Choose a folder on the computer.',
  });
}

async function isOnPlayer(folder: string): Promise<boolean> {
  if (await identify(folder).catch(() => undefined)) return true;
  return dirname(folder) !== folder && isOnPlayer(dirname(folder));
}
