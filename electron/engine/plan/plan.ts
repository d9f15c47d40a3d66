// Stage 4: completes what a planner has decided, and shows it as the user will see it.

import { isDeepStrictEqual } from 'node:util';
import { describeFault } from '../../../shared/errors.ts';
import { emptyPlan, type ListChange, type Plan } from '../../../shared/jobs.ts';
import { bytesOf, listsOf } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import { changeOfRemoval, changeOfWrite } from '../players/changes.ts';
import type { PlayerFacts } from '../players/facts.ts';
import { project, wholeJob } from '../players/projection.ts';
import type { State } from '../storage/state.ts';
import { withVacanciesFilled } from '../storage/vacancies.ts';
import type { Draft, Effects, Planned, StateAfter } from '../types/job.ts';
import { withNewStarsDated } from './stars.ts';

const noEffects: Effects = {
  writes: [],
  retags: [],
  removals: [],
  removedLists: [],
  deletesAsItGoes: false,
};

/** Removing and repairing must stay possible on a player that is over its limits. */
const growing: Request['kind'][] = [
  'add',
  'copy',
  'sync',
  'edit',
  'restore-tracks',
  'adopt',
  'move-across',
];

/** Throws if the player could not hold the result. */
export function planOf(facts: PlayerFacts, request: Request, draft: Draft): Planned {
  const { contents, model, rules, space } = facts;
  const lists = listsOf(contents, model.capabilities);
  const effects = { ...noEffects, ...draft.effects };
  const drafted = {
    tracks: contents.tracks,
    lists,
    playlistsUnderWay: [],
    ...draft.state,
    remember: draft.state?.remember ?? {},
  };
  const vacancies = facts.state?.vacancies;
  const state = {
    ...drafted,
    lists: withVacanciesFilled(drafted.lists, drafted.tracks, vacancies),
  };
  const plan: Plan = { ...emptyPlan(request, space.freeBytes), ...draft.preview };
  plan.notices = [
    ...damagedStateNotice(facts),
    ...facts.pairFaults.map(describeFault),
    ...plan.notices,
  ];
  const planned = { effects, state, undo: draft.undo };
  if (changesNothing(facts, effects, state) && !plan.findings.some(({ repair }) => repair)) {
    return { ...planned, plan: { ...plan, idle: true } };
  }

  state.tracks = withNewStarsDated(state.tracks, facts.state?.tracks ?? [], facts.now);
  const after = project(contents, planned, wholeJob(effects), model.capabilities);
  const bytesNeeded = bytesOf(after.tracks) - bytesOf(contents.tracks);
  const listChanges = changedLists(lists, listsOf(after, model.capabilities));
  return {
    ...planned,
    plan: {
      ...plan,
      changes: [
        ...[...effects.retags, ...effects.writes].map(changeOfWrite),
        ...effects.removals.map(changeOfRemoval),
      ],
      lists: listChanges.map(({ name }) => name),
      listChanges,
      notices: [
        ...plan.notices,
        ...(growing.includes(request.kind) ? rules.checkLimits(after) : []),
      ],
      bytesNeeded,
      freeBytesAfter: space.freeBytes - bytesNeeded,
    },
  };
}

function damagedStateNotice({ stateFault }: PlayerFacts): string[] {
  if (stateFault?.code !== 'damaged') return [];
  const remedy =
    'No music is lost, but Cradle has forgotten the stars that only this file held, and which tracks its syncs brought. ' +
    'Restore a backup of the index to get the stars back, and adopt the tracks.';
  return [
    describeFault({
      ...stateFault,
      message: `Cradle’s own file on the player is damaged. ${stateFault.message}`,
      remedy,
    }),
  ];
}

function changesNothing(facts: PlayerFacts, effects: Effects, after: StateAfter): boolean {
  const { contents, model, state, unsettled } = facts;
  const { tracks } = contents;
  const { writes, retags, removals, removedLists, extras = [] } = effects;
  const { remember, sync } = after;
  return (
    !unsettled &&
    !effects.report &&
    !effects.libraryEdits &&
    [writes, retags, removals, removedLists, extras].every(({ length }) => length === 0) &&
    after.tracks.length === tracks.length &&
    after.tracks.every(
      (track, at) =>
        track === tracks[at] ||
        storeAlike(worthStoring(track), tracks[at] && worthStoring(tracks[at])),
    ) &&
    storeAlike(after.lists, listsOf(contents, model.capabilities)) &&
    Object.entries({ ...remember, ...sync }).every(([key, value]) =>
      storeAlike(value, state?.[key as keyof State]),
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
