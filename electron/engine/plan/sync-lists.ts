// Makes a library's playlists lists on the player, without undoing what was edited there.

import { groupBy } from '../../../shared/lists.ts';
import type { TrackList } from '../../../shared/model.ts';
import { baseName } from '../../../shared/names.ts';
import type { SyncedList } from '../storage/state-schema.ts';
import type { CataloguePlaylist, CatalogueTrack } from '../types/catalogue.ts';
import { libraryIdsOf, type LibraryComparison } from '../types/match.ts';
import type { ListEditor } from './list-editor.ts';
import { staleLineFinder } from './stale-lines.ts';

/** This library's lists as the last sync left them, each under the id that its playlist has now. */
export function earlierLists(
  all: SyncedList[],
  comparison: LibraryComparison,
  wanted: CataloguePlaylist[],
): SyncedList[] {
  const { catalogue, tracks } = comparison;
  const libraries = libraryIdsOf(comparison);
  const onPlayer = new Set(tracks.map(({ id }) => id));
  const own = all.filter((list) => libraries.includes(list.library));
  const ids = new Set(catalogue.playlists.map(({ id }) => id));
  const synced = new Set(own.map(({ playlist }) => playlist));
  const moved = groupBy(
    wanted.filter(({ id }) => !synced.has(id)),
    ({ id }) => baseName(id),
  );
  const byId = new Map(wanted.map((playlist) => [playlist.id, playlist]));
  const staleLinesOf = staleLineFinder(comparison);
  return own.map((list) => {
    const id = list.playlist;
    const playlist = ids.has(id) ? byId.get(id) : moved.get(baseName(id))?.pop();
    return {
      ...list,
      playlist: playlist?.id ?? id,
      tracks: list.tracks.filter((track) => onPlayer.has(track)),
      staleLines: playlist && staleLinesOf(list, playlist),
    };
  });
}

interface Sync {
  /** The library that a playlist with this id belongs to. */
  libraryOf(id: string): string;
  earlier: SyncedList[];
  playlists: CataloguePlaylist[];
  idOf(source: CatalogueTrack): string | undefined;
  /** Ids of tracks whose files could not be read, and so are missing from the playlists. */
  doubtful: Set<string>;
  /** Whether a list may go whose playlist is gone or no longer chosen. */
  mayRemove(list: SyncedList): boolean;
}

/** Returns what to remember of the lists, and the ids of those that are to go. */
export function syncLists(
  editor: ListEditor,
  { libraryOf, earlier, playlists, idOf, doubtful, mayRemove }: Sync,
): { synced: SyncedList[]; dropped: string[] } {
  const lasts = new Map(earlier.map((list) => [list.playlist, list]));
  const synced: SyncedList[] = [];
  const outdated: SyncedList[] = [];
  for (const { id, name, tracks: sources, skipped } of playlists) {
    const last = lasts.get(id);
    lasts.delete(id);
    const found = sources.flatMap((source) => idOf(source) ?? []);
    const tracks = withUnfound(found, last, doubtful);
    const isRetagged = last && last.name.replace(/ \(\d+\)$/, '') !== name && last.name !== name;
    // A playlist of which no line leads anywhere may have lost its disk.
    const isLost = sources.length === 0 && skipped.length > 0;
    const isCurrent =
      last?.tracks.join() === tracks.join() && !isRetagged && editor.find(last.name);
    if (last && (isLost || isCurrent)) synced.push(last);
    if (isLost || isCurrent || (tracks.length === 0 && !(last && editor.find(last.name)))) continue;
    const given = editor.putPlaylist(last && !isRetagged ? last.name : name, tracks, last?.tracks);
    const { staleLines, byHand } = last ?? {};
    if (given)
      synced.push({
        library: libraryOf(id),
        playlist: id,
        name: given,
        tracks,
        staleLines,
        byHand,
      });
    if (isRetagged) outdated.push(last);
  }

  for (const last of lasts.values())
    (!last.byHand && mayRemove(last) ? outdated : synced).push(last);
  const inUse = new Set(synced.map(({ name }) => editor.find(name)));
  const dropped = outdated.flatMap((last) => {
    const list = editor.find(last.name);
    return list?.tracks.join() === last.tracks.join() && !inUse.has(list) ? list.id : [];
  });
  return { synced, dropped };
}

/** `found`, with the tracks that could not be looked for at the places that they had. */
function withUnfound(
  found: string[],
  last: SyncedList | undefined,
  doubtful: Set<string>,
): string[] {
  const isFound = new Set(found);
  const stale = new Set(last?.staleLines?.map(([, id]) => id));
  const isKept = (id: string): boolean => (doubtful.has(id) || stale.has(id)) && !isFound.has(id);
  let next = 0;
  const tracks = (last?.tracks ?? []).flatMap((id) => (isKept(id) ? id : (found[next++] ?? [])));
  return tracks.concat(found.slice(next));
}

/** Where folders are lists, one goes only if each of its tracks is in another or is being removed. */
export function needlessFolders(
  folders: TrackList[],
  dropped: string[],
  leaving: Set<string>,
): string[] {
  const isDropped = new Set(dropped);
  const filed = new Set(folders.flatMap(({ id, tracks }) => (isDropped.has(id) ? [] : tracks)));
  return folders
    .filter(
      ({ id, tracks }) =>
        (tracks.length > 0 || isDropped.has(id)) &&
        tracks.every((track) => leaving.has(track) || (isDropped.has(id) && filed.has(track))),
    )
    .map(({ id }) => id);
}
