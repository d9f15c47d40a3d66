import type { ErrorCode, Fault } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/names.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Link } from '../types/catalogue.ts';
import { listLyricsBeside } from './companions.ts';
import { readListedPlaylists, type PlaylistsOfFile } from './listed-playlists.ts';
import { readListedSheets, type SheetMarks } from './listed-sheets.ts';
import type { FoundFile, Listing } from './listing.ts';
import { passedOver } from './passed-over.ts';
import type { Scan } from './scan.ts';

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
  companions: [path: string, stamp: string][];
  links: Link[];
  skipped: Fault[];
  passedOver: string[];
}

/** Everything that was learnt from the disk. The catalogue follows from it alone. */
export interface Reading {
  files: ReadFile[];
  context: Context;
}

/** Faults of a file's content, which last as long as the file is unchanged. */
const lastingFaults: ErrorCode[] = ['not-audio', 'protected', 'unsupported', 'damaged', 'limit'];

export async function readContext(listing: Listing, task: Task, last?: Context): Promise<Context> {
  const playlistFiles = await readListedPlaylists(listing, last?.playlistFiles ?? [], task);
  const sheets = await readListedSheets(listing, last?.sheets, task);
  listLyricsBeside(listing);
  const { covers, links, skipped } = listing;
  return {
    playlistFiles,
    sheets,
    covers: [...covers],
    companions: [...listing.companions],
    links,
    skipped,
    passedOver: passedOver(listing),
  };
}

/** False after a fault that may pass, such as a disk's, so that the file is read again. */
export function isConclusive({ scan }: ReadFile): boolean {
  return scan.faults?.every(({ code }) => lastingFaults.includes(code)) ?? true;
}

/** Reads audio files, and can tell at any moment what it has so far. */
export class FileReader {
  private readonly read: (ReadFile | undefined)[];
  /** Each with its place in `read`. */
  private readonly unread = new Map<FoundFile, number>();

  /** A file that is in `known`, by its id, and unchanged since is not opened. */
  constructor(listing: Listing, known = new Map<string, ReadFile>()) {
    this.read = [...listing.audio.values()].map((file, place) => {
      const before = known.get(file.id);
      if (before && isUnchanged(file, before) && isConclusive(before)) return before;
      this.unread.set(file, place);
      return undefined;
    });
  }

  /** In the order of the listing. */
  get files(): ReadFile[] {
    return this.read.filter((file) => file !== undefined);
  }

  async readAll(task: Task, afterEach?: () => Promise<void> | undefined): Promise<void> {
    const report = progressReporter(task);
    const total = this.unread.size;
    let done = 0;
    const onScan = (file: FoundFile, scan: Scan): Promise<void> | undefined => {
      report({ phase: 'reading', item: baseName(file.id), done: done++, total });
      this.read[this.unread.get(file) as number] = { scan, ...file };
      return afterEach?.();
    };
    if (total === 0) return;
    // An unchanged library need not even load the code that reads tags.
    const { scanFiles } = await import('./read-threads.ts');
    await scanFiles([...this.unread.keys()], onScan, task.signal);
  }
}

function isUnchanged(file: FoundFile, before: FoundFile): boolean {
  return (
    file.stamp === before.stamp &&
    file.changedAt === before.changedAt &&
    file.location.path === before.location.path
  );
}
