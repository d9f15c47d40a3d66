import { basename, dirname, join, sep } from 'node:path';
import { groupBy } from '../../../../shared/lists.ts';
import { fold } from '../../../../shared/names.ts';
import { listOnDisk, statOnDisk } from '../../storage/disk-names.ts';

type EntryKind = 'file' | 'folder';

/** The disk, or a zip. Whatever keeps a path from being looked at, nothing is there. */
interface Storage {
  /** A link's kind is left open. Undefined for a folder that may not be listed. */
  list(folder: string): { name: string; kind?: EntryKind }[] | undefined;
  kindOf(path: string): EntryKind | undefined;
}

/** Finds what is in a folder whatever its letter case and Unicode form, and lists it only once. */
export class Folder {
  private listing?: Map<string, { name: string; kind?: EntryKind }[]>;
  private isListable = true;
  private readonly children = new Map<string, Folder>();

  constructor(
    readonly path: string,
    private readonly storage: Storage,
    readonly parent?: Folder,
  ) {}

  /** The folder of just this name, which is known to be there. */
  child(name: string): Folder {
    const child = this.children.get(name) ?? new Folder(join(this.path, name), this.storage, this);
    this.children.set(name, child);
    return child;
  }

  /**
   * The true paths of the files that `names`, starting at `from`, lead to. There are several only
   * where names on the disk differ in nothing but letter case.
   */
  files(names: string[], from = 0): string[] {
    const name = names[from] ?? '';
    if (from >= names.length - 1)
      return this.named(name, 'file').map((own) => join(this.path, own));
    if (name === '..') return (this.parent ?? this).files(names, from + 1);
    return this.named(name, 'folder').flatMap((own) => this.child(own).files(names, from + 1));
  }

  /** A quick test that spares most calls of `files`. `folded` is a name as `fold` gives it. */
  mayHold(folded: string): boolean {
    if (!this.listing) {
      const entries = this.storage.list(this.path);
      this.isListable = entries !== undefined;
      this.listing = groupBy(entries ?? [], (entry) => fold(entry.name));
    }
    // Windows opens a short name such as MYMUSI~1, which no listing shows.
    return (
      this.listing.has(folded) || !this.isListable || (folded.includes('~') && /~\d/.test(folded))
    );
  }

  private named(name: string, wanted: EntryKind): string[] {
    const folded = fold(name);
    if (!this.mayHold(folded)) return [];
    const entries = this.listing?.get(folded) ?? [{ name }];
    const found = entries
      .filter(
        (entry) => (entry.kind ??= this.storage.kindOf(join(this.path, entry.name))) === wanted,
      )
      .map((entry) => entry.name);
    return found.includes(name) ? [name] : found;
  }
}

/** The folders of one storage, by their absolute paths. */
export class FolderTree {
  private readonly tops = new Map<string, Folder>();

  constructor(private readonly storage: Storage = disk) {}

  /** Takes `path` as it is spelled, so that no folder above it is listed. */
  at(path: string): Folder {
    if (path !== dirname(path)) return this.at(dirname(path)).child(basename(path));
    const top = this.tops.get(path) ?? new Folder(path, this.storage);
    this.tops.set(path, top);
    return top;
  }
}

const disk: Storage = {
  list: (folder) =>
    attempt(() =>
      listOnDisk(folder).map((entry) => ({
        name: entry.name,
        kind: kindIn(entry),
      })),
    ),
  kindOf: (path) => attempt(() => kindIn(statOnDisk(path))),
};

/** A tree that holds just `files`, whose paths start with the system's separator. */
export function treeOf(files: string[]): FolderTree {
  const kinds = new Map<string, EntryKind>(files.map((path) => [path, 'file']));
  for (const path of kinds.keys()) if (dirname(path) !== sep) kinds.set(dirname(path), 'folder');
  const byFolder = groupBy(kinds.keys(), dirname);
  return new FolderTree({
    list: (folder) => (byFolder.get(folder) ?? []).map((path) => ({ name: basename(path) })),
    kindOf: (path) => kinds.get(path),
  });
}

function kindIn(entry: { isFile(): boolean; isDirectory(): boolean }): EntryKind | undefined {
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'folder' : undefined;
}

function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
