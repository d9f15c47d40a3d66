import type { Finding } from '../../../../shared/jobs.ts';
import { listsOf } from '../../../../shared/lists.ts';
import type { Library, Track } from '../../../../shared/model.ts';
import type { Capabilities } from '../../../../shared/player-models.ts';
import { fold } from '../../../../shared/names.ts';
import type { Request, RequestOf } from '../../../../shared/requests.ts';
import { countOf } from '../../../../shared/units.ts';
import { readBackup, type SavedIndex } from '../../players/backups.ts';
import type { OpenPlayer } from '../../players/open.ts';
import { statePath } from '../../storage/state.ts';
import type { Steps } from '../job.ts';

export async function planRepair({
  player,
  stored,
  leftovers,
}: OpenPlayer): Promise<Partial<Steps>> {
  const swept = new Set(leftovers);
  const findings: Finding[] = [
    ...(await player.diagnose()).findings.filter(({ path }) => !swept.has(path)),
    ...leftovers.map((path) => ({
      kind: 'leftover' as const,
      path,
      message: 'An interrupted job left it behind.',
      repair: 'Delete it.',
    })),
  ];
  if (stored.fault) {
    const repair = 'Set it aside and start a new one.';
    findings.push({
      kind: 'damaged-index',
      path: statePath,
      message: stored.fault.message,
      repair,
    });
  }
  return { findings };
}

export async function planRestore(
  opened: OpenPlayer,
  { backup }: RequestOf<'restore'>,
): Promise<Partial<Steps>> {
  const saved = await readBackup(opened.stored.state?.identity, backup);
  const notice =
    `The lists, names and ratings of ${countOf(saved.tracks.length, 'track')} come back. ` +
    'No audio is copied or deleted, and newer tracks and lists stay.';
  return {
    ...(await planRepair(opened)),
    ...restored(opened.player.library, saved, opened.model.capabilities),
    notices: [notice],
  };
}

/** Mends the player's files. Which tracks there are afterwards is known only then. */
export async function repairedSteps(
  opened: OpenPlayer,
  request: Request,
  steps: Steps,
): Promise<Steps> {
  const { capabilities } = opened.model;
  const library = await (await opened.player.diagnose()).repair();
  if (request.kind !== 'restore') {
    return { ...steps, tracks: library.tracks, lists: listsOf(library, capabilities) };
  }
  const saved = await readBackup(opened.stored.state?.identity, request.backup);
  return { ...steps, ...restored(library, saved, capabilities) };
}

function restored(
  library: Library,
  saved: SavedIndex,
  capabilities: Capabilities,
): Pick<Steps, 'tracks' | 'lists'> {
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
    return !capabilities.tagsInFiles && Boolean(then && origin) && then !== origin?.audio;
  };
  const idsNow = new Map<string, string>();
  const tracks = library.tracks.map((track) => {
    const old = savedTracks.get(keyOf(track)) ?? savedIds.get(track.id);
    if (!old || isSuccessor(track)) return track;
    idsNow.set(old.id, track.id);
    const { id, path, origin } = track;
    return capabilities.tagsInFiles
      ? { ...track, rating: old.rating }
      : { ...old, id, path, origin };
  });

  const known = new Set(idsNow.values());
  const current = new Map(listsOf(library, capabilities).map((list) => [list.id, list]));
  const newer = (ids: string[] = []): string[] => ids.filter((id) => !known.has(id));
  const lists = saved.lists.map(({ id, name, tracks }) => {
    const added = newer(current.get(id)?.tracks);
    current.delete(id);
    return { id, name, tracks: [...tracks.flatMap((id) => idsNow.get(id) ?? []), ...added] };
  });
  // A newer folder gives up the tracks that are back in their old ones.
  const others = [...current.values()].flatMap((list) => {
    if (capabilities.folders !== 'lists') return list;
    const tracks = newer(list.tracks);
    return tracks.length > 0 ? { ...list, tracks } : [];
  });
  return { tracks, lists: [...lists, ...others] };
}
