// The stages of a sync, in order. The sync page plans many choices against one comparison.

import { resolve } from 'node:path';
import { foldersOf, type SyncChoice, type SyncRequest } from '../../shared/choice.ts';
import { CradleError, describeFault, toFault } from '../../shared/errors.ts';
import type { Outcome } from '../../shared/jobs.ts';
import { listsOf } from '../../shared/lists.ts';
import { once } from '../../shared/once.ts';
import type { Category } from '../../shared/tags.ts';
import { choose } from './choose/choose.ts';
import { drawnAfter } from './choose/fill.ts';
import { compareWithStars, type LibrarySource } from './compare.ts';
import { planOf } from './plan/plan.ts';
import { planSync } from './plan/sync.ts';
import type { PlayerFacts } from './players/facts.ts';
import type { OpenPlayer } from './players/open.ts';
import { loadNotes, type Witness } from './podcasts/heard.ts';
import { listeningOf, memoryOf, withSteadyNames, witnessOf } from './podcasts/listening.ts';
import { markedCategories, markFolders, type Mark } from './podcasts/marks.ts';
import type { State } from './storage/state.ts';
import type { Task } from './task.ts';
import { rememberFolders } from './ticks/last-sync.ts';
import { keptChoiceOf } from './ticks/claimed.ts';
import { choicesWith, currentChoice, forgetEdit, isSameChoice, ownerOf } from './ticks/current.ts';
import type { CurrentChoice, Owner } from './ticks/current.ts';
import { keptOf, TickFinder, type FoundChoice } from './ticks/find.ts';
import { choiceOfFlags, flagsOfChoice, type KeptChoice, type SyncedChoice } from './ticks/kept.ts';
import { placeOnDisk, upFrom } from './ticks/places.ts';
import type { LibraryCatalogue } from './types/catalogue.ts';
import type { Listening } from './types/choice.ts';
import type { Draft, Job, Planned } from './types/job.ts';
import { libraryIdsOf, type LibraryComparison } from './types/match.ts';
import type { SyncWanted } from './types/wanted.ts';

/** All that a sync knows before it looks at the choice. */
export interface Compared {
  facts: PlayerFacts;
  comparison: LibraryComparison;
  finder: TickFinder;
  owner: Owner;
  current: CurrentChoice;
  witness: Witness;
  listening: Listening;
  /** Of the file on this computer that says what was heard. */
  faults: CurrentChoice['faults'];
}

export async function planSyncJob(
  opened: OpenPlayer,
  facts: PlayerFacts,
  request: SyncRequest,
  task: Task,
  open?: LibraryCatalogue,
): Promise<Planned & Pick<Job, 'afterRun'>> {
  const marks = marksOf(request, facts.state?.settings.sync);
  const library = open && marks.length === 0 ? open : foldersOf(request);
  const compared = await compareForSync(opened, facts, library, task, { ...request, marks });
  const { finder, current, listening, witness, faults } = compared;
  const choice = request.kept ? keptChoiceOf(compared) : finder.findChoice(choiceOfFlags(request));
  if (request.kept && request.refill && (choice.everything || !choice.fill)) {
    throw new CradleError('invalid', 'This player’s choice has no fill to draw again.');
  }

  const { wanted, draft } = draftSync(compared, choice, request);
  const heard = memoryOf(listening, compared.comparison, witness, facts.gone, finder.index);
  const { remember, sync } = memoryAfter(compared, choice, request, wanted, draft);
  const edit = request.kept ? current.edit : undefined;
  const state = {
    ...draft.state,
    remember: { ...draft.state?.remember, ...remember, gone: heard.gone },
    sync: draft.state?.sync && { ...draft.state.sync, ...sync },
  };
  const notices = [
    ...[...(request.kept ? current.faults : []), ...faults].map(describeFault),
    ...(draft.preview?.notices ?? []),
  ];
  const planned = planOf(facts, request, {
    ...draft,
    state,
    preview: { ...draft.preview, notices },
  });

  async function afterRun(outcome: Outcome): Promise<string[]> {
    try {
      const folders = request.category && wanted.faults.length === 0 ? marks : [];
      if (folders.length > 0)
        await markFolders(
          folders.map(({ path }) => path),
          request.category,
        );
      if (wanted.faults.length === 0)
        await rememberFolders(
          compared.owner,
          foldersOf(request).map((one) => resolve(one)),
        );
      await heard.save();
      if (edit && outcome.status === 'done') await forgetEdit(edit);
      return [];
    } catch (error) {
      return [describeFault(toFault(error))];
    }
  }
  return { ...planned, afterRun };
}

