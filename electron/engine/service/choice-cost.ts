// What a choice costs, and the ways to make it fit. Every figure comes from the sync's own plan.

import { setImmediate } from 'node:timers/promises';
import { bitrates } from '../../../shared/audio-format.ts';
import type { ChoiceCost, ChoiceEdit, WayOut } from '../../../shared/choice-calls.ts';
import { isOnlyFrom } from '../../../shared/claims.ts';
import { CradleError, toFault } from '../../../shared/errors.ts';
import { bytesOf } from '../../../shared/lists.ts';
import { countOf, formatBytes } from '../../../shared/units.ts';
import { noCost, SpaceBudget } from '../plan/budget.ts';
import { planOf } from '../plan/plan.ts';
import { bytesOnDisk, exceeds, transferOf } from '../plan/size.ts';
import { draftSync, type Compared } from '../sync.ts';
import { allTracksOf, keptOf, type Found } from '../ticks/find.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { libraryIdsOf } from '../types/match.ts';
import type { OpenChoice } from './choice.ts';

/** An index grows by whole clusters, so one track's share of it is taken from many. */
const sampleCost = { ...noCost, tracks: 100, entries: 100, folders: 10 };
/** A tick's size leaves out some folders and lists, so the first guess at what to untick may fail. */
const maxGuesses = 4;

type Trial = Omit<ChoiceCost, 'ways'>;
type Try = (edits: ChoiceEdit[], bitrate?: number) => Promise<Trial>;

/** What each track of `catalogue` has on the player, or would have as a plan counts it. */
export function sizesOf(
  { facts, comparison }: Compared,
  { albums }: LibraryCatalogue,
): Uint32Array {
  const { rules, space, model, state } = facts;
  const bitrate = state?.settings.bitrate;
  const libraries = libraryIdsOf(comparison);
  const indexBytes = Math.ceil(new SpaceBudget(facts).bytesOf(sampleCost) / sampleCost.tracks);
  // An album's first track pays for its folder and its artist's.
  const folderBytes = model.capabilities.layout === 'directories' ? 2 * space.clusterBytes : 0;
  const sizes = albums.flatMap(({ tracks }) =>
    tracks.map((source, at) => {
      const copy = comparison.matches.get(source.id)?.track;
      const shrinks =
        copy && isOnlyFrom(copy, libraries) && exceeds(copy.origin?.bitrate ?? 0, bitrate);
      if (copy && !shrinks) return copy.bytes;
      const { bytes } = transferOf(source, rules, bitrate);
      return Math.min(
        2 ** 32 - 1,
        bytesOnDisk(bytes, space) + indexBytes + (at === 0 ? folderBytes : 0),
      );
    }),
  );
  return Uint32Array.from(sizes);
}

/** Gives nothing if the choice is edited meanwhile. */
export async function costOf(open: OpenChoice): Promise<ChoiceCost | undefined> {
  const { choice } = open;
  const attempt: Try = async (edits, bitrate) => {
    // Lets the next click through between two plans.
    await setImmediate();
    if (open.choice !== choice) throw new CradleError('cancelled', 'The choice has changed.');
    return trialOf(open, edits, bitrate);
  };
  try {
    const now = await attempt([]);
    return { ...now, ways: now.overBytes > 0 ? await waysOut(open, now, attempt) : [] };
  } catch (error) {
    if (toFault(error).code === 'cancelled') return undefined;
    throw error;
  }
}

function trialOf(open: OpenChoice, edits: ChoiceEdit[], bitrate?: number): Trial {
  const { compared } = open;
  const { facts, comparison, finder } = compared;
  const edited = open.editedBy(edits);
  const choice = finder === open.finder ? edited : finder.findChoice(keptOf(edited));
  const request = { kind: 'sync' as const, library: '', kept: true, delete: false, bitrate };
  const musicBytes = bytesOf(facts.contents.tracks);
  const freeBytes = Math.max(0, Math.min(facts.space.freeBytes, new SpaceBudget(facts).left));
  const idle = {
    tickedBytes: 0,
    fillBytes: 0,
    stayingBytes: musicBytes,
    freeBytes,
    overBytes: 0,
    filled: new Uint32Array(),
  };
  try {
    const { wanted, draft } = draftSync(compared, choice, request);
    const { writes = [], removals = [] } = draft.effects ?? {};
    const { overBytes = 0, filled: filledIds = [] } = draft.preview ?? {};
    const isFilled = new Set(filledIds);
    const ticked = wanted.albums.flatMap(({ tracks, isFill }) => (isFill ? [] : tracks));
    const filled = wanted.albums.flatMap(({ album, tracks, isFill }) =>
      isFill && isFilled.has(album.id) ? tracks : [],
    );

    // Each track on the player, and each new one, is counted once, in the first share that has it.
    const bytes = new Map(facts.contents.tracks.map((track) => [track.id, track.bytes]));
    for (const { track } of removals) bytes.delete(track.id);
    const ids = new Map<string, string>();
    for (const write of writes) {
      bytes.set(write.track.id, write.track.bytes);
      if (write.action !== 'rewrite') ids.set(write.source.id, write.track.id);
    }
    const take = (sources: { id: string }[]): number =>
      sources.reduce((sum, { id }) => {
        const copy = ids.get(id) ?? comparison.matches.get(id)?.track.id ?? '';
        const own = bytes.get(copy) ?? 0;
        bytes.delete(copy);
        return sum + own;
      }, 0);
    const [tickedBytes, fillBytes] = [take(ticked), take(filled)];
    const stayingBytes = [...bytes.values()].reduce((sum, own) => sum + own, 0);
    const trial = { ...idle, stayingBytes, overBytes };
    const fault = faultOf(() => planOf(facts, request, draft));
    // What is too large is drawn whole, as far beyond the bar's end as it is over.
    if (overBytes > 0)
      return { ...trial, fault, tickedBytes: freeBytes + musicBytes - stayingBytes + overBytes };
    return {
      ...trial,
      fault,
      tickedBytes,
      fillBytes,
      filled: Uint32Array.from(filled.flatMap(({ id }) => open.placeOf(id) ?? [])),
    };
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    return { ...idle, fault: toFault(error) };
  }
}

