// The way of every job: the player is opened once, and each stage gives its result to the next.

import { tracksOf } from '../../shared/edits.ts';
import { CradleError, toError } from '../../shared/errors.ts';
import type { Outcome } from '../../shared/jobs.ts';
import type { Meeting } from '../../shared/meeting.ts';
import { isExport, type Request, type RequestOf } from '../../shared/requests.ts';
import { binFreeBytes } from './bin/bin.ts';
import { readBinned } from './bin/read.ts';
import { findSource, idsWithSource } from './bin/sources.ts';
import { readDrop, readLibrary } from './catalogue/catalogue.ts';
import { readOptionsFor } from './catalogue/keep-whole.ts';
import { readOtherPlayer } from './catalogue/other-player.ts';
import { chooseDropped } from './choose/choose.ts';
import {
  compareWithStars,
  matchWithLibrary,
  reportOnLeaving,
  type LibrarySource,
} from './compare.ts';
import { findElsewhere } from './export/elsewhere.ts';
import { planExport, refuseFolderOnPlayer, type ExportJob } from './export/plan.ts';
import { runExport } from './export/run.ts';
import { findCopies, matchFiles } from './match/match.ts';
import { meetingOf } from './match/meeting.ts';
import { planAdd } from './plan/add.ts';
import { adoptionOf, planAdopt } from './plan/adopt.ts';
import { planConfigure } from './plan/configure.ts';
import { planEdit } from './plan/edit.ts';
import { planMoveAcross } from './plan/move-across.ts';
import { planOf } from './plan/plan.ts';
import { planMerge, planRemove } from './plan/remove.ts';
import { planRepair, planRestore, unplayableIn, withConversions } from './plan/repair.ts';
import { planRestoreTracks } from './plan/restore-tracks.ts';
import { isOriginal, readBackup } from './players/backups.ts';
import { factsOf, type PlayerFacts } from './players/facts.ts';
import { withFileFacts } from './players/file-facts.ts';
import { findTracks } from './players/find-tracks.ts';
import { trackOpenerOf } from './players/listen.ts';
import { openPlayer, type OpenPlayer } from './players/open.ts';
import { revisionOf } from './players/revision.ts';
import { keepPlays } from './plays/history.ts';
import { run } from './run/run.ts';
import { openVolume } from './storage/disk.ts';
import { planSyncJob } from './sync.ts';
import type { Task } from './task.ts';
import { withAdoptedTicked } from './ticks/claimed.ts';
import type { LibraryCatalogue } from './types/catalogue.ts';
import type { Draft, Job } from './types/job.ts';

export type AnyJob = Job | (ExportJob & { undo?: undefined });

export interface PlanOptions {
  /** Another player than the one with this identity is refused. */
  identity?: string;
  /** The request's library, where it is open already and need not be read again. */
  catalogue?: LibraryCatalogue;
}

/** Plans and runs a request that needs no preview. */
export async function perform(path: string, request: Request, task: Task = {}): Promise<Outcome> {
  return runJob(await planJob(path, request, task), task);
}

/** Decides what a request would do to the player at `path`, and writes nothing there. */
export async function planJob(
  path: string,
  request: Request,
  task: Task = {},
  { identity, catalogue }: PlanOptions = {},
): Promise<AnyJob> {
  const opened = await openPlayer(await openVolume(path), task);
  refuseWrongOrDamaged(opened, request, identity);
  const revision = await revisionOf(opened);
  if (isExport(request)) {
    refuseFolderOnPlayer(opened, request.folder);
    const elsewhere = await findElsewhere(opened, request, task, catalogue);
    return { ...(await planExport(opened, request, elsewhere, task)), revision };
  }
  const facts = factsOf(opened, binFreeBytes());
  if (request.kind === 'sync') {
    return { opened, revision, ...(await planSyncJob(opened, facts, request, task, catalogue)) };
  }
  const { sourcePlayer, ...draft } = await draftOf(opened, facts, request, task, catalogue);
  return { opened, revision, sourcePlayer, ...planOf(facts, request, draft) };
}

/** Carries out a plan. Throws only before it has changed anything; later faults are the outcome. */
export async function runJob(job: AnyJob, task: Task = {}): Promise<Outcome> {
  // Before the job, which may remove the tracks that the player's log names.
  const notices = await keepPlays(job.opened);
  const outcome = 'effects' in job ? await run(job, task) : await runExport(job, task);
  if ('effects' in job) notices.push(...((await job.afterRun?.(outcome)) ?? []));
  return { ...outcome, notices: [...outcome.notices, ...notices] };
}

