import { readdirSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { groupBy } from '../../../../shared/lists.ts';
import { fold } from '../../../../shared/names.ts';

interface Folder {
  path: string;
  /** By folded name. Listed when first needed. */
  entries?: Map<string, Dirent[]>;
}

/** Finds files on the computer whatever the letter case and Unicode form of the path asked for. */
export class FileFinder {
  private readonly folders = new Map<string, Folder>();

  /** Takes a folder and those above it as spelled, so that none is listed to find the next. */
  trust(folder: string): void {
    for (let path = folder; !this.folders.has(path); path = dirname(path)) {
      this.folders.set(path, { path });
    }
  }

  /** The true spelling of an absolute path, if a regular file is there. */
  find(path: string): string | undefined {
    const folder = this.folderAt(dirname(path));
    if (!folder) return undefined;
    const entry = entryIn(folder, basename(path));
    const found = join(folder.path, entry?.name ?? basename(path));
    return entry?.isFile() || attempt(() => statOf(found)?.isFile()) ? found : undefined;
  }

  private folderAt(path: string): Folder | undefined {
    const missing: string[] = [];
    let known = path;
    for (; !this.folders.has(known) && known !== dirname(known); known = dirname(known)) {
      missing.push(known);
    }
    let folder = this.folders.get(known) ?? { path: known };
    this.folders.set(known, folder);
    for (const next of missing.reverse()) {
      // A name that no listing shows may still open: a short one on Windows, say.
      const spelled = join(folder.path, entryIn(folder, basename(next))?.name ?? basename(next));
      if (!attempt(() => statOf(spelled)?.isDirectory())) return undefined;
      folder = this.folders.get(spelled) ?? { path: spelled };
      this.folders.set(spelled, folder).set(next, folder);
    }
    return folder;
  }
}

function entryIn(folder: Folder, name: string): Dirent | undefined {
  folder.entries ??= groupBy(
    attempt(() => readdirSync(folder.path, { withFileTypes: true })) ?? [],
    (entry) => fold(entry.name),
  );
  const matches = folder.entries.get(fold(name));
  return matches?.find((entry) => entry.name === name) ?? matches?.[0];
}

function statOf(path: string): ReturnType<typeof statSync> {
  return statSync(path, { throwIfNoEntry: false });
}

/** Whatever keeps a path from being looked at, it leads to no file. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
