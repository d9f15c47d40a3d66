import { describeExport, describeMerge, describeSave } from '../../shared/library-words.ts';
import type { Track } from '../../shared/model.ts';
import type { LibraryPlaylist } from '../../shared/music-library.ts';
import { fold, folderOf } from '../../shared/names.ts';
import { call } from '../bridge.ts';
import { run } from '../shell/commands.tsx';
import { goTo, usePlace } from '../shell/place.ts';
import type { MenuEntry } from '../ui/ContextMenu.tsx';
import { showDialog } from '../ui/Dialog.tsx';
import { NameDialog } from '../ui/NameDialog.tsx';
import { attempt, tell } from '../ui/toasts.ts';
import { CodePageDialog } from './CodePageDialog.tsx';
import { editLibrary } from './edits.ts';
import { SmartPlaylistDialog } from './SmartPlaylistDialog.tsx';
import { useLibrary } from './store.ts';

// The library is named by its first folder, which the user may take out while looking at it.
useLibrary.subscribe(({ status: { folder } }) => {
  const { place } = usePlace.getState();
  if (folder && place.area === 'library' && place.path !== folder) goTo({ ...place, path: folder });
});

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

export function exportPlaylist({ id }: LibraryPlaylist): void {
  attempt(
    call('exportLibraryPlaylist', { id }).then(
      (done) => done && tell(describeExport(done), done.path),
    ),
  );
}

export function readAgain(): void {
  attempt(call('readLibraryAgain', {}).then(() => tell('Reading the library again.')));
}

export function removeFolder(path: string): void {
  const message =
    'The folder is no longer in the library. Its files, stars and playlists are kept.';
  attempt(call('removeLibraryFolder', { path }).then(() => tell(message, path)));
}

/** For the menu of tracks or an album in the library. */
export function codePageItem(tracks: Track[]): MenuEntry {
  const show = (): void => {
    const folders = [...new Set(tracks.map(({ id }) => folderOf(id)))];
    showDialog(<CodePageDialog folders={folders.includes('') ? [] : folders} />);
  };
  return { label: 'Alphabet of Old Tags…', run: show };
}

export function libraryMenu(): MenuEntry[] {
  const { folders = [] } = useLibrary.getState().status;
  return [
    { label: 'Read Again', run: readAgain },
    '-',
    { label: 'Add a Folder…', run: () => attempt(call('addLibraryFolder', {})) },
    folders.length > 1 && {
      label: 'Take a Folder Out',
      items: folders.map((path) => ({ label: path, run: () => removeFolder(path) })),
    },
    { label: 'Choose Another Library…', run: () => run('choose-library') },
    { label: 'Alphabet of Old Tags…', run: () => showDialog(<CodePageDialog folders={[]} />) },
    '-',
    {
      label: 'Save Stars and Playlists…',
      run: () =>
        attempt(
          call('saveLibrary', {}).then((done) => done && tell(describeSave(done), done.path)),
        ),
    },
    {
      label: 'Load Stars and Playlists…',
      run: () => attempt(call('loadLibrary', {}).then((done) => done && tell(describeMerge(done)))),
    },
    {
      label: 'Export as iTunes XML…',
      run: () =>
        attempt(
          call('exportLibrary', {}).then((done) => done && tell(describeExport(done), done.path)),
        ),
    },
    '-',
    { label: 'Close Library', run: () => attempt(call('closeLibrary', {})) },
  ];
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