/** Which of the player's tracks a library has. It changes nothing. */
export async function compareWithLibrary(
  path: string,
  library: LibrarySource,
  task: Task = {},
): Promise<Meeting> {
  const opened = await openPlayer(await openVolume(path), task);
  return meetingOf(await matchWithLibrary(opened, library, task));
}

async function draftOf(
  opened: OpenPlayer,
  facts: PlayerFacts,
  request: Exclude<Request, RequestOf<'export' | 'export-list' | 'sync'>>,
  task: Task,
  open?: LibraryCatalogue,
): Promise<Draft & Pick<Job, 'sourcePlayer'>> {
  const { player } = opened;
  switch (request.kind) {
    case 'add': {
      const { library, paths, noSplit } = request;
      // A library's ids are those that the window shows, with its cue albums split.
      const catalogue = library
        ? (open ?? (await readLibrary([library.folder, ...(library.moreFolders ?? [])], {}, task)))
        : await readDrop(paths, readOptionsFor(opened, noSplit), task);
      const found = await matchFiles(catalogue, opened, task);
      return planAdd(facts, found, chooseDropped(catalogue, library), request);
    }
    case 'copy': {
      const from = await openPlayer(await openVolume(request.from), task);
      if (from.volume.root === opened.volume.root) {
        throw new CradleError('invalid', 'A player cannot be copied to itself.', {
          path: request.from,
        });
      }
      const catalogue = await readOtherPlayer(from, request, task);
      const openTrack = trackOpenerOf(from.player);
      const found = await matchFiles(catalogue, opened, task, ({ id }) => openTrack(id));
      return { ...planAdd(facts, found, chooseDropped(catalogue), request), sourcePlayer: from };
    }
    case 'restore-tracks': {
      const { catalogue, binned } = await readBinned(request.ids, (paths, options) =>
        readDrop(paths, options, task),
      );
      const found = await matchFiles(catalogue, opened, task);
      return planRestoreTracks(facts, found, chooseDropped(catalogue), binned, request);
    }
    case 'adopt': {
      const library = open ?? [request.library, ...(request.moreFolders ?? [])];
      const isAdopted = adoptionOf(request);
      const found = await compareWithStars(opened, library, task, {
        counts: (match) => match.isSource || isAdopted(match),
      });
      return withAdoptedTicked(facts, found, planAdopt(facts, found, request));
    }
    case 'remove': {
      const { tracks } = findTracks(player.contents, request.tracks);
      const report = await reportOnLeaving(opened, tracks, task);
      return planRemove(facts, request, idsWithSource(tracks), report);
    }
    case 'merge-duplicates': {
      const groups = await findCopies(opened, task);
      return planMerge(facts, groups, request, idsWithSource(groups.flat()));
    }
    case 'edit': {
      const retagged = new Set(
        request.edits.filter(({ kind }) => kind === 'tag').flatMap(tracksOf),
      );
      const { tracks } = player.contents;
      const before = await withFileFacts(opened, tracks, ({ id }) => retagged.has(id), task);
      return planEdit(facts, request, before);
    }
    case 'move-across':
      return planMoveAcross(facts, request);
    case 'configure':
      return planConfigure(facts, request);
    case 'settle':
      return {};
    case 'repair': {
      const diagnosis = await player.diagnose();
      const draft = planRepair(facts, diagnosis);
      const sources = unplayableIn(facts, diagnosis).flatMap(
        ({ origin }) => (origin && findSource(origin)?.path) ?? [],
      );
      if (sources.length === 0) return draft;
      const catalogue = await readDrop([...new Set(sources)], readOptionsFor(opened), task);
      const found = await matchFiles(catalogue, opened, task);
      return withConversions(draft, facts, found, chooseDropped(catalogue));
    }
    case 'restore': {
      const { backup } = request;
      if (isOriginal(backup)) return planRepair(facts, await player.diagnose(backup), backup);
      return planRestore(facts, await player.diagnose(), await readBackup(opened, backup));
    }
  }
}

function refuseWrongOrDamaged(opened: OpenPlayer, request: Request, identity?: string): void {
  const { volume, player, stored, damage } = opened;
  if (identity !== undefined && identity !== stored.state?.identity) {
    throw new CradleError('changed', 'This is not the player that was here a moment ago.', {
      path: volume.root,
      remedy: 'Nothing was changed.',
    });
  }
  if (isExport(request)) return;
  // The plan of a repair is the check, which only reads.
  if (player.readOnly && request.kind !== 'repair') throw toError(player.readOnly);
  const isRepair = request.kind === 'repair' || request.kind === 'restore';
  const mends = isRepair && damage === player.damage && damage?.code !== 'blank';
  if (damage && !mends) throw toError(damage);
}
