// Decides which tracks make an album, and in what order. docs/albums.md gives the rules.
import type { Album } from '../../types/catalogue.ts';
import { byAlbumName } from './album-names.ts';
import { numberDiscs, numberRestarts, numberSides } from './discs.ts';
import { draftOf, withUniqueIds, type Draft } from './draft.ts';
import { nameOfFolder } from './folder-names.ts';
import type { Member } from './member.ts';
import { settleNamesakes } from './namesakes.ts';
import type { Neighbours } from './neighbours.ts';
import { numberTracks } from './numbers.ts';
import { byName, putInOrder } from './order.ts';
import { isNoAlbum, separateAlbums, settleOwner } from './separate.ts';

export function albumsOf(groups: Neighbours[]): Album[] {
  const drafts = settleNamesakes(groups.flatMap(draftsOf));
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
  const { id, folder, isRoot } = group;
  const folderName = folder && !isRoot ? nameOfFolder(id) : '';
  const albums = byAlbumName(group).flatMap((namesakes) => {
    if (isNoAlbum(namesakes)) return [arrangeLoosely(namesakes, group)];
    numberDiscs(namesakes);
    return separateAlbums(namesakes, folderName).map((album) => arrange(album, group));
  });
  if (folder && albums.length > 1) {
    const firsts = new Map(albums.map((album) => [album, album.reduce(earlier)]));
    albums.sort((a, b) => byName(firsts.get(a) as Member, firsts.get(b) as Member));
  }
  return withUniqueIds(albums.map((album) => draftOf(album, group)));
}

function earlier(a: Member, b: Member): Member {
  return byName(a, b) <= 0 ? a : b;
}

function arrange(members: Member[], { folder, isOutside }: Neighbours): Member[] {
  settleOwner(members);
  numberSides(members);
  numberRestarts(members);
  const ordered = putInOrder(members, !folder);
  return isOutside ? ordered : numberTracks(ordered);
}

/** Untagged files get numbers, or a player that sorts by name would play 10 before 2. */
function arrangeLoosely(members: Member[], { folder, isOutside }: Neighbours): Member[] {
  numberDiscs(members);
  const ordered = putInOrder(members, !folder);
  const isUntagged = members.every(({ track }) => track.untitled && !track.tags.trackNumber);
  return isUntagged && !isOutside ? numberTracks(ordered) : ordered;
}
