import type { LibraryEdit } from '../../shared/library-edits.ts';
import { applyListEdit } from '../../shared/list-edits.ts';
import type { Edit } from '../../shared/requests.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { forget, record } from '../shell/history.ts';
import { attempt } from '../ui/toasts.ts';
import { predictLibraryEdit, undoOf } from './predict-edit.ts';
import { showWhileSaving, useLibrary } from './store.ts';

useLibrary.subscribe(({ status }, before) => {
  // Another set of folders gives the tracks other ids.
  if (String(status.folders) !== String(before.status.folders)) forget('library');
});

export function editLibrary(edit: LibraryEdit): void {
  const label = labelOf(edit);
  let back = save([edit]);
  const flip = (): void => void (back = save(back));
  record({ key: 'library', label, undo: flip, redo: flip });
}

/** As the menu puts it after "Undo". */
function labelOf(edit: LibraryEdit): string {
  if (edit.kind === 'rate') return `Rate ${countOf(edit.tracks.length, 'Track')}`;
  const list = useLibrary.getState().library?.playlists.find(({ id }) => id === edit.id);
  if (!list) return `Create “${'name' in edit ? edit.name : ''}”`;
  const verbs = {
    'rename-playlist': 'Rename',
    'delete-playlist': 'Delete',
    'add-to-playlist': 'Add to',
  };
  return `${verbs[edit.kind as keyof typeof verbs] ?? 'Change'} “${list.name}”`;
}

/** The edits that a table of tracks makes, on a player and in the library alike. */
export type TableEdit = Extract<Edit, { kind: 'rate' | 'insert' | 'reorder' | 'take-out' }>;

export function editLibraryTable(edit: TableEdit): void {
  if (edit.kind === 'rate') return editLibrary(edit);
  const { list: id } = edit;
  if (edit.kind === 'insert') {
    return editLibrary({ kind: 'add-to-playlist', id, tracks: edit.tracks, at: edit.at });
  }
  const lists = applyListEdit(useLibrary.getState().library?.playlists ?? [], edit);
  const tracks = lists.find((list) => list.id === id)?.tracks;
  if (tracks) editLibrary({ kind: 'set-playlist-tracks', id, tracks });
}

/** Returns the edits that take these back. */
function save(edits: LibraryEdit[]): LibraryEdit[] {
  const { library } = useLibrary.getState();
  if (!library) return [];
  const predicted = edits.reduce(predictLibraryEdit, library);
  attempt(showWhileSaving(predicted, call('editLibrary', { edits })));
  return edits.flatMap((edit) => undoOf(library, edit));
}
