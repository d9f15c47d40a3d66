import { dirname, parse, resolve, sep } from 'node:path';
import { fold } from '../../../../shared/names.ts';
import { FolderTree, type Folder } from './folder.ts';
import type { LinePath } from './line-path.ts';
import { PathEnds } from './path-ends.ts';

/** A folder that has been walked, with the absolute paths of its audio files. */
export interface KnownFolder {
  root: string;
  files: string[];
}

/** The files that a path may mean, and how many of its last names they share. */
export interface Match {
  files: string[];
  depth: number;
  /** The folder that those names lead down from. Absent for a match anywhere in a known folder. */
  base?: Folder;
}

const discFolder = /^(cd|dis[ck])\W*\d+$/i;
/** Artist, album and file: fewer names agree by chance, as "Greatest Hits/01.mp3" does. */
const tellingDepth = 3;

/** Finds the files that playlists name. Shared by a reading, to list each folder once. */
export class TrackFinder {
  private readonly ends: PathEnds;
  private readonly roots: Set<string>;

  constructor(
    known: KnownFolder[] = [],
    private readonly tree = new FolderTree(),
  ) {
    this.ends = new PathEnds(known.flatMap(({ files }) => files));
    this.roots = new Set(known.map(({ root }) => root));
  }

  folderOf(playlist: string): Folder {
    return this.tree.at(dirname(resolve(playlist)));
  }

  /** The files at exactly the path that the line gives. */
  asWritten({ names, top }: LinePath, folder: Folder): string[] {
    if (top === undefined) return folder.files(names);
    if (top === '/') return this.tree.at(parse(folder.path).root).files(names);
    return canOpen(top, folder)
      ? this.tree.at(top.toUpperCase().replaceAll('/', sep)).files(names)
      : [];
  }

  /** The best matches for a path that starts somewhere else than the playlist's folder. */
  elsewhere(path: LinePath, folder: Folder): Match | undefined {
    const names = path.names.slice(path.names.lastIndexOf('..') + 1);
    const isRelative = path.top === undefined;
    const isEnough = (depth: number): boolean =>
      depth === names.length ||
      (depth >= 2 && (!isRelative || /^music$/i.test(names.at(-depth - 1) ?? ''))) ||
      isTelling(names.slice(-depth));

    let least = names.length + 1;
    while (least > 1 && isEnough(least - 1)) least--;
    const folded = names.map(fold);

    const matches: Match[] = [];
    for (let base: Folder | undefined = folder; base; base = base.parent) {
      for (let depth = names.length; depth >= least; depth--) {
        if (!base.mayHold(folded[names.length - depth] ?? '')) continue;
        const files = base.files(names, names.length - depth);
        if (files.length > 0) matches.push({ files, depth, base });
      }
    }
    const { paths: files, depth } = this.ends.closestTo(names);
    if (depth >= 2 && (depth === names.length || isTelling(names.slice(-depth)))) {
      matches.push({ files, depth });
    }

    const rankOf = ({ files: [file = ''], depth, base }: Match): number[] => [
      Number(isRelative && depth === names.length),
      Number(this.isKnown(file)),
      depth,
      Number(base !== undefined),
    ];
    const best = highest(matches, rankOf);
    if (best.length < 2) return best[0];
    return { depth: 0, files: best.flatMap((match) => match.files) };
  }

  private isKnown(path: string): boolean {
    const folder = dirname(path);
    return this.roots.has(folder) || (folder !== path && this.isKnown(folder));
  }
}

/**
 * Only Windows has drives and shares. Even asking whether a file exists on a share would hand
 * the user's login to that server, so only the playlist's own is opened.
 */
function canOpen(top: string, folder: Folder): boolean {
  if (sep !== '\\') return false;
  return (
    /^[a-z]:\/$/i.test(top) || fold(parse(folder.path).root) === fold(top.replaceAll('/', sep))
  );
}

function isTelling(names: string[]): boolean {
  return names.filter((name) => !discFolder.test(name)).length >= tellingDepth;
}

/** The items that no other outranks. An earlier number of a rank counts for more than all later ones. */
function highest<Item>(items: Item[], rankOf: (item: Item) => number[]): Item[] {
  if (items.length < 2) return items;
  const compare = (a: number[], b: number[]): number =>
    a.map((number, place) => (b[place] ?? 0) - number).find(Boolean) ?? 0;
  const [top = []] = items.map(rankOf).sort(compare);
  return items.filter((item) => compare(rankOf(item), top) === 0);
}
