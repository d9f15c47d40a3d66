import { groupBy, listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import type { Tags } from '../../../shared/tags.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import { noCost, type Cost } from './budget.ts';
import type { Need } from './needs.ts';
import { bytesOnDisk, inClusters } from './size.ts';

/** What a retag may add to a file. */
const retagBytes = 1024;

/** Works out what writing tracks adds: their files, and the folders and lists that are new. */
export class Costs {
  /** Names of the folders and lists that are on the player, or have been counted. */
  private readonly counted = new Set<string>();
  private readonly playlistsOf: Map<string, { name: string }[]>;

  constructor(
    private readonly facts: PlayerFacts,
    playlists: CataloguePlaylist[],
  ) {
    const { contents, model } = facts;
    for (const { name } of listsOf(contents, model.capabilities)) this.counted.add(listKey(name));
    for (const track of contents.tracks) for (const key of folderKeys(track)) this.counted.add(key);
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
    return model.capabilities.tagsInFiles
      ? inClusters(Math.min(bytes, from.bytes + retagBytes), space)
      : 0;
  }

  /** Without what they replace. With `count`, their folders and lists cost nothing from then on. */
  of(needs: Need[], { count = false } = {}): Cost {
    const { model, space } = this.facts;
    const hasDirectories = model.capabilities.layout === 'directories';
    const cost = { ...noCost };
    const seen = count ? this.counted : new Set<string>();
    const isNew = (key: string): boolean =>
      !this.counted.has(key) && !seen.has(key) && Boolean(seen.add(key));
    for (const need of needs) {
      const { source, from, wanted } = need;
      cost.bytes += this.fileBytesOf(need);
      const folders = folderKeys(source.tags).filter(isNew);
      cost.folders += Math.min(1, folders.length);
      if (hasDirectories) cost.bytes += folders.length * space.clusterBytes;
      if (from) continue;
      const lists = (this.playlistsOf.get(source.id) ?? []).map(({ name }) => listKey(name));
      if (model.capabilities.lists === 'folders') lists.push(`album ${wanted.album.id}`);
      cost.bytes += bytesOnDisk(0, space) + 2 * Buffer.byteLength(source.location.path);
      cost.tracks++;
      cost.entries += lists.length;
      cost.lists += lists.filter(isNew).length;
    }
    return cost;
  }

  /** Of a playlist that the player lacks, with those of its tracks that are there already. */
  ofPlaylist(name: string, entries: number): Cost {
    if (entries === 0 || this.counted.has(listKey(name))) return noCost;
    this.counted.add(listKey(name));
    return { ...noCost, lists: 1, entries };
  }
}

function listKey(name: string): string {
  return `list ${fold(name)}`;
}

/** Stand for the artist's folder and the album's. */
function folderKeys({ albumArtist, artist, album }: Tags): string[] {
  const owner = `folder ${albumArtist || artist}`;
  return [owner, `${owner}\0${album}`];
}
