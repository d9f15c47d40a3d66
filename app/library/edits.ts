import type { LibraryEdit } from '../../shared/library-edits.ts';
import { applyListEdit } from '../../shared/list-edits.ts';
import type { Edit } from '../../shared/requests.ts';
import { call } from '../bridge.ts';
import { attempt } from '../ui/toasts.ts';
import { predictLibraryEdit, undoOf } from './predict-edit.ts';
import { showWhileSaving, useLibrary } from './store.ts';

const maxSteps = 100;

let steps: Record<'undo' | 'redo', LibraryEdit[][]> = { undo: [], redo: [] };

useLibrary.subscribe(({ status }, before) => {
  if (status.folder !== before.status.folder) steps = { undo: [], redo: [] };
});

export function editLibrary(edit: LibraryEdit): void {
  steps = { undo: [...steps.undo, save([edit])].slice(-maxSteps), redo: [] };
}

export function undoOrRedoInLibrary(direction: 'undo' | 'redo'): void {
  const edits = steps[direction].pop();
  if (edits) steps[direction === 'undo' ? 'redo' : 'undo'].push(save(edits));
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
