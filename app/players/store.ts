import { create } from 'zustand';
import type { Fault } from '../../shared/errors.ts';
import type { Events, PlayerEntry, SidebarState } from '../../shared/ipc.ts';
import type { Progress } from '../../shared/jobs.ts';
import type { PlayerView } from '../../shared/model.ts';
import type { Model } from '../../shared/player-models.ts';
import type { Edit } from '../../shared/requests.ts';
import { predictEdit } from './predict-edit.ts';

interface LoadedPlayer {
  /** As last read, with the edits on their way already made. */
  view?: PlayerView;
  fault?: Fault;
  progress?: Progress;
  stored?: PlayerView;
  pending: { job: string; edits: Edit[] }[];
}

interface PlayersState {
  sidebar?: SidebarState;
  contents: Record<string, LoadedPlayer>;
}

export const usePlayers = create<PlayersState>(() => ({ contents: {} }));

export interface ListedPlayer extends Omit<PlayerEntry, 'model'> {
  /** Its model's, with its label where two of one model are there: a Clip+ and its card. */
  name: string;
  model: Model;
}

export function playersIn(sidebar?: SidebarState): ListedPlayer[] {
  const entries = sidebar?.players ?? [];
  return entries.flatMap((entry) => {
    const model = entry.openedModel ?? sidebar?.models.find(({ id }) => id === entry.model);
    if (!model) return [];
    const hasTwin = entries.some((other) => other !== entry && other.model === entry.model);
    return { ...entry, model, name: hasTwin ? `${model.name} (${entry.label})` : model.name };
  });
}

export function connectedPlayers(): ListedPlayer[] {
  return playersIn(usePlayers.getState().sidebar);
}

export function viewOf(player: string): PlayerView | undefined {
  return usePlayers.getState().contents[player]?.view;
}

/** False for a player that Cradle only reads, and for one that needs a repair first. */
export function takesChanges(view?: PlayerView): boolean {
  return !view?.damage && !view?.readOnly;
}

export function receiveSidebar(sidebar: SidebarState): void {
  const isThere = ([path]: [string, LoadedPlayer]): boolean =>
    sidebar.players.some((player) => player.path === path);
  usePlayers.setState(({ contents }) => ({
    sidebar,
    contents: Object.fromEntries(Object.entries(contents).filter(isThere)),
  }));
}

export function receivePlayer({ path, view, fault, progress, settled }: Events['player']): void {
  change(path, ({ pending }) => ({
    ...withPending(
      view,
      pending.filter(({ job }) => !settled.includes(job)),
    ),
    fault,
    progress,
  }));
}

/** Shows edits at once. The next view that includes the job replaces them with the truth. */
export function expectEdits(path: string, job: string, edits: Edit[]): void {
  change(path, (contents) => ({
    ...contents,
    pending: [...contents.pending, { job, edits }],
    view: contents.view && edits.reduce(predictEdit, contents.view),
  }));
}

export function forgetEdits(path: string, job: string): void {
  change(path, (contents) => ({
    ...contents,
    ...withPending(
      contents.stored,
      contents.pending.filter((other) => other.job !== job),
    ),
  }));
}

function withPending(
  stored: PlayerView | undefined,
  pending: LoadedPlayer['pending'],
): LoadedPlayer {
  const view = stored && pending.flatMap(({ edits }) => edits).reduce(predictEdit, stored);
  return { stored, pending, view };
}

function change(path: string, update: (contents: LoadedPlayer) => LoadedPlayer): void {
  usePlayers.setState(({ contents }) => ({
    contents: { ...contents, [path]: update(contents[path] ?? { pending: [] }) },
  }));
}

const noModels: Model[] = [];

export function useModels(): Model[] {
  return usePlayers((state) => state.sidebar?.models ?? noModels);
}
