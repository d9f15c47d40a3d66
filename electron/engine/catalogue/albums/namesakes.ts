import { groupBy } from '../../../../shared/lists.ts';
import { extensionOf, fold, folderOf, freeName } from '../../../../shared/names.ts';
import type { Album } from '../../types/catalogue.ts';
import { nameOfFolder } from './folder-names.ts';
import { amend, placeInAlbum, type Member } from './member.ts';

/** One album, whose name may yet change. */
export interface Draft extends Omit<Album, 'tracks'> {
  /** Empty for a library's own folder, whose name is not to matter, and for single files. */
  folderId: string;
  members: Member[];
}

const labels: ((album: Draft) => string)[] = [
  ({ members }) => String(members[0]?.track.tags.year || ''),
  ({ members }) => extensionOf(members[0]?.name ?? '').toUpperCase(),
  ({ folderId, name }) =>
    fold(nameOfFolder(folderId)) === fold(name) ? '' : nameOfFolder(folderId),
  ({ folderId }) => nameOfFolder(folderOf(folderId)),
];

/**
 * A player knows an album by artist and name alone, and would shuffle two such albums together.
 * The one that came first keeps its name, and the others become "Name (2001)" or "Name (FLAC)".
 */
export function renameNamesakes(albums: Draft[]): void {
  const keyOf = (artist: string, name: string): string => fold(`${artist}\0${name}`);
  const byKey = groupBy(albums, ({ artist, name }) => keyOf(artist, name));
  const taken = new Set(byKey.keys());
  for (const namesakes of byKey.values()) {
    if (namesakes.length < 2) continue;
    const isStray = ({ members }: Draft): number => Number(members.length === 1);
    const [first, ...later] = namesakes.sort(
      (a, b) => isStray(a) - isStray(b) || a.addedAt - b.addedAt,
    );
    if (!first?.name) continue;
    const claims = new Map<number | string, string>();
    claim(claims, first);
    for (const album of later) {
      if (claim(claims, album)) continue;
      const isTaken = (name: string): boolean => taken.has(keyOf(album.artist, name));
      const names = labels
        .filter((labelOf) => labelOf(album) && labelOf(album) !== labelOf(first))
        .map((labelOf) => `${album.name} (${labelOf(album)})`);
      album.name = names.find((name) => !isTaken(name)) ?? freeName(album.name, isTaken);
      taken.add(keyOf(album.artist, album.name));
      for (const member of album.members) amend(member, 'album', album.name);
    }
  }
}

/** Succeeds for a copy of the album, and for more of its tracks that lie in another folder. */
function claim(claims: Map<number | string, string>, { members }: Draft): boolean {
  const own = members.map(({ track }) => [placeInAlbum(track.tags), track.identity] as const);
  if (own.some(([place, identity]) => (claims.get(place) ?? identity) !== identity)) return false;
  for (const [place, identity] of own) claims.set(place, identity);
  return true;
}
