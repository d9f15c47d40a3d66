import { CradleError } from '../../shared/errors.ts';
import { applyListEdit } from '../../shared/list-edits.ts';
import { listsOf, withIds } from '../../shared/lists.ts';
import type { PlayerView } from '../../shared/model.ts';
import type { Edit } from '../../shared/requests.ts';

/** The player as it will most likely be after an edit. The engine has the last word. */
export function predictEdit(view: PlayerView, edit: Edit): PlayerView {
  const { contents, model } = view;
  if (edit.kind === 'rate' || edit.kind === 'tag') {
    const { kind, tracks: ids, ...tags } = edit;
    const edited = new Set(ids);
    const tracks = contents.tracks.map((track) =>
      edited.has(track.id) ? { ...track, ...tags } : track,
    );
    return { ...view, contents: { ...contents, tracks } };
  }
  // Only Undo makes these, and it waits for the engine.
  if (edit.kind === 'put-back') return view;
  const field = model.capabilities.lists === 'folders' ? 'folders' : 'playlists';
  // Only the player's driver knows where a moved file will land.
  if (edit.kind === 'move' && field !== 'folders') return view;
  try {
    const lists = applyListEdit(listsOf(contents, model.capabilities), edit);
    return {
      ...view,
      contents: { ...contents, [field]: edit.kind === 'rename-list' ? withIds(lists) : lists },
    };
  } catch (error) {
    // The engine will refuse it too, and say why.
    if (error instanceof CradleError) return view;
    throw error;
  }
}
