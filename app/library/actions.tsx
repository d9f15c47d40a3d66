import type { LibraryPlaylist } from '../../shared/music-library.ts';
import { fold } from '../../shared/names.ts';
import { goTo } from '../shell/place.ts';
import { showDialog } from '../ui/Dialog.tsx';
import { NameDialog } from '../ui/NameDialog.tsx';
import { tell } from '../ui/toasts.ts';
import { editLibrary } from './edits.ts';
import { SmartPlaylistDialog } from './SmartPlaylistDialog.tsx';
import { useLibrary } from './store.ts';

export function newPlaylist(tracks: string[] = []): void {
  const id = crypto.randomUUID();
  showDialog(
    <NameDialog
      title="New playlist"
      action="Create"
      check={(name) => problemWithName(name, id)}
      onName={(name) => {
        editLibrary({ kind: 'create-playlist', id, name, tracks });
        goToPlaylist(id);
      }}
    />,
  );
}

export function renamePlaylist({ id, name }: LibraryPlaylist): void {
  showDialog(
    <NameDialog
      title="Rename playlist"
      action="Rename"
      initial={name}
      check={(name) => problemWithName(name, id)}
      onName={(name) => editLibrary({ kind: 'rename-playlist', id, name })}
    />,
  );
}

/** Without `list`, makes a new one. */
export function editSmartPlaylist(list?: LibraryPlaylist): void {
  const id = list?.id ?? crypto.randomUUID();
  showDialog(
    <SmartPlaylistDialog
      list={list}
      check={(name) => problemWithName(name, id)}
      onSave={(name, smart) => {
        editLibrary({ kind: 'save-smart-playlist', id, name, smart });
        goToPlaylist(id);
      }}
    />,
  );
}

export function deletePlaylist({ id, name }: LibraryPlaylist): void {
  editLibrary({ kind: 'delete-playlist', id });
  tell(`Deleted “${name}”. Undo brings it back.`);
}

/** On a player, two playlists of one name would be one. */
function problemWithName(name: string, self: string): string | undefined {
  const lists = useLibrary.getState().library?.playlists ?? [];
  const isTaken = lists.some((list) => list.id !== self && fold(list.name) === fold(name));
  return isTaken ? 'There is a playlist of that name already.' : undefined;
}

function goToPlaylist(id: string): void {
  const path = useLibrary.getState().library?.path;
  if (path) goTo({ area: 'library', path, part: { kind: 'list', id } });
}
