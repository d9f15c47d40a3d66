import { closeSync, fsync, lstatSync, openSync, readdirSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { sep } from 'node:path';
import { promisify } from 'node:util';
import { CradleError } from '../../../shared/errors.ts';
import { folderOf, within } from '../../../shared/names.ts';
import { yieldIfDue } from '../yield.ts';
import { openFile } from './byte-source.ts';
import { tolerate } from './system-error.ts';
import type { ByteSource, Chunks, Entry, Space, Volume } from './volume.ts';

const { O_RDONLY, O_RDWR, O_NOFOLLOW = 0 } = fs.constants;
const isWindows = process.platform === 'win32';
const absent = ['ENOENT', 'ENOTDIR'];
// Windows also takes a backslash as a separator, and drops a name's trailing dots and spaces.
const escapes = isWindows ? /(^|\/)[. ]*(\/|$)|[\\:\0]/ : /(^|\/)\.{0,2}(\/|$)|\0/;

export async function openVolume(path: string): Promise<Volume> {
  const root = await fs.realpath(path);
  if (!(await fs.stat(root)).isDirectory()) {
    throw new CradleError('not-a-player', 'It is a file, not a volume or a folder.', { path });
  }
  return new DiskVolume(root);
}

class DiskVolume implements Volume {
  /** Folders known to be no links. */
  private readonly trusted = new Set(['']);
  private readonly prefix: string;

  constructor(readonly root: string) {
    this.prefix = root.endsWith(sep) ? root : root + sep;
  }

  async list(folder: string): Promise<Entry[]> {
    await yieldIfDue();
    this.trust(folder);
    const entries: Entry[] = [];
    try {
      for (const entry of readdirSync(this.prefix + folder, { withFileTypes: true })) {
        if (entry.isFile()) entries.push({ name: entry.name, kind: 'file' });
        if (!entry.isDirectory()) continue;
        entries.push({ name: entry.name, kind: 'folder' });
        this.trusted.add(within(folder, entry.name));
      }
    } catch (error) {
      return tolerate(absent, [])(error);
    }
    return entries;
  }

  async sizeOf(path: string): Promise<number | undefined> {
    await yieldIfDue();
    try {
      const stats = lstatSync(this.resolve(path), { throwIfNoEntry: false });
      return stats?.isFile() ? stats.size : undefined;
    } catch (error) {
      return tolerate(absent, undefined)(error);
    }
  }

  async space(): Promise<Space> {
    const { bsize, blocks, bavail } = await fs.statfs(this.root);
    return { totalBytes: blocks * bsize, freeBytes: bavail * bsize, clusterBytes: bsize };
  }

  async open(path: string): Promise<ByteSource> {
    return openFile(this.resolve(path), { flags: O_NOFOLLOW });
  }

  async create(path: string, chunks: Chunks): Promise<void> {
    await fs.writeFile(this.resolve(path), chunks, { flag: 'wx' });
  }

  async patch(path: string, position: number, bytes: Uint8Array): Promise<void> {
    const file = await fs.open(this.resolve(path), O_RDWR | O_NOFOLLOW);
    await file.write(bytes, 0, bytes.length, position).finally(() => file.close());
  }

  async rename(from: string, to: string): Promise<void> {
    await fs.rename(this.resolve(from), this.resolve(to));
  }

  async remove(path: string): Promise<void> {
    await fs.unlink(this.resolve(path)).catch(tolerate(absent, undefined));
  }

  async makeFolder(path: string): Promise<boolean> {
    const made = fs.mkdir(this.resolve(path)).then(() => true);
    return made.catch(tolerate(['EEXIST'], false));
  }

  async removeFolder(path: string): Promise<boolean> {
    this.trusted.delete(path);
    const removed = fs.rmdir(this.resolve(path)).then(() => true);
    return removed.catch(tolerate(['ENOTEMPTY', 'EEXIST', ...absent], false));
  }

  async flushFile(path: string): Promise<void> {
    // Only Windows needs write access for this. On FAT, as desktops mount it, Linux pauses for a
    // tenth of a second whenever a file that could have been written is closed.
    await flush(this.resolve(path), isWindows ? O_RDWR : O_RDONLY | O_NOFOLLOW);
  }

  async flushFolder(path: string): Promise<void> {
    // Windows cannot open a folder to flush it, and writes through to removable disks anyway.
    if (isWindows) return;
    this.trust(path);
    await flush(this.prefix + path, O_RDONLY).catch(tolerate(['EINVAL', 'ENOTSUP'], undefined));
  }

  private resolve(path: string): string {
    if (escapes.test(path)) {
      throw new CradleError('unsafe-path', 'It leads outside the player.', { path });
    }
    this.trust(folderOf(path));
    return this.prefix + path;
  }

  private trust(folder: string): void {
    if (this.trusted.has(folder)) return;
    const stats = lstatSync(this.resolve(folder), { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) {
      throw new CradleError('unsafe-path', 'It is a symbolic link, which Cradle does not follow.', {
        path: this.prefix + folder,
      });
    }
    if (stats) this.trusted.add(folder);
  }
}

async function flush(path: string, flags: number): Promise<void> {
  const file = openSync(path, flags);
  try {
    await promisify(fsync)(file);
  } finally {
    closeSync(file);
  }
}
