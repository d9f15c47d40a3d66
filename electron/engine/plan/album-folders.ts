// Where folders are lists: gives each album a folder, and keeps its tracks in order there.

import { dirname } from 'node:path';
import { groupBy } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import { fileNameOf, fold } from '../../../shared/names.ts';
import type { Tags } from '../../../shared/tags.ts';
import type { PlayerFacts } from '../players/facts.ts';
import { unfiled } from '../players/projection.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';
import type { WantedAlbum } from '../types/wanted.ts';
import type { ListEditor } from './list-editor.ts';
import type { Transfers } from './transfers.ts';

type Folder = NonNullable<Album['folder']> & { sources: CatalogueTrack[]; ids: string[] };

export function fileAlbums(
  editor: ListEditor,
  albums: WantedAlbum[],
  { all, idOf }: Transfers,
  facts: PlayerFacts,
): void {
  const { tracks } = facts.contents;
  const inNoFolder = idsInNoAlbumFolder(facts);
  if (all.length + inNoFolder.size === 0) return;
  const transfers = new Map(all.map((transfer) => [transfer.track.id, transfer]));
  const before = new Map(tracks.map((track) => [track.id, track]));
  const folders = [...groupBy(albums, ({ album }) => album.folder?.key).values()].flatMap(
    (group) => {
      const folder = group[0]?.album.folder;
      const sources = group.flatMap(({ album }) => album.tracks).filter(idOf);
      const ids = [...new Set(sources.flatMap((source) => idOf(source) ?? []))];
      return folder && ids.length > 0 ? { ...folder, sources, ids } : [];
    },
  );
  const ownFolderOf = ownFolderFinder(facts);
  const namesakes = groupBy(folders, ({ name }) => fold(name));
  for (const folder of folders) {
    const own = new Set(folder.sources.map(({ id }) => id));
    const written = folder.ids
      .flatMap((id) => transfers.get(id) ?? [])
      .filter(({ source }) => own.has(source.id));
    const joining = new Set(folder.ids.filter((id) => inNoFolder.has(id)));
    if (written.length + joining.size === 0) continue;
    const isAmbiguous = (namesakes.get(fold(folder.name))?.length ?? 0) > 1;
    const isNewName = written.some(
      ({ track, from }) => from && from.album !== track.album && homeOf(from, editor),
    );
    const name =
      (isNewName ? undefined : ownFolderOf(folder.ids)?.id) ??
      nameFor(folder, isAmbiguous, editor, before);
    for (const { track, from } of written) {
      const home = from && from.album !== track.album ? homeOf(from, editor) : undefined;
      const moves = home !== undefined && home !== editor.find(name);
      if (moves) editor.takeOut(home.id, new Set([track.id]));
      if (moves || !from) joining.add(track.id);
    }
    editor.takeOut(unfiled, joining);
    editor.insertInOrder(name, folder.ids, (id) => joining.has(id));
    const isRenumbered = written.some(
      ({ track, from }) => from && placeOf(from) !== placeOf(track),
    );
    if (isRenumbered) editor.reorder(name, folder.ids);
  }
}

/** Not those that a library's playlists made, nor the one for tracks that are in no other. */
function albumFolders({ contents, state }: PlayerFacts): TrackList[] {
  const others = new Set([unfiled, ...(state?.syncedLists.map(({ name }) => name) ?? [])]);
  return contents.folders.filter(({ name }) => !others.has(name));
}

function idsInNoAlbumFolder(facts: PlayerFacts): Set<string> {
  const filed = new Set(albumFolders(facts).flatMap(({ tracks }) => tracks));
  return new Set(facts.contents.tracks.map(({ id }) => id).filter((id) => !filed.has(id)));
}

/** Finds the one folder that an album's tracks are in, if it holds no others, whatever its name. */
function ownFolderFinder(facts: PlayerFacts): (ids: string[]) => TrackList | undefined {
  const entries = albumFolders(facts).flatMap((folder) =>
    folder.tracks.map((id) => ({ id, folder })),
  );
  const byTrack = groupBy(entries, ({ id }) => id);
  return (ids) => {
    const [folder, another] = new Set(
      ids.flatMap((id) => byTrack.get(id) ?? []).map(({ folder }) => folder),
    );
    const isOwn = new Set(ids);
    const isAlbum =
      folder && !another && folder.tracks.length > 1 && folder.tracks.every((id) => isOwn.has(id));
    return isAlbum ? folder : undefined;
  };
}

/** The folder that holds some of the album already, or else a name that no other album has. */
function nameFor(
  folder: Folder,
  isAmbiguous: boolean,
  editor: ListEditor,
  before: Map<string, Track>,
): string {
  const full = folder.owner ? `${folder.owner} - ${folder.name}` : folder.name;
  const ids = new Set(folder.ids);
  const holdsSome = (name: string): boolean =>
    editor.find(name)?.tracks.some((id) => ids.has(id)) ?? false;
  const isTaken = (name: string): boolean => {
    const list = editor.find(name);
    return list !== undefined && !holdsSome(name) && !canShareFolder(folder, list, before);
  };
  if (holdsSome(folder.name)) return folder.name;
  return isAmbiguous || holdsSome(full) || isTaken(folder.name)
    ? editor.freeName(full, isTaken)
    : folder.name;
}

/** Whether `list` is empty, or holds the rest of the same album. */
function canShareFolder(
  { key, sources }: Folder,
  list: TrackList,
  before: Map<string, Track>,
): boolean {
  const members = list.tracks.flatMap((id) => before.get(id) ?? []);
  if (members.length === 0) return list.tracks.length === 0;
  if (members.some(({ origin }) => origin && dirname(origin.source) === key)) return true;
  const places = new Set(members.filter(({ trackNumber }) => trackNumber).map(placeOf));
  const [first] = sources;
  return (
    first !== undefined &&
    members.some((member) => isSameAlbum(member, first.tags)) &&
    !sources.some(({ fileTags }) => fileTags.trackNumber && places.has(placeOf(fileTags)))
  );
}

/** Of a track that another program brought, only the artist is known. */
function isSameAlbum(track: Track, tags: Tags): boolean {
  const ownerOf = ({ albumArtist, artist }: Tags): string => fold(albumArtist || artist);
  if (!track.origin) return fold(track.artist) === fold(tags.artist);
  return (
    fold(track.album) === fold(tags.album) && (!tags.album || ownerOf(track) === ownerOf(tags))
  );
}

/** The folder that Cradle gave a track, unless the user has moved it since. */
function homeOf({ id, album, origin }: Track, editor: ListEditor): TrackList | undefined {
  const folder = fileNameOf(dirname(origin?.source ?? ''));
  return [folder, album || 'Unknown Album']
    .map((name) => editor.find(name))
    .find((list) => list?.tracks.includes(id));
}

function placeOf({ discNumber, trackNumber }: Tags): string {
  return `${discNumber || 1}/${trackNumber}`;
}
