// Lists single folders for the walker. On a local disk blocking calls are by far the quickest. On
// a network share each one waits for an answer, so there many are made at once, ahead of the walk.
import type { Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { sep } from 'node:path';
import { extensionOf, naturalOrder } from '../../../shared/names.ts';
import { listOnDisk, onDiskAsync, statOnDisk, type DiskEntry } from '../storage/disk-names.ts';
import { yieldIfDue } from '../yield.ts';
import { isHiddenName, isSystemName, kindOfFile, pickCover, type FileKind } from './file-kinds.ts';

export type FileTimes = Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs'>;

export interface ListedFile {
  name: string;
  kind: FileKind | 'lyrics';
  /** Or the error that looking it up gave. */
  stats?: FileTimes | Error;
}

export interface FolderContents {
  /** Of its pictures, only the cover is among them. */
  files: ListedFile[];
  /** Folders, and zips that are walked like folders, in natural order. */
  folders: { name: string; isZip: boolean }[];
  links: string[];
  /** Hidden names that may be music. */
  hidden: string[];
}

/** A local look-up takes some microseconds, and one through the thread pool some tens. */
const slowCallMs = 0.25;
/** One slow call may be the computer's doing. So many in a row are the disk's. */
const slowCallsInARow = 6;
const callsAtOnce = 48;

export class FolderReader {
  /** Once set, it stays so for this walk. */
  isSlow = false;
  private slowCalls = 0;
  private readonly ahead = new Map<string, Promise<FolderContents>>();
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  constructor(private readonly signal?: AbortSignal) {}

  /** Throws if the folder cannot be listed. */
  async read(path: string): Promise<FolderContents> {
    if (!this.isSlow) return this.readBlocking(path);
    const contents = this.ahead.get(path) ?? this.readSideBySide(path);
    this.ahead.delete(path);
    return contents;
  }

  /** On a slow disk, starts on the folders in `path` and all below them. */
  readAhead(path: string, folders: FolderContents['folders']): void {
    for (const { name, isZip } of folders) {
      const folder = pathIn(path, name);
      if (isZip || this.ahead.has(folder)) continue;
      const contents = this.readSideBySide(folder);
      // Its failure is met when the walk gets there.
      contents.catch(() => undefined);
      this.ahead.set(folder, contents);
    }
  }

  private async readBlocking(path: string): Promise<FolderContents> {
    const contents = sorted(listOnDisk(path));
    let start = performance.now();
    for (const file of contents.files) {
      try {
        file.stats = statOnDisk(pathIn(path, file.name));
      } catch (error) {
        file.stats = error as Error;
      }
      const end = performance.now();
      this.slowCalls = end - start > slowCallMs ? this.slowCalls + 1 : 0;
      this.isSlow = this.slowCalls >= slowCallsInARow;
      if (this.isSlow) return this.lookUpRest(path, contents);
      const pause = yieldIfDue();
      if (pause) await pause.then(() => this.signal?.throwIfAborted());
      start = pause ? performance.now() : end;
    }
    return contents;
  }

  private async readSideBySide(path: string): Promise<FolderContents> {
    const listed = await this.inTurn(() =>
      onDiskAsync(path, (raw) => readdir(raw, { withFileTypes: true })),
    );
    const contents = sorted(listOnDisk(path, listed));
    this.readAhead(path, contents.folders);
    return this.lookUpRest(path, contents);
  }

  private async lookUpRest(path: string, contents: FolderContents): Promise<FolderContents> {
    const lookUp = async (file: ListedFile): Promise<void> => {
      file.stats ??= await this.inTurn(() =>
        onDiskAsync(pathIn(path, file.name), (raw) => stat(raw)),
      ).then(
        ({ size, mtimeMs, ctimeMs }) => ({ size, mtimeMs, ctimeMs }),
        (error: unknown) => error as Error,
      );
    };
    await Promise.all(contents.files.map(lookUp));
    this.signal?.throwIfAborted();
    return contents;
  }

  /** The latest call goes first, which finishes begun folders and so keeps the queue short. */
  private async inTurn<Result>(call: () => Promise<Result>): Promise<Result> {
    if (this.running < callsAtOnce) this.running++;
    else await new Promise<void>((resume) => this.waiting.push(resume));
    try {
      this.signal?.throwIfAborted();
      return await call();
    } finally {
      const next = this.waiting.pop();
      if (next) next();
      else this.running--;
    }
  }
}

export function pathIn(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

function sorted(entries: DiskEntry[]): FolderContents {
  const contents: FolderContents = { files: [], folders: [], links: [], hidden: [] };
  const { files, folders, links, hidden } = contents;
  const pictures: string[] = [];
  for (const entry of entries) {
    const { name } = entry;
    const kind = entry.isDirectory() ? 'folder' : kindOfFile(name);
    if (isHiddenName(name)) {
      if (['audio', 'folder', 'zip'].includes(kind) && !isSystemName(name)) hidden.push(name);
    } else if (kind === 'folder' || (kind === 'zip' && entry.isFile())) {
      folders.push({ name, isZip: kind === 'zip' });
    } else if (kind === 'picture') pictures.push(name);
    else if (kind === 'companion' && extensionOf(name) === 'lrc')
      files.push({ name, kind: 'lyrics' });
    else if (entry.isSymbolicLink()) links.push(name);
    else if (kind !== 'companion') files.push({ name, kind });
  }
  const cover = pictures.length > 0 && pickCover(pictures);
  if (cover) files.push({ name: cover, kind: 'picture' });
  folders.sort((a, b) => naturalOrder(a.name, b.name));
  return contents;
}
