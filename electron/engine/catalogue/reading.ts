import pMap from 'p-map';
import type { ErrorCode, Fault } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/names.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Link } from '../types/catalogue.ts';
import { readListedPlaylists, type PlaylistsOfFile } from './listed-playlists.ts';
import { readListedSheets, type SheetMarks } from './listed-sheets.ts';
import type { FoundFile, Listing } from './listing.ts';
import { passedOver } from './passed-over.ts';
import { scanFile, type Scan } from './scan.ts';

export interface ReadFile extends FoundFile {
  scan: Scan;
  /** Absent in a drop, and until a library has been read to its end. */
  addedAt?: number;
}

/** What a reading has learnt besides its audio files. */
export interface Context {
  playlistFiles: PlaylistsOfFile[];
  sheets: SheetMarks;
  covers: [folder: string, path: string][];
  links: Link[];
  skipped: Fault[];
  passedOver: string[];
}

/** Everything that was learnt from the disk. The catalogue follows from it alone. */
export interface Reading {
  files: ReadFile[];
  context: Context;
}

const filesAtOnce = 8;
/** Faults of a file's content, which last as long as the file is unchanged. */
const lastingFaults: ErrorCode[] = ['not-audio', 'protected', 'unsupported', 'damaged', 'limit'];

export async function readContext(listing: Listing, task: Task, last?: Context): Promise<Context> {
  const playlistFiles = await readListedPlaylists(listing, last?.playlistFiles ?? [], task);
  const sheets = await readListedSheets(listing, last?.sheets, task);
  const { covers, links, skipped } = listing;
  return {
    playlistFiles,
    sheets,
    covers: [...covers],
    links,
    skipped,
    passedOver: passedOver(listing),
  };
}

export function isSettled({ scan }: ReadFile): boolean {
  return scan.faults?.every(({ code }) => lastingFaults.includes(code)) ?? true;
}

/** Reads audio files, and can tell at any moment what it has so far. */
export class FileReader {
  private readonly read: (ReadFile | undefined)[];
  private readonly unread: [place: number, file: FoundFile][] = [];

  /** A file that is in `known`, by its id, and unchanged since is not opened. */
  constructor(listing: Listing, known = new Map<string, ReadFile>()) {
    this.read = [...listing.audio.values()].map((file, place) => {
      const before = known.get(file.id);
      if (before && isUnchanged(file, before) && isSettled(before)) return before;
      this.unread.push([place, file]);
      return undefined;
    });
  }

  /** In the order of the listing. */
  get files(): ReadFile[] {
    return this.read.filter((file) => file !== undefined);
  }

  async readAll(task: Task, afterEach?: () => Promise<void> | undefined): Promise<void> {
    const report = progressReporter(task);
    const readOne = async ([place, file]: [number, FoundFile], done: number): Promise<void> => {
      task.signal?.throwIfAborted();
      report({ phase: 'reading', item: baseName(file.id), done, total: this.unread.length });
      this.read[place] = { ...file, scan: await scanFile(file, task.signal) };
      await afterEach?.();
    };
    await pMap(this.unread, readOne, { concurrency: filesAtOnce });
  }
}

function isUnchanged(file: FoundFile, before: FoundFile): boolean {
  return (
    file.stamp === before.stamp &&
    file.changedAt === before.changedAt &&
    file.location.path === before.location.path
  );
}
