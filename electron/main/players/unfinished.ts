// Jobs that were cut off from their player, and what is left of each when that player is back.

import { isDeepStrictEqual } from 'node:util';
import type { Direction } from '../../../shared/ipc.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { Edit, Request } from '../../../shared/requests.ts';
import type { Step } from './history.ts';

/** One player as it was last seen. It outlasts the connection, and never stands for another. */
export interface Seen {
  view?: PlayerView;
}

export interface PlayerJob {
  /** Counts up in the order that the user asked. */
  number: number;
  label: string;
  player: Seen;
  /** The player that a copy reads. */
  source?: Seen;
  /** An undo or a redo has none until its turn comes: the job that it follows may still wait. */
  request?: Request;
  step?: Step;
  direction?: Direction;
  /** How many tracks it had dealt with when it was cut off. Absent if it had not begun. */
  tracksDone?: number;
}

/** A player that Cradle has never written to has no identity, and is known by what it holds. */
export function isSamePlayer({ view: was }: Seen, now?: PlayerView): boolean {
  if (!was || !now) return false;
  if (was.identity !== undefined) return was.identity === now.identity;
  const pathsOf = ({ contents }: PlayerView): string[] => contents.tracks.map(({ path }) => path);
  return was.model.id === now.model.id && isDeepStrictEqual(pathsOf(was), pathsOf(now));
}

/** Kept by player and not by path, because a player may come back at another. */
export class Unfinished {
  readonly #jobs = new Set<PlayerJob>();

  /** In the order that they were asked for. */
  of(view?: PlayerView): PlayerJob[] {
    const jobs = [...this.#jobs].filter(({ player }) => isSamePlayer(player, view));
    return jobs.sort((a, b) => a.number - b.number);
  }

  has(job: PlayerJob): boolean {
    return this.#jobs.has(job);
  }

  keep(job: PlayerJob): void {
    this.#jobs.add(job);
  }

  take(view?: PlayerView): PlayerJob[] {
    const jobs = this.of(view);
    for (const job of jobs) this.#jobs.delete(job);
    return jobs;
  }

  /** The user has run `request` on the player without going on with its unfinished jobs first. */
  overtake(view: PlayerView | undefined, request: Request): void {
    for (const job of this.of(view)) {
      if (isDeepStrictEqual(job.request, request)) this.#jobs.delete(job);
      if (job.step?.undo) job.step.isOutdated = true;
    }
  }

  /** Called at each reading of a player. Brings its jobs up to date with what it holds now. */
  follow(view: PlayerView): void {
    if (view.damage) return;
    for (const job of this.of(view)) {
      job.player = { view };
      job.request &&= remainderOf(job.request, view, job.step?.undo);
    }
  }
}

/**
 * What is left to do. A track that has gone is struck out, because its id may be given to another.
 * Adding, syncing and exporting find out for themselves what has arrived.
 */
function remainderOf(request: Request, view: PlayerView, undo?: Request): Request {
  const ids = new Set(view.contents.tracks.map(({ id }) => id));
  const lists = listsOf(view.contents, view.model.capabilities);
  const stillThere = (tracks: string[]): string[] => tracks.filter((id) => ids.has(id));
  if (request.kind === 'remove') {
    const list = lists.find(({ id }) => id === request.list)?.id;
    return { ...request, tracks: stillThere(request.tracks), list };
  }
  if (request.kind !== 'edit') return request;

  // "Take out the third entry" must not be done twice. Its undo tells how the lists were before.
  const listsAreDone =
    undo?.kind === 'edit' &&
    undo.edits.some((edit) => edit.kind === 'arrange' && !isDeepStrictEqual(edit.lists, lists));
  const edits = request.edits.flatMap((edit): Edit[] => {
    if (edit.kind === 'put-back') return ids.has(edit.track) ? [edit] : [];
    if (listsAreDone && !['tag', 'rate', 'arrange'].includes(edit.kind)) return [];
    return 'tracks' in edit && edit.tracks
      ? [{ ...edit, tracks: stillThere(edit.tracks) }]
      : [edit];
  });
  return { ...request, edits };
}
