import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { ListChange, Plan } from '../../../shared/jobs.ts';
import { bytesOf, listsOf } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import { isExport, type Request } from '../../../shared/requests.ts';
import { changeOf, changeOfRemoval, changeOfWrite } from '../players/changes.ts';
import type { OpenPlayer } from '../players/open.ts';
import { project, wholeJob } from '../players/projection.ts';
import type { State } from '../storage/state.ts';
import type { Steps } from '../types/job.ts';

/** A planner's steps as the user sees them. Throws if the player could not hold the result. */
export function preview(opened: OpenPlayer, request: Request, steps: Steps): Plan {
  const { findings, ratings, filled, present, skipped, notices, overBytes, leftOut } = steps;
  const plan: Plan = {
    request,
    changes: [],
    lists: [],
    listChanges: [],
    ratings,
    filled,
    findings,
    present,
    skipped,
    notices,
    overBytes,
    leftOut,
    bytesNeeded: 0,
    freeBytesAfter: opened.space.freeBytes,
    idle: false,
  };
  if (isExport(request)) {
    const changes = steps.exports.map(({ track, path }) =>
      changeOf('export', track, { file: join(request.folder, path) }),
    );
    return { ...plan, changes, idle: changes.length === 0 && !steps.playlistFile };
  }
  if (changesNothing(opened, steps)) return { ...plan, idle: true };

  const { player, model, space } = opened;
  const after = project(player.contents, steps, wholeJob(steps), model.capabilities);
  // Removing and repairing must stay possible on a player that is over its limits.
  const mayGrow = ['add', 'copy', 'sync', 'edit'].includes(request.kind);
  const bytesNeeded = bytesOf(after.tracks) - bytesOf(player.contents.tracks);
  const listChanges = changedLists(
    listsOf(player.contents, model.capabilities),
    listsOf(after, model.capabilities),
  );
  return {
    ...plan,
    changes: [
      ...[...steps.retags, ...steps.writes].map(changeOfWrite),
      ...steps.removals.map(changeOfRemoval),
    ],
    lists: listChanges.map(({ name }) => name),
    listChanges,
    notices: [...notices, ...(mayGrow ? player.checkLimits(after) : [])],
    bytesNeeded,
    freeBytesAfter: space.freeBytes - bytesNeeded,
  };
}

function changesNothing({ player, model, stored, unsettled }: OpenPlayer, steps: Steps): boolean {
  const { tracks } = player.contents;
  const { writes, retags, removals, removedLists, remember, sync } = steps;
  return (
    !unsettled &&
    !steps.report &&
    [writes, retags, removals, removedLists].every(({ length }) => length === 0) &&
    !steps.findings.some((finding) => finding.repair) &&
    steps.tracks.length === tracks.length &&
    steps.tracks.every(
      (track, at) =>
        track === tracks[at] ||
        storeAlike(worthStoring(track), tracks[at] && worthStoring(tracks[at])),
    ) &&
    storeAlike(steps.lists, listsOf(player.contents, model.capabilities)) &&
    Object.entries({ ...remember, ...sync }).every(([key, value]) =>
      storeAlike(value, stored.state?.[key as keyof State]),
    )
  );
}

/** The identity of a copy whose source is known is seldom needed, and no reason to write. */
function worthStoring(track: Track): Track {
  return track.origin?.identity ? { ...track, fileIdentity: undefined } : track;
}

/** Whether two values would be stored as the same, where an empty list need not be stored. */
function storeAlike(a: unknown, b: unknown): boolean {
  const stored = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? []));
  return a === b || isDeepStrictEqual(stored(a), stored(b));
}

function changedLists(before: TrackList[], after: TrackList[]): ListChange[] {
  const untouched = new Map(before.map((list) => [list.id, list]));
  const changed = after.flatMap((list): ListChange[] => {
    const old = untouched.get(list.id);
    untouched.delete(list.id);
    return isDeepStrictEqual(list, old)
      ? []
      : [{ name: list.name, action: old ? 'change' : 'create' }];
  });
  return [
    ...changed,
    ...[...untouched.values()].map(({ name }): ListChange => ({ name, action: 'delete' })),
  ];
}
