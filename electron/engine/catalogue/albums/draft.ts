import { groupBy } from '../../../../shared/lists.ts';
import { fold, folderOf, naturalOrder } from '../../../../shared/names.ts';
import type { Album } from '../../types/catalogue.ts';
import { nameOfFolder } from './folder-names.ts';
import { allSame, ownerOf, type Member } from './member.ts';
import type { Neighbours } from './neighbours.ts';

/** One album, whose name may yet change. */
export interface Draft extends Omit<Album, 'tracks'> {
  /** Empty for a library's own folder, whose name is not to matter, and for single files. */
  folderId: string;
  members: Member[];
}

export function draftOf(members: Member[], group: Neighbours): Draft {
  const [first] = members as [Member];
  const name = first.track.tags.album;
  const artist = allSame(members, ownerOf) ? ownerOf(first) : '';
  return {
    id: `${group.id}#${name}`,
    name,
    artist,
    addedAt: members.reduce((time, { track }) => Math.min(time, track.addedAt ?? time), Infinity),
    folder: folderOnPlayer(members, name, artist, group),
    folderId: group.folder && !group.isRoot ? group.id : '',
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
export function withUniqueIds(drafts: Draft[]): Draft[] {
  for (const namesakes of drafts.length > 1 ? groupBy(drafts, ({ id }) => id).values() : []) {
    const inOrder = namesakes.sort(
      (a, b) => a.addedAt - b.addedAt || naturalOrder(a.artist, b.artist),
    );
    for (const [index, draft] of inOrder.entries()) if (index > 0) draft.id += `#${index + 1}`;
  }
  return drafts;
}
