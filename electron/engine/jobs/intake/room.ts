import type { Library, Track } from '../../../../shared/model.ts';
import { folderOf } from '../../../../shared/names.ts';
import type { OpenPlayer } from '../../players/open.ts';
import type { Space } from '../../storage/volume.ts';

const spareClusters = 8;
const commitBytesPerTrack = 800;
/** A new track's share of the index, its backup, the state and a commit. */
const indexBytesPerTrack = 3200;

/** A commit writes a whole new index and state beside the old ones, so this much stays free. */
export function commitBytes({ tracks }: Library, { clusterBytes }: Space): number {
  return spareClusters * clusterBytes + commitBytesPerTrack * tracks.length;
}

/** Counts a job's files against the player's free space. */
export class Room {
  private readonly clusterBytes: number;
  private readonly folders: Set<string>;
  private readonly free: number;
  private freed = 0;
  private taken = 0;
  private refused = 0;

  constructor({ space, player: { library } }: OpenPlayer, leftoverBytes: number) {
    this.clusterBytes = space.clusterBytes;
    this.folders = new Set(library.tracks.map(({ path }) => folderOf(path)));
    this.free = space.freeBytes + leftoverBytes - commitBytes(library, space);
  }

  /** How much more room everything would have needed. */
  get overBytes(): number {
    return this.refused > 0 ? Math.max(1, this.refused - this.left) : 0;
  }

  /** What was taken fits only thanks to what was freed. */
  get isTight(): boolean {
    return this.taken > Math.max(0, this.free);
  }

  get left(): number {
    return this.free + this.freed - this.taken;
  }

  /** False, and counted as over, when a file of this size does not fit. */
  take(bytes: number): boolean {
    const cost = this.onDisk(bytes) + indexBytesPerTrack;
    const fits = cost <= this.left;
    if (fits) this.taken += cost;
    else this.refused += cost;
    return fits;
  }

  takeFoldersOf(path: string): void {
    for (
      let folder = folderOf(path);
      folder && !this.folders.has(folder);
      folder = folderOf(folder)
    ) {
      this.folders.add(folder);
      this.taken += this.clusterBytes;
    }
  }

  release({ bytes }: Track): void {
    this.freed += this.onDisk(bytes);
  }

  private onDisk(bytes: number): number {
    return Math.ceil(bytes / this.clusterBytes) * this.clusterBytes;
  }
}
