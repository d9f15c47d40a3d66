import { CradleError } from '../../shared/errors.ts';
import { applyListEdit } from '../../shared/list-edits.ts';
import { listsOf, withIds } from '../../shared/lists.ts';
import type { PlayerView } from '../../shared/model.ts';
import type { Edit } from '../../shared/requests.ts';

/** The player as it will most likely be after an edit. The engine has the last word. */
export function predictEdit(view: PlayerView, edit: Edit): PlayerView {
  const { library, model } = view;
  if (edit.kind === 'rate' || edit.kind === 'tag') {
    const { kind, tracks: ids, ...tags } = edit;
    const edited = new Set(ids);
    const tracks = library.tracks.map((track) =>
      edited.has(track.id) ? { ...track, ...tags } : track,
    );
    return { ...view, library: { ...library, tracks } };
  }
  const field = model.capabilities.folders === 'lists' ? 'folders' : 'playlists';
  // Only the player's driver knows where a moved file will land.
  if (edit.kind === 'move' && field !== 'folders') return view;
  try {
    const lists = applyListEdit(listsOf(library, model.capabilities), edit);
    return {
      ...view,
      library: { ...library, [field]: edit.kind === 'rename-list' ? withIds(lists) : lists },
    };
  } catch (error) {
    // The engine will refuse it too, and say why.
    if (error instanceof CradleError) return view;
    throw error;
  }
}
