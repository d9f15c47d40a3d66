// Takes a player's own playlists into the library, so that no later sync brings them a second time.

import { randomUUID } from 'node:crypto';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import { fold, freeName } from '../../../shared/names.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { SyncedList } from '../storage/state-schema.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import { filesByTrack, libraryIdOf, type Comparison } from '../types/match.ts';
import { isSubsequence } from './list-editor.ts';

/**
 * `edits` make the playlists that the library lacks, as far as it has their tracks. `synced` ties
 * the player's lists to the library's playlists of the same names.
 */
export function adoptLists(
  { contents, model, state }: PlayerFacts,
  comparison: Comparison,
): { edits: LibraryEdit[]; synced: SyncedList[] } {
  const { catalogue, matches } = comparison;
  const fileIds = new Map([...filesByTrack(comparison)].map(([track, { id }]) => [track.id, id]));
  const syncedNames = new Set(state?.syncedLists.map(({ name }) => name));
  const syncedIds = new Set(state?.syncedLists.map(({ playlist }) => playlist));
  const byName = new Map(catalogue.playlists.map((playlist) => [fold(playlist.name), playlist]));
  const names = new Set(byName.keys());
  const known = new Set(catalogue.playlists.map((playlist) => idsOf(playlist).join('\0')));
  // Where folders are lists, most of them are just albums.
  const albumIds = new Map(
    catalogue.albums.flatMap(({ id, tracks }) => tracks.map((track) => [track.id, id])),
  );
  const isAlbum = (ids: string[]): boolean =>
    model.capabilities.lists === 'folders' && new Set(ids.map((id) => albumIds.get(id))).size === 1;

  const edits: LibraryEdit[] = [];
  const synced: SyncedList[] = [];
  function tie(name: string, playlist: string, files: string[]): void {
    const tracks = files.flatMap((id) => matches.get(id)?.track.id ?? []);
    const library = libraryIdOf(comparison, playlist) ?? '';
    synced.push({ library, playlist, name, tracks, byHand: true });
  }
  for (const list of listsOf(contents, model.capabilities)) {
    const files = list.tracks.flatMap((id) => fileIds.get(id) ?? []);
    if (files.length === 0 || syncedNames.has(list.name) || isAlbum(files)) continue;
    const namesake = byName.get(fold(list.name));
    // The library's playlist may have grown since a sync made this list from it.
    if (namesake && !syncedIds.has(namesake.id) && isSubsequence(files, idsOf(namesake))) {
      syncedIds.add(namesake.id);
      tie(list.name, namesake.id, files);
    } else if (!known.has(files.join('\0'))) {
      const name = freeName(list.name.trim() || 'Playlist', (taken) => names.has(fold(taken)));
      names.add(fold(name));
      const id = randomUUID();
      edits.push({ kind: 'create-playlist', id, name, tracks: files });
      if (name === list.name) tie(name, id, files);
    }
  }
  return { edits, synced };
}

function idsOf({ tracks }: CataloguePlaylist): string[] {
  return tracks.map(({ id }) => id);
}
