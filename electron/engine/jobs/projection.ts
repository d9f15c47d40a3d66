import { directoriesOf, listsOf } from '../../../shared/lists.ts';
import type { Library, Track, TrackList } from '../../../shared/model.ts';
import type { Capabilities } from '../../../shared/player-models.ts';
import type { Steps } from './job.ts';

export interface Reached {
  /** The written tracks, by id, as they really came out. */
  landed: Map<string, Track>;
  removed: boolean;
}

const unfiled = 'Unfiled';

/** The library when a job has come as far as `reached`. Each commit of a run stores one of these. */
export function project(
  before: Library,
  steps: Steps,
  reached: Reached,
  capabilities: Capabilities,
): Library {
  const old = new Map(before.tracks.map((track) => [track.id, track]));
  const written = new Set(steps.writes.map(({ track }) => track.id));
  const gone = new Set(reached.removed ? steps.removals.map(({ id }) => id) : []);
  const tracks = steps.tracks.flatMap((track) => {
    if (gone.has(track.id)) return [];
    return written.has(track.id)
      ? (reached.landed.get(track.id) ?? old.get(track.id) ?? [])
      : track;
  });

  const ids = new Set(tracks.map(({ id }) => id));
  const oldLists = new Set(listsOf(before, capabilities).map(({ id }) => id));
  const goneLists = new Set(reached.removed ? steps.removedLists : []);
  const lists = steps.lists.flatMap((list) => {
    const members = list.tracks.filter((id) => ids.has(id));
    const isPremature = !oldLists.has(list.id) && members.length === 0 && list.tracks.length > 0;
    return goneLists.has(list.id) || isPremature ? [] : { ...list, tracks: members };
  });
  return capabilities.folders === 'lists'
    ? { tracks, folders: withAllFiled(lists, tracks), playlists: [] }
    : { tracks, folders: directoriesOf(tracks), playlists: lists };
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
