import { basename, dirname } from 'node:path';
import { groupBy } from '../../../../shared/lists.ts';
import { noTags, type Tags } from '../../../../shared/tags.ts';
import { fold, freeName, naturalOrder } from '../../../../shared/names.ts';
import type { Item } from './sources.ts';

/** Items that belong together, in playing order. */
export interface Group {
  /** Of its folder, where folders are lists. Empty for tracks that only a playlist brought. */
  name: string;
  items: Item[];
}

const discFolder = /^(?:cd|dis[ck])[\s._-]*(\d{1,2})\b/i;

function tagsOf({ source, track }: Item): Tags {
  return source?.tags ?? track ?? noTags;
}

/** A folder such as CD2 is a part of the album above it. */
function placeOf({ file }: Item): { folder: string; disc: number } {
  const folder = dirname(file.path);
  const disc = file.via === 'folder' ? Number(discFolder.exec(basename(folder))?.[1] ?? 0) : 0;
  return { folder: disc ? dirname(folder) : folder, disc };
}

/** A group for each folder on the computer, and for each album among the loose files. */
export function groupItems(items: Item[]): Group[] {
  const groups = groupBy(items, (item) => {
    const { via } = item.file;
    if (via === 'playlist') return via;
    const { album, albumArtist } = tagsOf(item);
    return `${via}:${via === 'folder' ? placeOf(item).folder : `${fold(album)}\0${fold(albumArtist)}`}`;
  });
  const named = [...groups.values()].map((items) => ({ ...namesOf(items), items }));
  const namesakes = groupBy(named, ({ name }) => fold(name));
  const taken = new Set<string>();
  return named.map(({ name, owner, items }) => {
    if (!name) return { name, items };
    const isAmbiguous = owner && (namesakes.get(fold(name))?.length ?? 0) > 1;
    const unique = freeName(isAmbiguous ? `${owner} - ${name}` : name, (name) =>
      taken.has(fold(name)),
    );
    taken.add(fold(unique));
    // A group of which nothing was read is on the player already, so its order does not matter.
    return { name: unique, items: items.some(({ source }) => source) ? inOrder(items) : items };
  });
}

function namesOf([first]: Item[]): { name: string; owner: string } {
  if (!first || first.file.via === 'playlist') return { name: '', owner: '' };
  if (first.file.via === 'file') {
    const { album, albumArtist } = tagsOf(first);
    return { name: album || 'Unknown Album', owner: albumArtist };
  }
  const { folder } = placeOf(first);
  return {
    name: basename(folder).normalize() || 'Music',
    owner: basename(dirname(folder)).normalize(),
  };
}

/** By disc and track number. What has none keeps the order it came in. */
function inOrder(items: Item[]): Item[] {
  const untagged = items.every(({ source }) => source?.untitled ?? true);
  const entries = (
    untagged ? [...items].sort((a, b) => naturalOrder(a.file.path, b.file.path)) : items
  ).map((item) => {
    const { album, discNumber, trackNumber } = tagsOf(item);
    return {
      item,
      album,
      disc: placeOf(item).disc || discNumber || 1,
      track: trackNumber || Infinity,
    };
  });
  // Numbers that repeat mean several albums in one folder, which must not be shuffled together.
  const numbers = entries
    .filter(({ track }) => track < Infinity)
    .map(({ disc, track }) => `${disc}/${track}`);
  const albums =
    new Set(numbers).size < numbers.length
      ? groupBy(entries, ({ album }) => album).values()
      : [entries];
  return [...albums].flatMap((album) =>
    album.sort((a, b) => a.disc - b.disc || a.track - b.track || 0).map(({ item }) => item),
  );
}
