import { folderOf, within } from '../../../../shared/names.ts';
import type { Category } from '../../../../shared/tags.ts';
import type { LibraryFolder } from '../../types/catalogue.ts';
import { absoluteId, type FoundFile } from '../listing.ts';
import type { ReadFile } from '../reading.ts';
import { categoryOfFolder } from './category.ts';
import { discInFolder } from './folder-names.ts';
import type { Member } from './member.ts';

export type IdBase = Pick<LibraryFolder, 'root' | 'idPrefix'>;

/** Tracks that lie together: in a folder and its disc folders, or dropped singly. */
export interface Neighbours {
  /** The folder's id. For files that were given singly, a word for how they came. */
  id: string;
  /** Absent for files that were given singly. */
  folder?: {
    /** Absolute, with `/`. */
    path: string;
    /** The id of the folder that was given. */
    top: string;
    cover?: string;
  };
  /** It is one of a library's own folders, whose name is not to matter. */
  isRoot?: boolean;
  /** Only playlists brought them. */
  isOutside?: boolean;
  members: Member[];
}

/** What the files of one folder have in common. */
interface FolderFacts {
  neighbours: Neighbours;
  disc: number;
  category?: Category;
}

/** Sorts files by where they lie. */
export class NeighbourGroups {
  private readonly groups = new Map<string, Neighbours>();
  private readonly known = new Map<string, FolderFacts>();

  /** `folders` are a library's, from which its ids count. A drop has none. */
  constructor(
    private readonly covers: Map<string, string>,
    private readonly folders: IdBase[] = [],
  ) {}

  /** In the order in which they were met. */
  get all(): Neighbours[] {
    return [...this.groups.values()];
  }

  factsAbout(file: ReadFile): FolderFacts {
    const folder = folderOf(file.id);
    const key = file.top === undefined ? `${singleId(file)}${folder}` : folder;
    let facts = this.known.get(key);
    if (!facts) this.known.set(key, (facts = this.describeFolder(folder, file)));
    return facts;
  }

  private describeFolder(own: string, file: ReadFile): FolderFacts {
    const { top, isOutside } = file;
    const { whole, disc } = discInFolder(own, file.scan.tracks[0]?.tags.album);
    const absolute = (id: string): string => (top === undefined ? id : this.absolute(id));
    const cover = this.covers.get(whole) ?? this.covers.get(own);
    const folder = top === undefined ? undefined : { path: absolute(whole), top, cover };
    const id = folder ? whole : singleId(file);
    const isRoot = this.folders.length > 0 && id === top;
    const neighbours = this.groups.get(id) ?? { id, folder, isRoot, isOutside, members: [] };
    this.groups.set(id, neighbours);
    return { neighbours, disc, category: categoryOfFolder(absolute(own)) };
  }

  private absolute(id: string): string {
    const folder = this.folders.find(({ idPrefix }) => `${id}/`.startsWith(idPrefix));
    if (!folder) return id;
    const [base, below] = [absoluteId(folder.root), id.slice(folder.idPrefix.length)];
    return below ? within(base, below) : base;
  }
}

/** No folder's id begins with `./`. */
function singleId({ isOutside }: FoundFile): string {
  return isOutside ? './playlists' : './files';
}
