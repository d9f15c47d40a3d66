// Gives each track the name of its album, where the tags lack it or spell it in several ways.
import { groupBy } from '../../../../shared/lists.ts';
import { fold, stemOf } from '../../../../shared/names.ts';
import { discInName, nameOfFolder, namesInFolder } from './folder-names.ts';
import { allSame, amend, type Member } from './member.ts';
import type { Neighbours } from './neighbours.ts';

/** The tracks of `group` by the name of their album. One of the names may be empty. */
export function byAlbumName(group: Neighbours): Member[][] {
  joinDiscs(group.members);
  nameAlbums(group);
  return withOneSpelling(group.members);
}

/** "Name (Disc 1)" and "Name (Disc 2)" are one album. */
function joinDiscs(members: Member[]): void {
  if (allSame(members, ({ track }) => track.tags.album)) return;
  const discs = [...groupBy(members, ({ track }) => track.tags.album)].map(([name, tracks]) => ({
    ...discInName(name),
    tracks,
  }));
  for (const set of groupBy(discs, ({ whole }) => whole).values()) {
    for (const { whole, disc, tracks } of set.length > 1 ? set : []) {
      for (const member of disc ? tracks : []) {
        amend(member, 'album', whole);
        amend(member, 'discNumber', disc);
      }
    }
  }
}

/** The names of folders, and of files that hold several tracks, stand in for missing tags. */
function nameAlbums({ id, folder: place, isRoot, members }: Neighbours): void {
  const folder = isRoot ? undefined : place;
  if (members.every(({ track: { tags } }) => tags.album && tags.artist)) return;
  const named = folder ? namesInFolder(id, folder.top) : { album: '', artist: '' };
  const isFoldersAlbum = (album: string): boolean =>
    album !== '' && fold(nameOfFolder(id)).includes(fold(album));
  const tagged = members.find(({ track }) => folder && isFoldersAlbum(track.tags.album));
  const album = tagged?.track.tags.album ?? named.album;
  const isCredited = members.some(({ track: { tags } }) => tags.artist || tags.albumArtist);
  for (const member of members) {
    const { tags, part, location } = member.track;
    // The name of a disc's image is often "CDImage", so its folder's is the better one.
    const isNamedForFile = part && (!location.span || !album);
    if (!tags.album) amend(member, 'album', isNamedForFile ? albumOfFile(member.name) : album);
    if (!isCredited && (!tags.album || tags.album === album)) amend(member, 'artist', named.artist);
  }
}

function albumOfFile(name: string): string {
  return stemOf(name)
    .replace(/(?<=.)_MP3WRAP$/i, '')
    .normalize();
}

function withOneSpelling(members: Member[]): Member[][] {
  if (allSame(members, ({ track }) => track.tags.album)) return [members];
  const albums = [...groupBy(members, ({ track }) => fold(track.tags.album)).values()];
  for (const album of albums) {
    const spellings = [...groupBy(album, ({ track }) => track.tags.album)];
    const [usual = ''] = spellings.sort(([, a], [, b]) => b.length - a.length)[0] ?? [];
    for (const member of album) amend(member, 'album', usual);
  }
  return albums;
}