export async function compareForSync(
  opened: OpenPlayer,
  facts: PlayerFacts,
  library: LibrarySource,
  task: Task,
  options: Partial<Pick<SyncRequest, 'noSplit' | 'delete'>> & { marks?: Mark[] } = {},
): Promise<Compared> {
  const { noSplit, marks = [] } = options;
  const { state, root, model } = facts;
  const finderOfMarks = once(() => markedCategories(marks));
  const markedAs = (path: string): Category | undefined => finderOfMarks()(path);
  const found = await compareWithStars(opened, library, task, {
    noSplit,
    removing: options.delete,
    markedAs: marks.length > 0 ? markedAs : undefined,
  });
  const comparison = withSteadyNames(found, model.capabilities.categories);
  const finder = new TickFinder(comparison.catalogue, marks);
  const owner = ownerOf(facts, comparison, finder.index);
  const shows = finder.shows();
  const { notes, faults } = shows.length > 0 ? await loadNotes() : { notes: [], faults: [] };
  const witness = witnessOf(state?.identity ?? root, comparison.matches, facts.gone, finder.index);
  return {
    facts,
    comparison,
    finder,
    owner,
    current: await currentChoice(owner, state),
    witness,
    listening: listeningOf(shows, comparison, witness, notes, finder.index, markedAs),
    faults,
  };
}

/** Chooses and plans. It touches no file. */
export function draftSync(
  { facts, comparison, listening, current, faults }: Compared,
  choice: FoundChoice,
  request: SyncRequest,
): { wanted: SyncWanted; draft: Draft } {
  const { state, contents, model } = facts;
  const wanted = choose(
    comparison,
    { ...choice, delete: choice.delete || request.delete },
    {
      listening,
      isKept: Boolean(request.kept),
      isForgetful: faults.length > 0 || (request.kept && current.faults.length > 0),
      refill: Boolean(request.refill),
      playerId: state?.identity,
      drawn: current.synced?.drawn,
      formerAlbums: state?.formerAlbums ?? [],
      lists: listsOf(contents, model.capabilities),
      syncedLists: state?.syncedLists ?? [],
      listsAreFolders: model.capabilities.lists === 'folders',
    },
  );
  return { wanted, draft: planSync(facts, comparison, wanted, request) };
}

/** The folders that the request marks: those of `only`, or else the library's own. */
function marksOf(request: SyncRequest, last?: SyncChoice): Mark[] {
  const { category, only = ['.'] } = request;
  const folders = foldersOf(request);
  // A repeated sync must not mark a folder that has joined the library since.
  const hasGrown = request.kept && last && folders.length > foldersOf(last).length;
  if (!category || hasGrown) return [];
  const paths = folders.flatMap((folder) =>
    only
      .map((name) => resolve(folder, name))
      .filter((path) => upFrom(path).includes(resolve(folder))),
  );
  const places = new Set(paths.flatMap((path) => placeOnDisk(path) ?? []));
  return [...places].map((path) => ({ path, category }));
}

/** The choice is stored as soon as the sync writes anything, and its fill once that is there. */
function memoryAfter(
  { facts: { state }, comparison, finder, current }: Compared,
  found: FoundChoice,
  request: SyncRequest,
  wanted: SyncWanted,
  draft: Draft,
): { remember: Partial<Pick<State, 'settings' | 'choices'>>; sync: Pick<State, 'choices'> } {
  // A choice with a mistake in it would be repeated again and again.
  if (wanted.faults.length > 0) return { remember: { settings: { ...state?.settings } }, sync: {} };
  const { synced } = current;
  const choice = keptOf(found);
  const edit = request.kept ? current.edit : undefined;
  const isUnedited = request.kept && !edit;
  const isSame =
    synced && (isUnedited || isSameChoice(choice, keptOf(finder.findChoice(synced.choice))));
  const next: SyncedChoice = {
    libraries: libraryIdsOf(comparison),
    revision: (synced?.revision ?? 0) + (isSame ? 0 : 1),
    choice,
    edit: edit ?? (isSame ? synced.edit : undefined),
    drawn: synced?.drawn,
  };
  const drawn = drawnAfter(synced?.drawn, wanted, comparison, {
    filled: draft.preview?.filled ?? [],
    removed: draft.effects?.removals?.map(({ track }) => track.id) ?? [],
  });
  const last = flagsAfter(request, choice, isSame ? state?.settings.sync : undefined);
  return {
    remember: { settings: { ...state?.settings, sync: last }, choices: choicesWith(next, state) },
    sync: { choices: choicesWith({ ...next, drawn }, state) },
  };
}

/** The sync as flags, for `cradle list`. `before` are flags that gave the same choice. */
function flagsAfter(request: SyncRequest, choice: KeptChoice, before?: SyncChoice): SyncChoice {
  const { kind, kept, refill, ...given } = request;
  const { bitrate, noSplit, level } = given;
  const library = resolve(given.library);
  const folders = { library, moreFolders: given.moreFolders?.map((one) => resolve(one)) };
  if (!kept) return { ...given, ...folders };
  const isRepeat =
    before?.library === library && foldersOf(before).length === foldersOf(given).length;
  const flags = isRepeat ? { ...before, category: given.category } : flagsOfChoice(choice);
  return { ...flags, ...folders, delete: choice.delete, bitrate, noSplit, level };
}
