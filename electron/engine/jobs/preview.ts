import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import pMap from 'p-map';
import type { Change, Plan } from '../../../shared/jobs.ts';
import { bytesOf, listsOf } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import { nameOfFormat } from '../audio/format.ts';
import { stampOf } from '../storage/stamp.ts';
import type { OpenPlayer } from '../players/open.ts';
import { changeOf, isExport, type Steps, type Write } from './job.ts';
import { project } from './projection.ts';

/** A planner's steps as the user sees them. Throws if the player could not hold the result. */
export async function preview(opened: OpenPlayer, request: Request, steps: Steps): Promise<Plan> {
  const { findings, present, skipped, notices, overBytes } = steps;
  const plan: Plan = {
    request,
    changes: [],
    lists: [],
    listChanges: [],
    ratings: [],
    filled: [],
    findings,
    present,
    skipped,
    notices,
    bytesNeeded: 0,
    freeBytesAfter: opened.space.freeBytes,
    overBytes,
    idle: false,
  };
  if (isExport(request)) {
    const changes = steps.exports.map(({ track, path }) => ({
      ...changeOf('export', track),
      file: join(request.folder, path),
    }));
    return { ...plan, changes, idle: changes.length === 0 && !steps.playlistFile };
  }
  if (changesNothing(opened, steps)) return { ...plan, idle: true };

  const { player, model, space } = opened;
  const landed = new Map(steps.writes.map(({ track }) => [track.id, track]));
  const after = project(player.library, steps, { landed, removed: true }, model.capabilities);
  // Removing and repairing must stay possible on a player that is over its limits.
  const limitNotices = ['add', 'sync', 'edit'].includes(request.kind)
    ? player.checkLimits(after)
    : [];
  const bytesNeeded = bytesOf(after.tracks) - bytesOf(player.library.tracks);
  const removals = await pMap(steps.removals, changeOfRemoval, { concurrency: 8 });
  return {
    ...plan,
    changes: [...steps.writes.map(changeOfWrite), ...removals],
    lists: changedLists(
      listsOf(player.library, model.capabilities),
      listsOf(after, model.capabilities),
    ),
    notices: [...notices, ...limitNotices],
    bytesNeeded,
    freeBytesAfter: space.freeBytes - bytesNeeded,
  };
}

function changesNothing({ player, model, stored, unsettled }: OpenPlayer, steps: Steps): boolean {
  const { tracks } = player.library;
  return (
    !unsettled &&
    steps.writes.length + steps.removals.length + steps.removedLists.length === 0 &&
    !steps.findings.some((finding) => finding.repair) &&
    steps.tracks.length === tracks.length &&
    steps.tracks.every(
      (track, at) => track === tracks[at] || isDeepStrictEqual(track, tracks[at]),
    ) &&
    isDeepStrictEqual(steps.lists, listsOf(player.library, model.capabilities)) &&
    Object.entries(steps.remember).every(
      ([key, value]) => JSON.stringify(value) === JSON.stringify(stored.state?.[key as 'model']),
    )
  );
}

export function changeOfWrite(write: Write): Change {
  const change = changeOf(write.action, write.track);
  if (write.action === 'rewrite') return change;
  const { source, bitrate } = write;
  const conversion = bitrate
    ? `${nameOfFormat(source.format)} to MP3 at ${bitrate} kbit/s`
    : undefined;
  return { ...change, file: source.path, conversion };
}

async function changeOfRemoval(track: Track): Promise<Change> {
  const source = track.origin && (await stat(track.origin.source).catch(() => undefined));
  const onlyCopy = !source || stampOf(source) !== track.origin?.stamp;
  return { ...changeOf('remove', track), onlyCopy };
}

function changedLists(before: TrackList[], after: TrackList[]): string[] {
  const untouched = new Map(before.map((list) => [list.id, list]));
  const changed = after.filter((list) => {
    const old = untouched.get(list.id);
    untouched.delete(list.id);
    return !isDeepStrictEqual(list, old);
  });
  return [...changed, ...untouched.values()].map(({ name }) => name);
}
