// Where folders are lists: gives each album a folder, and keeps its tracks in order there.

import { dirname } from 'node:path';
import { groupBy } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import { fileNameOf, fold, freeName } from '../../../shared/names.ts';
import type { Tags } from '../../../shared/tags.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';
import type { WantedAlbum } from '../types/wanted.ts';
import type { ListEditor } from './list-editor.ts';
import type { Transfers } from './transfers.ts';

type Folder = NonNullable<Album['folder']> & { sources: CatalogueTrack[]; ids: string[] };

/** `tracks` are the player's before the job. */
export function fileAlbums(
  editor: ListEditor,
  albums: WantedAlbum[],
  { all, idOf }: Transfers,
  tracks: Track[],
): void {
  if (all.length === 0) return;
  const transfers = new Map(all.map((transfer) => [transfer.track.id, transfer]));
  const before = new Map(tracks.map((track) => [track.id, track]));
  const folders = [...groupBy(albums, ({ album }) => album.folder?.key).values()].flatMap(
    (group) => {
      const folder = group[0]?.album.folder;
      const sources = group.flatMap(({ tracks }) => tracks).filter(idOf);
      const ids = [...new Set(sources.flatMap((source) => idOf(source) ?? []))];
      return folder && ids.length > 0 ? { ...folder, sources, ids } : [];
    },
  );
  const namesakes = groupBy(folders, ({ name }) => fold(name));
  for (const folder of folders) {
    const own = new Set(folder.sources.map(({ id }) => id));
    const written = folder.ids
      .flatMap((id) => transfers.get(id) ?? [])
      .filter(({ source }) => own.has(source.id));
    if (written.length === 0) continue;
    const isAmbiguous = (namesakes.get(fold(folder.name))?.length ?? 0) > 1;
    const name = nameFor(folder, isAmbiguous, editor, before);
    const joining = new Set<string>();
    for (const { track, from } of written) {
      const home = from && from.album !== track.album ? homeOf(from, editor) : undefined;
      const moves = home !== undefined && home !== editor.find(name);
      if (moves) editor.takeOut(home, track.id);
      if (moves || !from) joining.add(track.id);
    }
    editor.weave(name, folder.ids, (id) => joining.has(id));
    const isRenumbered = written.some(
      ({ track, from }) => from && placeOf(from) !== placeOf(track),
    );
    if (isRenumbered) editor.reorder(name, folder.ids);
  }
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
    return list !== undefined && !holdsSome(name) && !hasRoomFor(folder, list, before);
  };
  if (holdsSome(folder.name)) return folder.name;
  return isAmbiguous || holdsSome(full) || isTaken(folder.name)
    ? freeName(full, isTaken)
    : folder.name;
}

/** Whether `list` is empty, or holds the rest of the same album. */
function hasRoomFor(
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
