// Decides which tracks make an album, and in what order. docs/albums.md gives the rules.
import { groupBy } from '../../../../shared/lists.ts';
import { fold, folderOf, naturalOrder, stemOf } from '../../../../shared/names.ts';
import { recoverText } from '../../audio/tags/recover.ts';
import type { Album } from '../../types/catalogue.ts';
import { discInName, nameOfFolder, namesInFolder } from './folder-names.ts';
import { allSame, amend, type Member } from './member.ts';
import { renameNamesakes, type Draft } from './namesakes.ts';
import { byName, numberDiscs, numberRestarts, numberSides } from './numbers.ts';
import { numberTracks, putInOrder } from './numbers.ts';
import { separateAlbums, settleOwner } from './separate.ts';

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
  /** Only playlists brought them. */
  isOutside?: boolean;
  members: Member[];
}

export function albumsOf(groups: Neighbours[]): Album[] {
  const drafts = groups.flatMap(draftsOf);
  renameNamesakes(drafts);
  return drafts.map(({ id, name, artist, addedAt, folder, cover, members }) => ({
    id,
    name,
    artist,
    addedAt,
    folder,
    cover,
    tracks: members.map(({ track }) => track),
  }));
}

function draftsOf(group: Neighbours): Draft[] {
  const { id, folder, members } = group;
  const folderName = folder ? nameOfFolder(id) : '';
  recoverAlbums(members);
  joinDiscs(members);
  nameAlbums(group);
  const albums = byAlbumName(members).flatMap((namesakes) => {
    // Tracks without an album have only their place in common.
    if (!namesakes[0]?.track.tags.album) return [arrangeUnnamed(namesakes, group)];
    numberDiscs(namesakes);
    return separateAlbums(namesakes, folderName).map((album) => arrange(album, group));
  });
  if (folder && albums.length > 1) {
    const firsts = new Map(albums.map((album) => [album, album.reduce(earlier)]));
    albums.sort((a, b) => byName(firsts.get(a) as Member, firsts.get(b) as Member));
  }
  return withUniqueIds(albums.map((album) => draftOf(album, group)));
}

/** A code page is judged for a whole album. A title that is a file's name says nothing of it. */
function recoverAlbums(members: Member[]): void {
  for (const album of groupBy(members, ({ track }) => track.tags.album).values()) {
    const written = album.map(({ track: { tags, untitled } }) =>
      untitled ? { ...tags, title: '' } : tags,
    );
    const recovered = recoverText(written);
    for (const [index, { track }] of recovered === written ? [] : album.entries()) {
      const tags = recovered[index];
      if (tags && tags !== written[index])
        track.tags = { ...tags, title: tags.title || track.tags.title };
    }
  }
}

function earlier(a: Member, b: Member): Member {
  return byName(a, b) <= 0 ? a : b;
}

function byAlbumName(members: Member[]): Member[][] {
  if (allSame(members, ({ track }) => track.tags.album)) return [members];
  const albums = [...groupBy(members, ({ track }) => fold(track.tags.album)).values()];
  for (const album of albums) {
    const spellings = [...groupBy(album, ({ track }) => track.tags.album)];
    const [usual = ''] = spellings.sort(([, a], [, b]) => b.length - a.length)[0] ?? [];
    for (const member of album) amend(member, 'album', usual);
  }
  return albums;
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
function nameAlbums({ id, folder, members }: Neighbours): void {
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

function arrange(members: Member[], { folder, isOutside }: Neighbours): Member[] {
  settleOwner(members);
  numberSides(members);
  numberRestarts(members);
  const ordered = putInOrder(members, !folder);
  return isOutside ? ordered : numberTracks(ordered);
}

/** Untagged files get numbers, or a player that sorts by name would play 10 before 2. */
function arrangeUnnamed(members: Member[], { folder, isOutside }: Neighbours): Member[] {
  numberDiscs(members);
  const ordered = putInOrder(members, !folder);
  const isUntagged = members.every(({ track }) => track.untitled && !track.tags.trackNumber);
  return isUntagged && !isOutside ? numberTracks(ordered) : ordered;
}

function draftOf(members: Member[], group: Neighbours): Draft {
  const ownerOf = ({ track: { tags } }: Member): string => tags.albumArtist || tags.artist;
  const [first] = members as [Member];
  const name = first.track.tags.album;
  const artist = allSame(members, ownerOf) ? ownerOf(first) : '';
  return {
    id: `${group.id}#${name}`,
    name,
    artist,
    addedAt: members.reduce((time, { track }) => Math.min(time, track.addedAt ?? time), Infinity),
    folder: folderOnPlayer(members, name, artist, group),
    folderId: group.folder ? group.id : '',
    cover: group.folder?.cover,
    members,
  };
}

function folderOnPlayer(
  members: Member[],
  album: string,
  artist: string,
  { id, folder, isOutside, members: neighbours }: Neighbours,
): Album['folder'] {
  if (isOutside) return undefined;
  const ofItsOwn = { key: `${folder?.path ?? id}#${fold(`${album}#${artist}`)}`, owner: artist };
  if (!folder) return { ...ofItsOwn, name: album || 'Unknown Album' };
  const isInsideFiles = members.every(({ track }) => track.location.span);
  if (isInsideFiles && members.length < neighbours.length) return { ...ofItsOwn, name: album };
  const { path } = folder;
  return { key: path, name: nameOfFolder(path) || 'Music', owner: nameOfFolder(folderOf(path)) };
}

/** Of the albums that share a folder and a name, the oldest keeps the plain id. */
function withUniqueIds(drafts: Draft[]): Draft[] {
  for (const namesakes of drafts.length > 1 ? groupBy(drafts, ({ id }) => id).values() : []) {
    const inOrder = namesakes.sort(
      (a, b) => a.addedAt - b.addedAt || naturalOrder(a.artist, b.artist),
    );
    for (const [index, draft] of inOrder.entries()) if (index > 0) draft.id += `#${index + 1}`;
  }
  return drafts;
}
