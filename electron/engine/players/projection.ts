import { directoriesOf, listsOf } from '../../../shared/lists.ts';
import type { PlayerContents, Track, TrackList } from '../../../shared/model.ts';
import type { Capabilities } from '../../../shared/player-models.ts';
import type { Effects, Planned, StateAfter } from '../types/job.ts';

export interface Reached {
  /** The written tracks, by id, as they really came out. */
  landed: Map<string, Track>;
  /** Ids of the tracks whose old files are gone. One that is being replaced may land afterwards. */
  gone: Set<string>;
  /** Every write has had its turn. */
  isFinished: boolean;
  /** What a repair has found, which no plan could know. */
  repaired?: Pick<StateAfter, 'tracks' | 'lists'>;
}

/** How far a job gets when nothing fails. */
export function wholeJob({ writes, removals }: Effects): Reached {
  const landed = new Map(writes.map(({ track }) => [track.id, track]));
  return { landed, gone: new Set(removals.map(({ track }) => track.id)), isFinished: true };
}

export const unfiled = 'Unfiled';

/** The library when a job has come as far as `reached`. Each commit of a run stores one of these. */
export function project(
  before: PlayerContents,
  { effects, state }: Pick<Planned, 'effects' | 'state'>,
  reached: Reached,
  capabilities: Capabilities,
): PlayerContents {
  const old = new Map(before.tracks.map((track) => [track.id, track]));
  const written = new Set(effects.writes.map(({ track }) => track.id));
  const planned = reached.repaired ?? state;
  const tracks = planned.tracks.flatMap((track) => {
    const waiting = written.has(track.id) ? old.get(track.id) : track;
    return reached.landed.get(track.id) ?? ((!reached.gone.has(track.id) && waiting) || []);
  });

  const ids = new Set(tracks.map(({ id }) => id));
  const oldLists = new Set(listsOf(before, capabilities).map(({ id }) => id));
  const goneLists = new Set(reached.isFinished ? effects.removedLists : []);
  const lists = planned.lists.flatMap((list) => {
    const members = list.tracks.filter((id) => ids.has(id));
    const hasNoTrackYet = !oldLists.has(list.id) && members.length === 0 && list.tracks.length > 0;
    return goneLists.has(list.id) || hasNoTrackYet ? [] : { ...list, tracks: members };
  });
  if (capabilities.lists === 'folders') {
    return { tracks, folders: withAllFiled(lists, tracks), playlists: [] };
  }
  const folders = capabilities.layout === 'directories' ? directoriesOf(tracks) : [];
  return { tracks, folders, playlists: lists };
}

/** Where folders are lists, a track that is in none could not be played. */
function withAllFiled(folders: TrackList[], tracks: Track[]): TrackList[] {
  const filed = new Set(folders.flatMap((folder) => folder.tracks));
  const loose = tracks.map(({ id }) => id).filter((id) => !filed.has(id));
  if (loose.length === 0) return folders;
  const home = folders.find(({ name }) => name === unfiled);
  if (!home) return [...folders, { id: unfiled, name: unfiled, tracks: loose }];
  return folders.map((folder) =>
    folder === home ? { ...home, tracks: [...home.tracks, ...loose] } : folder,
  );
}
