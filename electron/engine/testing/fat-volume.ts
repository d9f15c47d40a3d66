import { crc32 } from 'node:zlib';
import { baseName, folderOf } from '../../../shared/names.ts';
import { bytesSource } from '../storage/in-memory.ts';
import type { Chunks, Entry, Volume } from '../storage/volume.ts';
import { systemError } from './system-error.ts';

export { systemError };

const folder = Symbol('folder');
type Node = Uint8Array | typeof folder;
export type Disk = Map<string, Node>;

/** Volumes that `openVolume` hands out in place of the disk's, once a test has mocked it so. */
export const mounted = new Map<string, Volume>();

export async function mockedDisk(importOriginal: () => Promise<unknown>) {
  const disk = (await importOriginal()) as typeof import('../storage/disk.ts');
  return { openVolume: async (path: string) => mounted.get(path) ?? disk.openVolume(path) };
}

const clusterBytes = 512;

/**
 * A volume in memory that keeps what is flushed apart from what is not, as Linux does on FAT:
 * flushing a folder stores its names, but a new or renamed file stays empty until it is flushed.
 */
export class FatVolume implements Volume {
  readonly live: Disk;
  readonly flushed: Disk;
  readonly counts = { bytesRead: 0, bytesWritten: 0, flushes: 0 };
  readonly opened: string[] = [];
  readonly renamedTo: string[] = [];
  totalBytes = 1e9;
  /** Called ahead of every operation. It may throw, or wait. */
  before: (operation: string, path: string) => void | Promise<void> = () => undefined;

  constructor(
    readonly root: string,
    disk: Disk = new Map(),
  ) {
    this.live = new Map(disk);
    this.flushed = new Map(disk);
    mounted.set(root, this);
  }

  /** What a cut now could leave: all that was written, only names, or only what was flushed. */
  remains(): Disk[] {
    const names = new Map(this.flushed);
    storeNames(this.live, names, () => true);
    return [this.live, names, this.flushed].map(
      (disk) => new Map([...disk].filter(([path]) => isReachable(disk, path))),
    );
  }

  read(path: string) {
    return this.live.get(path) as Uint8Array | undefined;
  }

  get freeBytes() {
    let free = this.totalBytes;
    for (const node of this.live.values()) {
      free -= node === folder ? clusterBytes : Math.ceil(node.length / clusterBytes) * clusterBytes;
    }
    return free;
  }

  async list(path: string): Promise<Entry[]> {
    await this.before('list', path);
    return [...this.live]
      .filter(([child]) => folderOf(child) === path)
      .map(([child, node]) => ({
        name: baseName(child),
        kind: node === folder ? 'folder' : 'file',
      }));
  }

  async sizeOf(path: string) {
    await this.before('sizeOf', path);
    const node = this.live.get(path);
    return node === folder ? undefined : node?.length;
  }

  async stampOf(path: string) {
    const file = this.file(path);
    return `${file.length}:${crc32(file)}`;
  }

  async space() {
    await this.before('space', '');
    return { totalBytes: this.totalBytes, freeBytes: this.freeBytes, clusterBytes };
  }

  async open(path: string) {
    await this.before('open', path);
    const source = bytesSource(this.file(path));
    this.opened.push(path);
    const read = async (position: number, into: Uint8Array) => {
      await this.before('read', path);
      const bytes = await source.read(position, into);
      this.counts.bytesRead += bytes.length;
      return bytes;
    };
    return { size: source.size, read, close: () => source.close() };
  }

  async create(path: string, chunks: Chunks) {
    await this.before('create', path);
    this.requireParent(path);
    if (this.live.has(path)) throw systemError('EEXIST');
    this.live.set(path, new Uint8Array());
    for await (const chunk of chunks) {
      await this.before('write', path);
      if (chunk.length > this.freeBytes) throw systemError('ENOSPC');
      this.live.set(path, Buffer.concat([this.file(path), chunk]));
      this.counts.bytesWritten += chunk.length;
    }
  }

  async patch(path: string, position: number, bytes: Uint8Array) {
    await this.before('patch', path);
    const old = this.file(path);
    const grown = Math.max(0, position + bytes.length - old.length);
    if (grown > this.freeBytes) throw systemError('ENOSPC');
    const patched = Buffer.concat([old, Buffer.alloc(grown)]);
    patched.set(bytes, position);
    this.live.set(path, patched);
    this.counts.bytesWritten += bytes.length;
  }

  async rename(from: string, to: string) {
    await this.before('rename', to);
    this.requireParent(to);
    this.live.set(to, this.file(from));
    this.live.delete(from);
    this.renamedTo.push(to);
  }

  async remove(path: string) {
    await this.before('remove', path);
    this.live.delete(path);
  }

  async makeFolder(path: string) {
    await this.before('makeFolder', path);
    this.requireParent(path);
    if (this.live.has(path)) return false;
    if (this.freeBytes < clusterBytes) throw systemError('ENOSPC');
    this.live.set(path, folder);
    return true;
  }

  async removeFolder(path: string) {
    await this.before('removeFolder', path);
    return (
      ![...this.live.keys()].some((child) => folderOf(child) === path) && this.live.delete(path)
    );
  }

  async flushFile(path: string) {
    await this.before('flushFile', path);
    this.flushed.set(path, this.file(path));
    this.counts.flushes++;
  }

  async flushFolder(path: string) {
    await this.before('flushFolder', path);
    storeNames(this.live, this.flushed, (child) => folderOf(child) === path);
    this.counts.flushes++;
  }

  private file(path: string) {
    const node = this.live.get(path);
    if (!node || node === folder) throw systemError('ENOENT');
    return node;
  }

  private requireParent(path: string) {
    if (!isReachable(this.live, path)) throw systemError('ENOENT');
  }
}

function isReachable(disk: Disk, path: string): boolean {
  const parent = folderOf(path);
  return !parent || (disk.get(parent) === folder && isReachable(disk, parent));
}

function storeNames(live: Disk, stored: Disk, picks: (path: string) => boolean) {
  for (const path of stored.keys()) if (picks(path) && !live.has(path)) stored.delete(path);
  for (const [path, node] of live) {
    if (picks(path) && !stored.has(path))
      stored.set(path, node === folder ? folder : new Uint8Array());
  }
}
