import { requireList } from '../../../shared/list-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { findTracks } from '../players/find-tracks.ts';
import type { OpenPlayer } from '../players/open.ts';
import type { Steps } from '../types/job.ts';

export function planRemove(
  { player: { contents }, model, stored }: OpenPlayer,
  request: RequestOf<'remove'>,
  haveCopy: Set<string>,
): Partial<Steps> {
  const { tracks, skipped } = findTracks(contents, request.tracks);
  // An interrupted run of this job may have removed some already.
  const underWay = new Set(stored.state?.journal?.leaving.map(({ id }) => id));
  const list = request.list && requireList(listsOf(contents, model.capabilities), request.list);
  return {
    removals: tracks.map((track) => ({ track, onlyCopy: !haveCopy.has(track.id) })),
    removedLists: list ? [list.id] : [],
    skipped: skipped.filter(({ path = '' }) => !underWay.has(path)),
  };
}
