import { isDeepStrictEqual } from 'node:util';
import { CradleError } from '../../../shared/errors.ts';
import type { ShownMeeting } from '../../../shared/ipc.ts';
import type { Outcome, Plan } from '../../../shared/jobs.ts';
import type { Request } from '../../../shared/requests.ts';
import { compareWithLibrary, planJob, runJob, type AnyJob } from '../job.ts';
import { findStrays } from '../players/strays.ts';
import type { Task } from '../task.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { openCatalogue } from './library.ts';
import { forgetTracks } from './track-audio.ts';

export interface PlayerRequest {
  path: string;
  /** Of the player that the user saw when asking for this. */
  identity?: string;
  request: Request;
}

/** A player takes one job at a time, so only its latest plan can still be run. */
const planned = new Map<string, AnyJob>();

/** `undo` is given for an edit. */
export async function plan(
  { path, identity, request }: PlayerRequest,
  task: Task,
): Promise<{ plan: Plan; undo?: Request }> {
  planned.delete(path);
  const job = await planJob(path, request, task, { identity, catalogue: catalogueFor(request) });
  planned.set(path, job);
  return { plan: job.plan, undo: job.undo };
}

/**
 * The open library, if the request names that very one. A sync reads the library afresh, because
 * what it finds missing there may leave the player.
 */
function catalogueFor(request: Request): LibraryCatalogue | undefined {
  const named =
    request.kind === 'adopt'
      ? { folder: request.library, moreFolders: request.moreFolders }
      : request.kind === 'add' && request.library;
  const open = openCatalogue();
  if (!named || !open) return undefined;
  const folders = [named.folder, ...(named.moreFolders ?? [])];
  return isDeepStrictEqual(
    folders,
    open.folders.map(({ path }) => path),
  )
    ? open
    : undefined;
}

/** Runs the player's latest plan. */
export async function run(path: string, task: Task): Promise<Outcome> {
  const job = planned.get(path);
  planned.delete(path);
  if (!job) throw new CradleError('changed', 'The plan was lost.', { remedy: 'Try again.' });
  return runJob(job, {
    ...task,
    onCommit(committed) {
      forgetTracks(path);
      task.onCommit?.(committed);
    },
  });
}

/** Holds the player against the open library. With `isLivedIn`, also its stars and playlists. */
export async function compare(
  { path, isLivedIn }: { path: string; isLivedIn: boolean },
  task: Task,
): Promise<ShownMeeting> {
  const catalogue = openCatalogue();
  if (!catalogue) throw new CradleError('not-found', 'The music library has not been read yet.');
  const away = catalogue.folders.filter(({ away }) => away).map(({ path }) => path);
  const meeting = { ...(await compareWithLibrary(path, catalogue, task)), away };
  const library = catalogue.folders[0]?.path ?? '';
  const taking: Request = { kind: 'adopt', library, tracks: [], takesLists: true };
  // A read-only player refuses even the plan, and then there is nothing to offer.
  const job =
    isLivedIn && (await planJob(path, taking, task, { catalogue }).catch(() => undefined));
  if (!job || !('effects' in job)) return { ...meeting, toTake: { ratings: 0, playlists: 0 } };
  const playlists = job.effects.libraryEdits?.edits.length ?? 0;
  return { ...meeting, toTake: { ratings: job.plan.ratings.length, playlists } };
}

/** What is worth offering when a player is plugged in. Writes nothing. */
export async function survey(
  { path, hasSynced }: { path: string; hasSynced: boolean },
  task: Task,
): Promise<{ strays: string[]; changesWaiting: number }> {
  const strays = await findStrays(path);
  const catalogue = hasSynced ? openCatalogue() : undefined;
  const [library, ...moreFolders] = catalogue?.folders.map((folder) => folder.path) ?? [];
  if (library === undefined) return { strays, changesWaiting: 0 };
  // The matcher knows whether this is the library that the player's choice was made for.
  const sync: Request = { kind: 'sync', library, moreFolders, kept: true, delete: false };
  const job = await planJob(path, sync, task, { catalogue }).catch(() => undefined);
  if (!job) return { strays, changesWaiting: 0 };
  const { changes, lists, ratings } = job.plan;
  return { strays, changesWaiting: changes.length || lists.length || ratings.length };
}
