import { baseName, folderOf, within } from '../../../shared/names.ts';
import type { Category } from '../../../shared/tags.ts';
import type { Catalogue, CatalogueTrack, ReadOptions } from '../types/catalogue.ts';
import { albumsOf, type Neighbours } from './albums/albums.ts';
import { categoryOf, categoryOfFolder } from './albums/category.ts';
import { discInFolder } from './albums/folder-names.ts';
import { absoluteId, keyOf } from './listing.ts';
import type { ReadFile, Reading } from './reading.ts';

/** What the files of one folder have in common. */
interface Surroundings {
  neighbours: Neighbours;
  disc: number;
  category?: Category;
}

/** Makes albums and playlists of what was read. Pure. `root` is a library's folder. */
export function assemble(reading: Reading, options: ReadOptions, root?: string): Catalogue {
  const groups = new Map<string, Neighbours>();
  const surroundingsOf = surroundingsFinder(groups, new Map(reading.covers), root);
  const tracksByFile = new Map<string, CatalogueTrack[]>();
  const skipped = [...reading.skipped];
  for (const file of reading.files) {
    for (const fault of file.scan.faults ?? []) skipped.push(fault);
    if (file.scan.tracks.length === 0) continue;
    const { neighbours, disc, category } = surroundingsOf(file);
    const name = baseName(file.id);
    const tracks = tracksOf(file, name, category);
    for (const track of tracks) neighbours.members.push({ track, name, folderDisc: disc });
    if (reading.playlists.length > 0) tracksByFile.set(keyOf(file.location), tracks);
  }
  const inAlbums = [...groups.values()].filter(({ isOutside }) => !root || !isOutside);
  return {
    albums: albumsOf(inAlbums),
    playlists: reading.playlists.map(({ files, ...playlist }) => ({
      ...playlist,
      tracks: files.flatMap((key) => tracksByFile.get(key) ?? []),
    })),
    links: reading.links,
    skipped,
    passedOver: reading.passedOver,
  };
}

function tracksOf(file: ReadFile, name: string, ofFolder?: Category): CatalogueTrack[] {
  return file.scan.tracks.map((track) => ({
    id: track.part ? `${file.id}#${track.part}` : file.id,
    location: track.location,
    part: track.part,
    stamp: file.stamp,
    identity: track.identity,
    tags: track.tags,
    fileTags: track.tags,
    untitled: track.untitled,
    addedAt: file.addedAt,
    category: categoryOf(track.tags, name, ofFolder),
    format: track.format,
    needsConversion: track.needsConversion,
    durationMs: track.durationMs,
    bytes: track.bytes,
  }));
}

/** Adds to `groups` as it meets new folders. */
function surroundingsFinder(
  groups: Map<string, Neighbours>,
  covers: Map<string, string>,
  root?: string,
): (file: ReadFile) => Surroundings {
  const known = new Map<string, Surroundings>();
  return ({ id: fileId, top, isOutside }) => {
    const own = folderOf(fileId);
    const singly = top === undefined && (isOutside ? 'playlist' : 'file');
    const key = singly ? `${singly}\0${own}` : own;
    const found = known.get(key);
    if (found) return found;
    const pathOf = (id: string): string =>
      root && !singly ? within(absoluteId(root), id).replace(/\/$/, '') : id;
    const { whole, disc } = discInFolder(own);
    const id = singly || whole;
    const cover = covers.get(whole) ?? covers.get(own);
    const folder = top === undefined ? undefined : { path: pathOf(whole), top, cover };
    const groupKey = singly ? `\0${id}` : id;
    const neighbours = groups.get(groupKey) ?? { id, folder, isOutside, members: [] };
    groups.set(groupKey, neighbours);
    const surroundings = { neighbours, disc, category: categoryOfFolder(pathOf(own)) };
    known.set(key, surroundings);
    return surroundings;
  };
}
