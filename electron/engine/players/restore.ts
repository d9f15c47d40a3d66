import { listsOf } from '../../../shared/lists.ts';
import type { PlayerContents, Track } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import type { Capabilities } from '../../../shared/player-models.ts';
import type { Effects, StateAfter } from '../types/job.ts';
import type { SavedIndex } from './backups.ts';
import type { OpenPlayer } from './open.ts';

/** Mends the player's files. Which tracks there are afterwards is known only then. */
export async function mend(
  { player, model: { capabilities } }: OpenPlayer,
  { restore: saved, original }: NonNullable<Effects['repair']>,
): Promise<Pick<StateAfter, 'tracks' | 'lists'>> {
  // The plan's diagnosis still saw what an interrupted job had left, which is gone by now.
  const contents = await (await player.diagnose(original)).repair();
  return saved
    ? restored(contents, saved, capabilities)
    : { ...contents, lists: listsOf(contents, capabilities) };
}

/** `library` with the names, ratings and lists of a backup. */
export function restored(
  contents: PlayerContents,
  saved: SavedIndex,
  capabilities: Capabilities,
): Pick<StateAfter, 'tracks' | 'lists'> {
  // A Walkman's id may have gone to another track since. Elsewhere an id outlives a move.
  const keyOf = ({ path, bytes }: { path: string; bytes: number }): string =>
    capabilities.tagsInFiles ? fold(path) : `${fold(path)}:${bytes}`;
  const savedTracks = new Map(saved.tracks.map((track) => [keyOf(track), track]));
  const savedIds = new Map(
    capabilities.tagsInFiles ? saved.tracks.map((track) => [track.id, track]) : [],
  );
  const fingerprints = new Map(saved.tracks.map(({ id }, at) => [id, saved.fingerprints?.[at]]));
  // The parts of an audiobook can all have one size.
  const isSuccessor = ({ id, origin }: Track): boolean => {
    const then = fingerprints.get(id);
    return (
      !capabilities.tagsInFiles &&
      Boolean(then && origin?.audioChecksum) &&
      then !== origin?.audioChecksum
    );
  };
  const idsNow = new Map<string, string>();
  const tracks = contents.tracks.map((track) => {
    const old = savedTracks.get(keyOf(track)) ?? savedIds.get(track.id);
    if (!old || isSuccessor(track)) return track;
    idsNow.set(old.id, track.id);
    const { id, path, origin } = track;
    return capabilities.tagsInFiles
      ? { ...track, rating: old.rating }
      : { ...old, id, path, origin };
  });

  const known = new Set(idsNow.values());
  const current = new Map(listsOf(contents, capabilities).map((list) => [list.id, list]));
  const newer = (ids: string[] = []): string[] => ids.filter((id) => !known.has(id));
  const lists = saved.lists.map(({ id, name, tracks }) => {
    const added = newer(current.get(id)?.tracks);
    current.delete(id);
    return { id, name, tracks: [...tracks.flatMap((id) => idsNow.get(id) ?? []), ...added] };
  });
  // A newer folder gives up the tracks that are back in their old ones.
  const others = [...current.values()].flatMap((list) => {
    if (capabilities.lists !== 'folders') return list;
    const tracks = newer(list.tracks);
    return tracks.length > 0 ? { ...list, tracks } : [];
  });
  return { tracks, lists: [...lists, ...others] };
}
