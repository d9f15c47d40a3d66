import { closeSync, fsync, lstatSync, openSync, readdirSync, type Dirent } from 'node:fs';
import * as fs from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { promisify } from 'node:util';
import { CradleError } from '../../../shared/errors.ts';
import { folderOf, isAscii, within } from '../../../shared/names.ts';
import { yieldIfDue } from '../yield.ts';
import { openFile } from './byte-source.ts';
import { explainDrive } from './drive-errors.ts';
import { refusals, whenReleased } from './held.ts';
import { stampOf } from './stamp.ts';
import { hasCode, tolerate } from './system-error.ts';
import type { ByteSource, Chunks, Entry, Space, Volume } from './volume.ts';

const { O_RDONLY, O_RDWR, O_NOFOLLOW = 0 } = fs.constants;
const ownerWrites = 0o200;
const isWindows = process.platform === 'win32';
const absent = ['ENOENT', 'ENOTDIR'];
// Windows also takes a backslash as a separator, and drops a name's trailing dots and spaces.
const escapes = isWindows ? /(^|\/)[. ]*(\/|$)|[\\:\0]/ : /(^|\/)\.{0,2}(\/|$)|\0/;

export async function openVolume(path: string): Promise<Volume> {
  const root = await fs.realpath(path).catch((error: unknown) => {
    // Some Windows drivers, as of RAM disks and encrypted volumes, cannot tell a real path.
    return tolerate(['EISDIR'], resolve(path))(explainDrive(error, path));
  });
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
    let listed: Dirent[];
    try {
      listed = readdirSync(this.prefix + folder, { withFileTypes: true });
    } catch (error) {
      return tolerate(absent, [])(folder ? error : explainDrive(error, this.root));
    }
    const entries: Entry[] = [];
    for (const entry of listed) {
      const name = this.storedName(folder, entry.name);
      if (entry.isFile()) entries.push({ name, kind: 'file' });
      if (!entry.isDirectory()) continue;
      entries.push({ name, kind: 'folder' });
      this.trusted.add(within(folder, name));
    }
    return entries;
  }

  async sizeOf(path: string): Promise<number | undefined> {
    await yieldIfDue();
    try {
      const stats = lstatSync(this.resolve(path), { throwIfNoEntry: false });
      return stats?.isFile() ? stats.size : undefined;
    } catch (error) {
      return tolerate(absent, undefined)(explainDrive(error, this.root));
    }
  }

  async stampOf(path: string): Promise<string> {
    await yieldIfDue();
    return stampOf(lstatSync(this.resolve(path)));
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
    const file = await change(this.resolve(path), (file) => fs.open(file, O_RDWR | O_NOFOLLOW));
    await file.write(bytes, 0, bytes.length, position).finally(() => file.close());
  }

  async rename(from: string, to: string): Promise<void> {
    const source = this.resolve(from);
    await change(this.resolve(to), (target) => fs.rename(source, target));
  }

  async remove(path: string): Promise<void> {
    await change(this.resolve(path), (file) => fs.unlink(file)).catch(tolerate(absent, undefined));
  }

  async makeFolder(path: string): Promise<boolean> {
    const made = fs.mkdir(this.resolve(path)).then(() => true);
    return made.catch(tolerate(['EEXIST'], false));
  }

  async removeFolder(path: string): Promise<boolean> {
    this.trusted.delete(path);
    const removed = change(this.resolve(path), (folder) => fs.rmdir(folder)).then(() => true);
    // An empty folder that a terminal stands in is no reason to fail a job.
    return removed.catch(tolerate(['ENOTEMPTY', 'EEXIST', 'busy', ...absent], false));
  }

  async flushFile(path: string): Promise<void> {
    // Only Windows needs write access for this. On FAT, as desktops mount it, Linux pauses for a
    // tenth of a second whenever a file that could have been written is closed.
    const flags = isWindows ? O_RDWR : O_RDONLY | O_NOFOLLOW;
    await change(this.resolve(path), (file) => flush(file, flags));
  }

  async flushFolder(path: string): Promise<void> {
    // Windows cannot open a folder to flush it, and writes through to removable disks anyway.
    if (isWindows) return;
    this.trust(path);
    await flush(this.prefix + path, O_RDONLY).catch(tolerate(['EINVAL', 'ENOTSUP'], undefined));
  }

  /**
   * macOS stores an accented letter on FAT as one character and lists it as two, and a player
   * looks for the stored name. Where the two spellings are two files, the listed one is right.
   */
  private storedName(folder: string, listed: string): string {
    const composed = isAscii(listed) ? listed : listed.normalize();
    if (composed === listed) return listed;
    const [one, other] = [listed, composed].map(
      (name) =>
        lstatSync(this.prefix + within(folder, name), { bigint: true, throwIfNoEntry: false })?.ino,
    );
    return one === other ? composed : listed;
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

/** Changes a file although another program holds it for a while, or has marked it read-only. */
function change<Result>(
  path: string,
  operation: (path: string) => Promise<Result>,
): Promise<Result> {
  return whenReleased(path, () =>
    operation(path).catch(async (error: unknown) => {
      if (hasCode(error, refusals) && (await liftReadOnly(path))) return operation(path);
      throw error;
    }),
  );
}

/** False when it was not read-only, or stays so. */
async function liftReadOnly(path: string): Promise<boolean> {
  try {
    const stats = await fs.lstat(path);
    if (stats.isSymbolicLink() || stats.mode & ownerWrites) return false;
    await fs.chmod(path, stats.mode | ownerWrites);
    return true;
  } catch {
    return false;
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
