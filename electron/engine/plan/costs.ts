import { groupBy, listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { tagFields, type Tags } from '../../../shared/tags.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import { noCost, type Cost } from './budget.ts';
import type { Need } from './needs.ts';
import { inClusters } from './size.ts';

/** What a retag may add to a file. */
const retagBytes = 1024;
/** A track's entry in the state without its texts: the names of its fields, numbers and checksums. */
const entryFieldBytes = 460;
/** Its long name in a FAT folder. */
const folderEntryBytes = 128;

function textBytesOf(tags: Tags): number {
  let bytes = 0;
  for (const field of tagFields) {
    const value = tags[field];
    if (value) bytes += typeof value === 'number' ? 8 : Buffer.byteLength(String(value));
  }
  return bytes;
}

/** In the old state and the new, which stand side by side in a commit. Its path repeats its tags. */
export function entryBytesOf(tags: Tags, source = ''): number {
  return 2 * (entryFieldBytes + 2 * textBytesOf(tags) + Buffer.byteLength(source));
}

/** Works out what writing tracks adds: their files, and the folders and lists that are new. */
export class Costs {
  /** Names of the folders and lists that are on the player, or have been counted. */
  private readonly known: () => Set<string>;
  private readonly playlistsOf: Map<string, { name: string }[]>;

  constructor(
    private readonly facts: PlayerFacts,
    playlists: CataloguePlaylist[],
  ) {
    const { contents, model } = facts;
    this.known = once(() => {
      const lists = listsOf(contents, model.capabilities).map(({ name }) => listKey(name));
      return new Set([...lists, ...contents.tracks.flatMap(folderKeys)]);
    });
    const entries = playlists.flatMap(({ name, tracks }) => tracks.map(({ id }) => ({ id, name })));
    this.playlistsOf = groupBy(entries, ({ id }) => id);
  }

  /** What a track on the player takes. */
  bytesOnPlayer(track?: Track): number {
    return track ? inClusters(track.bytes, this.facts.space) : 0;
  }

  /** What the file of `need` takes. */
  fileBytesOf({ bytes, from, isRetag }: Need): number {
    const { model, space } = this.facts;
    if (!from || !isRetag) return inClusters(bytes, space);
    if (!model.capabilities.tagsInFiles) return 0;
    const retagged = from.bytes + retagBytes;
    // An adopted file keeps whatever else it holds.
    return inClusters(from.origin?.foreign ? retagged : Math.min(bytes, retagged), space);
  }

  /**
   * Without what they replace. With `count`, their folders and lists cost nothing from then on.
   * With `isElsewhere`, their files go to the other volume, and only their entries count.
   */
  of(needs: Need[], { count = false, isElsewhere = false } = {}): Cost {
    const { model, space } = this.facts;
    const hasDirectories = model.capabilities.layout === 'directories';
    const cost = { ...noCost };
    if (needs.length === 0) return cost;
    const seen = count ? this.known() : new Set<string>();
    const isNew = (key: string): boolean =>
      !this.known().has(key) && !seen.has(key) && Boolean(seen.add(key));
    for (const need of needs) {
      const { source, from, wanted } = need;
      if (!isElsewhere) cost.bytes += this.fileBytesOf(need);
      const folders = isElsewhere ? [] : folderKeys(source.tags).filter(isNew);
      cost.folders += Math.min(1, folders.length);
      if (hasDirectories) cost.bytes += folders.length * space.clusterBytes;
      if (from) continue;
      const lists = (this.playlistsOf.get(source.id) ?? []).map(({ name }) => listKey(name));
      if (model.capabilities.lists === 'folders') lists.push(`album ${wanted.album.id}`);
      cost.bytes += folderEntryBytes + entryBytesOf(source.tags, source.location.path);
      cost.textBytes += textBytesOf(source.tags);
      cost.tracks++;
      cost.entries += lists.length;
      cost.lists += lists.filter(isNew).length;
    }
    return cost;
  }

  /** Of a playlist that the player lacks, with those of its tracks that are there already. */
  ofPlaylist(name: string, entries: number): Cost {
    if (entries === 0 || this.known().has(listKey(name))) return noCost;
    this.known().add(listKey(name));
    return { ...noCost, lists: 1, entries };
  }
}

function listKey(name: string): string {
  return `list ${fold(name)}`;
}

export function albumFolderKey({ albumArtist, artist, album }: Tags): string {
  return `folder ${albumArtist || artist}\0${album}`;
}

/** Stand for the artist's folder and the album's. */
function folderKeys(tags: Tags): string[] {
  return [`folder ${tags.albumArtist || tags.artist}`, albumFolderKey(tags)];
}
