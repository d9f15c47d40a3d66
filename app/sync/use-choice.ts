// The engine holds the choice and says what it costs. This asks it, and shows a click at once.

import { useEffect, useMemo, useState } from 'react';
import { createStore, useStore, type StoreApi } from 'zustand';
import { trackStates } from '../../shared/choice-calls.ts';
import type { ChoiceCost, ChoiceEdit, ChoiceView } from '../../shared/choice-calls.ts';
import { keyOf } from '../../shared/choice.ts';
import { toFault, type Fault } from '../../shared/errors.ts';
import type { PlayerView } from '../../shared/model.ts';
import type { LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import { call } from '../bridge.ts';
import { submit, useJobs } from '../jobs/store.ts';
import { useLibrary } from '../library/store.ts';
import { complain } from '../ui/toasts.ts';

export interface Chosen {
  /** The library as it was when the engine last answered, whose places `choice` and `sizes` use. */
  library: MusicLibrary;
  choice: ChoiceView;
  sizes: Uint32Array;
  /** Absent until the engine has planned the sync. After an edit, the last one stands in. */
  cost?: ChoiceCost;
  /** `cost` is that of this very choice. */
  isCosted: boolean;
}

/** `tracks` are those of the thing that was clicked. */
export type Change = (edits: ChoiceEdit[], tracks?: LibraryTrack[]) => void;

interface Pending {
  edits: ChoiceEdit[];
  tracks: LibraryTrack[];
}

interface State {
  answered?: Chosen;
  pending: Pending[];
  fault?: Fault;
}

/** Planning keeps the engine busy, so it waits for a pause between clicks. */
const pauseMs = 120;

/** The calls for one player's page, made one after another. */
class Conversation {
  readonly store: StoreApi<State> = createStore<State>(() => ({ pending: [] }));
  #queue = Promise.resolve();
  #isOpenDue = false;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(readonly player: string) {}

  open(): void {
    if (this.#isOpenDue) return;
    this.#isOpenDue = true;
    this.#then(async () => {
      this.#isOpenDue = false;
      try {
        const opened = await call('openChoice', { player: this.player });
        const { library } = useLibrary.getState();
        // Otherwise a newer library is on its way, and is opened in its turn.
        if (library?.revision !== opened.choice.revision) return;
        const last = this.store.getState().answered;
        const cost = last?.library.revision === library.revision ? last.cost : undefined;
        const answered = { library, ...opened, cost, isCosted: false };
        this.store.setState({ answered, fault: undefined });
      } catch (error) {
        this.store.setState({ fault: toFault(error) });
      }
    });
  }

  readonly change: Change = (edits, tracks = []) => {
    this.store.setState(({ pending }) => ({ pending: [...pending, { edits, tracks }] }));
    this.#then(async () => {
      const choice = await call('editChoice', { player: this.player, edits }).catch(
        (error: unknown) => complain(toFault(error)),
      );
      this.store.setState(({ answered, pending }) => ({
        answered:
          answered && choice?.revision === answered.library.revision
            ? { ...answered, choice, isCosted: false }
            : answered,
        pending: pending.slice(1),
      }));
    });
  };

  /** Settles once the engine has every edit so far. */
  readonly saved = (): Promise<void> => this.#queue;

  close(): void {
    this.#queue = this.#queue.then(async () => {
      clearTimeout(this.#timer);
      await call('closeChoice', {}).catch(() => undefined);
    });
  }

  #then(step: () => Promise<void>): void {
    this.#queue = this.#queue.then(step).then(() => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => void this.#cost(), pauseMs);
    });
  }

  async #cost(): Promise<void> {
    const { answered: asked, pending } = this.store.getState();
    if (!asked || pending.length > 0) return;
    const isCurrent = (): boolean => this.store.getState().answered === asked;
    try {
      const cost = await call('costChoice', { player: this.player });
      if (cost && isCurrent())
        this.store.setState({ answered: { ...asked, cost, isCosted: true } });
    } catch (error) {
      if (isCurrent()) this.store.setState({ fault: toFault(error) });
    }
  }
}

/** A page that calls this is made anew for each player. */
export function useChoice(
  player: string,
  view: PlayerView,
  library: MusicLibrary,
): { chosen?: Chosen; fault?: Fault; change: Change; saved(): Promise<void> } {
  const [conversation] = useState(() => new Conversation(player));
  const { answered, pending, fault } = useStore(conversation.store);
  const isBusy = useJobs(({ jobs }) =>
    jobs.some((job) => job.player === player && job.stage === 'running'),
  );
  // A job changes the player with every few tracks, so the page waits for its end.
  const waits = isBusy && answered?.library.revision === library.revision;
  useEffect(() => {
    // Revision 0 is the library as last shown, which the engine has not read yet.
    if (!waits && library.revision > 0) conversation.open();
  }, [conversation, waits, view, library]);
  useEffect(() => () => conversation.close(), [conversation]);
  const chosen = useMemo(
    () => answered && pending.reduce(predicted, answered),
    [answered, pending],
  );
  return { chosen, fault, change: conversation.change, saved: conversation.saved };
}

/** Syncs the choice as the engine holds it. */
export function previewSync(player: string, { folders, path }: MusicLibrary, refill?: true): void {
  const moreFolders = folders.length > 1 ? folders.slice(1) : undefined;
  submit(player, { kind: 'sync', library: path, moreFolders, kept: true, delete: false, refill });
}

/** Only what was clicked changes. The engine's answer brings the rest. */
function predicted(chosen: Chosen, { edits, tracks }: Pending): Chosen {
  let { choice } = chosen;
  for (const edit of edits) {
    if (edit.kind === 'set') choice = { ...choice, ...edit.options };
    if (!('tick' in edit) || edit.kind === 'allow') continue;
    const states = choice.states.slice();
    const state = { tick: 'ticked', untick: 'unticked', 'leave-out': 'leftOut' } as const;
    for (const { index } of tracks) states[index] = trackStates[state[edit.kind]];
    const others = choice.tickedLists.filter((key) => key !== keyOf(edit.tick));
    const tickedLists = edit.kind === 'tick' ? [...others, keyOf(edit.tick)] : others;
    choice = { ...choice, states, tickedLists };
  }
  return { ...chosen, choice, isCosted: false };
}
