import type { PlayerView, Track } from '../../shared/model.ts';
import { showInfo } from '../info/InfoDialog.tsx';
import { edit, submit } from '../jobs/store.ts';
import { codePageItem, newPlaylist } from '../library/actions.tsx';
import { listen } from '../listening/store.ts';
import { exportTracks } from '../players/actions.tsx';
import { moveAcrossItems } from '../players/pair/menus.ts';
import {
  hasFolders,
  hasListFolders,
  listNoun,
  newList,
  tracksOnlyIn,
} from '../playlists/actions.tsx';
import { sendToPlayerMenu } from '../shell/adding.ts';
import type { MenuEntry } from '../ui/ContextMenu.tsx';
import { showDialog } from '../ui/Dialog.tsx';
import { altKey, commandKey } from '../ui/keys.ts';
import { attempt } from '../ui/toasts.ts';
import type { Group } from './groups.ts';
import { MoveDialog } from './MoveDialog.tsx';
import type { Row } from './rows.ts';
import type { TrackSource } from './source.ts';
import type { Table, TextField } from './use-table.ts';

/** The menu of an artist, an album, a genre or a directory. */
export function groupMenu(source: TrackSource, { tracks }: Group): MenuEntry[] {
  return [
    { label: 'Listen', run: () => listen(source.path, tracks, 0) },
    '-',
    ...tracksMenu(source, tracks),
  ];
}

/** The menu of the selection, of which `row` is the one pointed at. */
export function tableMenu(table: Table, row: Row): MenuEntry[] {
  const { source, selected, list, ordered } = table;
  const { view } = source;
  const positions = selected.map(({ position }) => position);
  const editField = (field: TextField) => () => table.setEditing({ key: row.key, field });
  const canTakeOut =
    list && source.isEditable(list) && !(view && tracksOnlyIn(view, list, positions).length > 0);
  const edits: MenuEntry[] = [
    ordered && { label: 'Move Up', keys: `${altKey}↑`, run: () => table.nudge(-1) },
    ordered && { label: 'Move Down', keys: `${altKey}↓`, run: () => table.nudge(1) },
    canTakeOut && {
      label: `Remove from ${listNoun(view?.model)}`,
      keys: 'Delete',
      run: table.discard,
    },
    '-',
    view && selected.length === 1 && { label: 'Edit Title', keys: 'F2', run: editField('title') },
    view && { label: 'Edit Artist', run: editField('artist') },
    view && { label: 'Edit Album', run: editField('album') },
  ];
  const tracks = [...new Set(selected.map(({ track }) => track))];
  return [
    { label: 'Listen', keys: 'Space', run: () => table.listenFrom(row) },
    '-',
    ...tracksMenu(source, tracks, list?.id, edits),
  ];
}

/** What can be done with any tracks, and `edits` where their source takes changes. */
function tracksMenu(
  source: TrackSource,
  tracks: Track[],
  list?: string,
  edits: MenuEntry[] = [],
): MenuEntry[] {
  const { path, view } = source;
  const ids = tracks.map(({ id }) => id);
  const changes: MenuEntry[] = [
    (!view || view.model.capabilities.lists !== 'none') && addToListItem(source, ids),
    view && hasFolders(view.model) && moveItem(path, view, ids, list),
    ...moveAcrossItems(view, tracks),
    ...edits,
    {
      label: 'Rating',
      items: [0, 1, 2, 3, 4, 5].map((rating) => ({
        label: '★'.repeat(rating) || 'None',
        keys: String(rating),
        run: () => source.edit({ kind: 'rate', tracks: ids, rating }),
      })),
    },
  ];
  const deleteTracks = (): void => submit(path, { kind: 'remove', tracks: ids });
  return [
    ...sendToPlayerMenu(path, { tracks: ids }),
    '-',
    ...(source.isEditable() ? changes : []),
    { label: 'Get Info', keys: `${commandKey}I`, run: () => showInfo(source, tracks) },
    source.library && codePageItem(tracks),
    '-',
    view && { label: 'Export…', run: () => attempt(exportTracks(path, ids)) },
    view && source.isEditable() && { label: 'Delete from Player…', run: deleteTracks },
  ];
}

function addToListItem(source: TrackSource, tracks: string[]): MenuEntry {
  const { path, view, lists } = source;
  const noun = listNoun(view?.model);
  return {
    label: `Add to ${noun}`,
    items: [
      { label: `New ${noun}…`, run: () => (view ? newList(path, tracks) : newPlaylist(tracks)) },
      '-',
      ...lists.filter(source.isEditable).map(({ id, name }) => ({
        label: name,
        run: () => source.edit({ kind: 'insert', list: id, tracks }),
      })),
    ],
  };
}

function moveItem(player: string, view: PlayerView, tracks: string[], list?: string): MenuEntry {
  const from = hasListFolders(view.model) ? list : undefined;
  const dialog = (
    <MoveDialog
      count={tracks.length}
      folders={view.contents.folders}
      onMove={(folder) => edit(player, { kind: 'move', tracks, folder, from })}
    />
  );
  return { label: 'Move to Folder…', run: () => showDialog(dialog) };
}
