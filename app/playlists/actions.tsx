import { Folder, ListMusic, type LucideIcon } from 'lucide-react';
import { listsOf } from '../../shared/lists.ts';
import type { PlayerView, TrackList } from '../../shared/model.ts';
import type { Model } from '../../shared/player-models.ts';
import { fold } from '../../shared/names.ts';
import { call } from '../bridge.ts';
import { edit, submit } from '../jobs/store.ts';
import { takesChanges, viewOf } from '../players/store.ts';
import { goToPlayer, idOf, usePlace } from '../shell/place.ts';
import { showDialog } from '../ui/Dialog.tsx';
import { NameDialog } from '../ui/NameDialog.tsx';
import { complain, tell } from '../ui/toasts.ts';

export function hasListFolders(model: Model): boolean {
  return model.capabilities.lists === 'folders';
}

/** An iPod has none: its files lie in folders that mean nothing to the listener. */
export function hasFolders(model: Model): boolean {
  return model.capabilities.layout === 'directories' || hasListFolders(model);
}

export function listNoun(model?: Model): 'Folder' | 'Playlist' {
  return model && hasListFolders(model) ? 'Folder' : 'Playlist';
}

/** The library, which has no model, has playlists. */
export function listIcon(model?: Model): LucideIcon {
  return model && hasListFolders(model) ? Folder : ListMusic;
}

function problemWithName(
  { contents, model }: PlayerView,
  name: string,
  self?: string,
): string | undefined {
  const taken = listsOf(contents, model.capabilities).some(
    (list) => list.id !== self && fold(list.name) === fold(name),
  );
  return taken ? `There is a ${listNoun(model).toLowerCase()} of that name already.` : undefined;
}

export function newList(player: string, tracks: string[] = []): void {
  const view = viewOf(player);
  if (!view || !takesChanges(view) || view.model.capabilities.lists === 'none') return;
  showDialog(
    <NameDialog
      title={`New ${listNoun(view.model).toLowerCase()}`}
      action="Create"
      check={(name) => problemWithName(view, name)}
      onName={(name) => {
        edit(player, { kind: 'create-list', name, tracks });
        goToPlayer(player, { kind: 'list', id: name });
      }}
    />,
  );
}

export function renameList(player: string, list: TrackList, name: string): void {
  const view = viewOf(player);
  const problem = view && problemWithName(view, name, list.id);
  if (problem) return complain({ code: 'exists', message: problem, path: name });
  const { place } = usePlace.getState();
  edit(player, { kind: 'rename-list', list: list.id, name });
  if (place.area === 'player' && place.path === player && idOf(place.part) === list.id) {
    goToPlayer(player, { kind: 'list', id: name });
  }
}

/** The tracks that would be in no folder without the given entries of `list`. */
export function tracksOnlyIn(view: PlayerView, list: TrackList, positions?: number[]): string[] {
  if (!hasListFolders(view.model)) return [];
  const going = new Set(positions ?? list.tracks.keys());
  const elsewhere = view.contents.folders.filter(({ id }) => id !== list.id);
  const kept = new Set([
    ...elsewhere.flatMap(({ tracks }) => tracks),
    ...list.tracks.filter((_, position) => !going.has(position)),
  ]);
  return [...new Set(list.tracks.filter((track) => !kept.has(track)))];
}

/** Where folders are lists, a track in no other folder goes with it, so that is asked first. */
export function deleteList(player: string, list: TrackList): void {
  const view = viewOf(player);
  const tracks = view ? tracksOnlyIn(view, list) : [];
  if (tracks.length > 0) return submit(player, { kind: 'remove', tracks, list: list.id });
  edit(player, { kind: 'delete-list', list: list.id });
  tell(`Deleted “${list.name}”. Undo brings it back.`);
}

export async function exportList(player: string, list: TrackList): Promise<void> {
  const folder = await call('chooseDestination', {});
  if (folder) submit(player, { kind: 'export-list', folder, list: list.id });
}
