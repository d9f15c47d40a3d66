import { call } from '../bridge.ts';
import { edit, submit } from '../jobs/store.ts';
import { listen } from '../listening/store.ts';
import { connectedPlayers } from '../players/store.ts';
import { hasListFolders, listNoun, newList, strandedBy } from '../playlists/actions.tsx';
import { addFromLibrary } from '../shell/adding.ts';
import type { MenuEntry } from '../ui/ContextMenu.tsx';
import { showDialog } from '../ui/Dialog.tsx';
import { altKey } from '../ui/keys.ts';
import { NameDialog } from '../ui/NameDialog.tsx';
import { attempt } from '../ui/toasts.ts';
import type { Row } from './rows.ts';
import { idsOf, type Table, type TextField } from './use-table.ts';

/** The context menu of the selection, of which `row` is the one pointed at. */
export function tableMenu(table: Table, row: Row): MenuEntry[] {
  const { source, selected, list, editable, ordered } = table;
  const { path, view, lists, library } = source;
  const tracks = idsOf(selected);
  const listenItem = { label: 'Listen', keys: 'Space', run: () => listen(path, row.track) };
  if (!view) {
    const players = connectedPlayers().map((player) => ({
      label: `Add to ${player.name}`,
      run: () => addFromLibrary({ player: player.path }, path, tracks),
    }));
    return [listenItem, '-', ...players];
  }
  const exportItem = { label: 'Export…', run: () => attempt(exportTracks(path, tracks)) };
  if (!editable) return [listenItem, exportItem];

  const noun = listNoun(view.model);
  const from = hasListFolders(view.model) ? list?.id : undefined;
  const editField = (field: TextField) => () => table.setEditing({ key: row.key, field });
  const canTakeOut =
    list &&
    strandedBy(
      view,
      list,
      selected.map(({ position }) => position),
    ).length === 0;
  const moveDialog = (
    <NameDialog
      title="Move to folder"
      action="Move"
      suggestions={library.folders.map(({ id }) => id)}
      onName={(folder) => edit(path, { kind: 'move', tracks, folder, from })}
    />
  );
  return [
    listenItem,
    '-',
    {
      label: `Add to ${noun}`,
      items: [
        { label: `New ${noun}…`, run: () => newList(path, tracks) },
        '-',
        ...lists.map(({ id, name }) => ({
          label: name,
          run: () => edit(path, { kind: 'insert', list: id, tracks }),
        })),
      ],
    },
    { label: 'Move to Folder…', run: () => showDialog(moveDialog) },
    ordered && { label: 'Move Up', keys: `${altKey}↑`, run: () => table.nudge(-1) },
    ordered && { label: 'Move Down', keys: `${altKey}↓`, run: () => table.nudge(1) },
    '-',
    {
      label: 'Rating',
      items: [0, 1, 2, 3, 4, 5].map((stars) => ({
        label: '★'.repeat(stars) || 'None',
        keys: String(stars),
        run: () => table.rate(selected, stars),
      })),
    },
    selected.length === 1 && { label: 'Edit Title', keys: 'F2', run: editField('title') },
    { label: 'Edit Artist', run: editField('artist') },
    { label: 'Edit Album', run: editField('album') },
    '-',
    exportItem,
    canTakeOut && { label: `Remove from ${noun}`, keys: 'Delete', run: table.discard },
    { label: 'Delete from Player…', run: table.deleteTracks },
  ];
}

async function exportTracks(player: string, tracks: string[]): Promise<void> {
  const folder = await call('chooseDestination', {});
  if (folder) submit(player, { kind: 'export', folder, tracks });
}
