import type { Track } from '../../../shared/model.ts';
import type { Refusal } from '../storage/state-schema.ts';
import type { State } from '../storage/state.ts';
import { successorIn } from '../storage/vacancies.ts';
import type { StateAfter } from '../types/job.ts';

export interface Ending {
  /** Only a finished job makes its removals, and has the lists that it was to leave. */
  isFinished: boolean;
  /** The files that proved damaged on the way. */
  refusals?: Refusal[];
}

/** What Cradle's state says after a job that has left `tracks` on the player. */
export function finalState(
  state: State,
  after: StateAfter,
  tracks: Track[],
  ending: Ending,
): State {
  const { remember, sync } = after;
  const ids = new Set(tracks.map(({ id }) => id));
  const finished = finishedLists(after, ids);
  const unfinishedLists = state.unfinishedLists?.filter((name) => !finished.has(name));
  const refusals = [...(sync?.refusals ?? []), ...(ending.refusals ?? [])];
  const learnt = { ...(sync && { ...sync, refusals, full: undefined }), unfinishedLists };
  const next = { ...state, ...remember, ...(ending.isFinished && learnt) };
  // A removed track's id may go to another.
  const syncedLists = next.syncedLists.map((list) => ({
    ...list,
    tracks: list.tracks.filter((id) => ids.has(id)),
  }));
  const vacancies = state.vacancies?.filter((vacancy) => !successorIn(tracks, vacancy));
  return { ...next, syncedLists, vacancies: vacancies?.length ? vacancies : undefined };
}

/** A dropped playlist that lacks a failed track is left for its next drop to complete. */
function finishedLists(
  { playlistsUnderWay, lists, sync }: StateAfter,
  landed: Set<string>,
): Set<string> {
  const finished = new Set(playlistsUnderWay);
  // A sync knows its own lists again by what it remembers of them.
  if (sync) return finished;
  for (const { name, tracks } of lists) {
    if (!tracks.every((id) => landed.has(id))) finished.delete(name);
  }
  return finished;
}
