// The choices that a player's state holds, one for each library. Pure.

import { keyOf } from '../../../shared/choice.ts';
import type { State } from '../storage/state-schema.ts';
import { choiceOfFlags, type KeptChoice, type KeptTick, type SyncedChoice } from './kept.ts';

/** The last sync's stands last. Up to version 2, the state held only that one, as flags. */
export function choicesIn(state?: State): SyncedChoice[] {
  const last = state?.settings.sync;
  if (state?.choices || !last) return state?.choices ?? [];
  const { libraries, fill: drawn } = state;
  const library = libraries.findLast(({ path }) => path === last.library) ?? libraries.at(-1);
  const choice = choiceOfFlags(last);
  return library ? [{ libraries: [library.id], revision: 0, choice, drawn }] : [];
}

/** The choices of a player and of its card, which was synced by itself. The player's stay last. */
export function joinedChoices(own: SyncedChoice[], ofCard: SyncedChoice[]): SyncedChoice[] {
  const shareLibrary = (a: SyncedChoice, b: SyncedChoice): boolean =>
    a.libraries.some((id) => b.libraries.includes(id));
  const apart = ofCard.filter((other) => !own.some((one) => shareLibrary(one, other)));
  const joined = own.map((one) =>
    ofCard.filter((other) => shareLibrary(one, other)).reduce(join, one),
  );
  return [...apart, ...joined];
}

/** What several choices have to agree on, besides their ticks. The first has the say. */
export function optionsOf(choices: KeptChoice[]): Pick<KeptChoice, 'fill' | 'episodes' | 'delete'> {
  return {
    fill: choices.find(({ fill }) => fill)?.fill,
    episodes: choices.find(({ episodes }) => episodes)?.episodes,
    delete: choices.every((choice) => choice.delete),
  };
}

/** It takes whatever one of the two takes. */
function join(own: SyncedChoice, other: SyncedChoice): SyncedChoice {
  const [a, b] = [own.choice, other.choice];
  const choice: KeptChoice = {
    ...optionsOf([a, b]),
    everything: a.everything || b.everything,
    ticks: distinct([...a.ticks, ...b.ticks]),
    except: distinct([...a.except.filter(isLeftBy(b)), ...b.except.filter(isLeftBy(a))]),
  };
  const albums = [...new Set([own, other].flatMap(({ drawn }) => drawn?.albums ?? []))];
  const drawn = own.drawn ?? other.drawn;
  return { ...own, revision: own.revision + 1, choice, drawn: drawn && { ...drawn, albums } };
}

function isLeftBy({ everything, ticks, except }: KeptChoice): (tick: KeptTick) => boolean {
  const [taken, left] = [new Set(ticks.map(keyOf)), new Set(except.map(keyOf))];
  return (tick) => left.has(keyOf(tick)) || !(everything || taken.has(keyOf(tick)));
}

function distinct(ticks: KeptTick[]): KeptTick[] {
  return [...new Map(ticks.map((tick) => [keyOf(tick), tick])).values()];
}
