import { edit, submit } from '../jobs/store.ts';
import { listen } from '../listening/store.ts';
import { exportTracks } from '../players/actions.tsx';
import { hasListFolders, listNoun, newList, tracksOnlyIn } from '../playlists/actions.tsx';
import { addToPlayerMenu } from '../shell/adding.ts';
import type { MenuEntry } from '../ui/ContextMenu.tsx';
import { showDialog } from '../ui/Dialog.tsx';
import { altKey } from '../ui/keys.ts';
import { attempt } from '../ui/toasts.ts';
import { MoveDialog } from './MoveDialog.tsx';
import type { Row } from './rows.ts';
import type { Group, TrackSource } from './source.ts';
import { idsOf, type Table, type TextField } from './use-table.ts';

/** The menu of an artist, an album or a directory. */
export function groupMenu(source: TrackSource, { tracks }: Group): MenuEntry[] {
  return [
    { label: 'Listen', run: () => listen(source.path, tracks, 0) },
    '-',
    ...tracksMenu(
      source,
      tracks.map(({ id }) => id),
    ),
  ];
}

/** The menu of the selection, of which `row` is the one pointed at. */
export function tableMenu(table: Table, row: Row): MenuEntry[] {
  const { source, selected, list, ordered } = table;
  const { view } = source;
  const positions = selected.map(({ position }) => position);
  const editField = (field: TextField) => () => table.setEditing({ key: row.key, field });
  const edits: MenuEntry[] = [
    ordered && { label: 'Move Up', keys: `${altKey}↑`, run: () => table.nudge(-1) },
    ordered && { label: 'Move Down', keys: `${altKey}↓`, run: () => table.nudge(1) },
    view &&
      list &&
      tracksOnlyIn(view, list, positions).length === 0 && {
        label: `Remove from ${listNoun(view.model)}`,
        keys: 'Delete',
        run: table.discard,
      },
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
  ];
  return [
    { label: 'Listen', keys: 'Space', run: () => table.listenFrom(row) },
    '-',
    ...tracksMenu(source, idsOf(selected), list?.id, edits),
  ];
}

/** What can be done with any tracks, and `edits` where the player takes changes. */
function tracksMenu(
  source: TrackSource,
  tracks: string[],
  list?: string,
  edits: MenuEntry[] = [],
): MenuEntry[] {
  const { path, view, lists } = source;
  if (!view) return addToPlayerMenu(path, tracks);
  const exportItem = { label: 'Export…', run: () => attempt(exportTracks(path, tracks)) };
  if (view.damage) return [exportItem];

  const noun = listNoun(view.model);
  const from = hasListFolders(view.model) ? list : undefined;
  const moveDialog = (
    <MoveDialog
      count={tracks.length}
      folders={view.library.folders}
      onMove={(folder) => edit(path, { kind: 'move', tracks, folder, from })}
    />
  );
  return [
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
    ...edits,
    '-',
    exportItem,
    { label: 'Delete from Player…', run: () => submit(path, { kind: 'remove', tracks }) },
  ];
}