function faultOf(work: () => unknown): Trial['fault'] {
  try {
    work();
    return undefined;
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    return toFault(error);
  }
}

function fits({ overBytes, fault }: Trial): boolean {
  return overBytes === 0 && !fault;
}

async function waysOut(open: OpenChoice, now: Trial, attempt: Try): Promise<WayOut[]> {
  const ways = [
    await byRemoving(open, now, attempt),
    await byConverting(open, attempt),
    await byUnticking(open, now, attempt),
  ].filter((way) => way !== undefined);
  if (!open.choice.everything && ways.length > 0) return ways;
  const options = { everything: false, fill: 'rated' as const };
  const edits: ChoiceEdit[] = [{ kind: 'untick-all' }, { kind: 'set', options }];
  const trial = await attempt(edits);
  if (!fits(trial) || trial.fillBytes === 0) return ways;
  const figure = `takes ${formatBytes(trial.fillBytes)}`;
  return [...ways, { label: 'Fill it with the best rated instead', figure, edits }];
}

async function byRemoving(
  { choice }: OpenChoice,
  now: Trial,
  attempt: Try,
): Promise<WayOut | undefined> {
  if (choice.delete || now.stayingBytes === 0) return undefined;
  const edits: ChoiceEdit[] = [{ kind: 'set', options: { delete: true } }];
  const trial = await attempt(edits);
  const figure = `frees ${formatBytes(Math.max(0, now.stayingBytes - trial.stayingBytes))}`;
  return fits(trial) ? { label: 'Remove what is not ticked', figure, edits } : undefined;
}

/** The highest bit rate below the player's own at which it all fits. */
async function byConverting({ compared }: OpenChoice, attempt: Try): Promise<WayOut | undefined> {
  let rates = bitrates.filter(
    (rate) => rate < (compared.facts.state?.settings.bitrate ?? Infinity),
  );
  let best: WayOut | undefined;
  // The lowest goes first, since for a whole library it usually shows that none will do.
  for (let at = 0; rates.length > 0; at = rates.length >> 1) {
    const bitrate = rates[at];
    const trial = await attempt([], bitrate);
    const figure = `takes ${formatBytes(trial.tickedBytes)}`;
    if (fits(trial)) best = { label: `Convert to ${bitrate} kbit/s`, figure, edits: [], bitrate };
    rates = fits(trial) ? rates.slice(at + 1) : rates.slice(0, at);
  }
  return best;
}

/** The one tick that frees just enough, or else the largest ones until enough is free. */
async function byUnticking(
  open: OpenChoice,
  now: Trial,
  attempt: Try,
): Promise<WayOut | undefined> {
  if (open.choice.everything) return undefined;
  const largestFirst = gainsOf(open).sort((a, b) => b.bytes - a.bytes);
  const dropped: Found[] = [];
  for (let guess = 0, { overBytes } = now; guess < maxGuesses; guess++) {
    while (overBytes > 0) {
      const justEnough = largestFirst.findLastIndex(({ bytes }) => bytes >= overBytes);
      const [next] = largestFirst.splice(Math.max(0, justEnough), 1);
      if (!next) return undefined;
      dropped.push(next.found);
      overBytes -= next.bytes;
    }
    const ticks = dropped.map(({ tick: { kind, value } }) => ({ kind, value }));
    const edits: ChoiceEdit[] = [{ kind: 'forget', ticks }];
    const trial = await attempt(edits);
    if (fits(trial)) {
      const more = dropped.length > 1 ? ` and ${countOf(dropped.length - 1, 'other')}` : '';
      const freed = now.tickedBytes + now.stayingBytes - trial.tickedBytes - trial.stayingBytes;
      return {
        label: `Untick “${dropped[0]?.name}”${more}`,
        figure: `frees ${formatBytes(Math.max(now.overBytes, freed))}`,
        edits,
      };
    }
    ({ overBytes } = trial);
  }
  return undefined;
}

/** What each tick alone brings, and a sync could do without. It only guides the guess. */
function gainsOf(open: OpenChoice): { found: Found; bytes: number }[] {
  const {
    choice,
    compared: { comparison },
  } = open;
  const libraries = libraryIdsOf(comparison);
  const counts = new Map<string, number>();
  for (const { id } of choice.ticks.flatMap(allTracksOf)) counts.set(id, (counts.get(id) ?? 0) + 1);
  const isFreed = ({ id }: { id: string }): boolean => {
    const copy = comparison.matches.get(id)?.track;
    return counts.get(id) === 1 && (!copy || (choice.delete && isOnlyFrom(copy, libraries)));
  };
  return choice.ticks
    .map((found) => ({ found, bytes: open.sizeOf(allTracksOf(found).filter(isFreed)) }))
    .filter(({ bytes }) => bytes > 0);
}
