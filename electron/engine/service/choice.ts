// The engine's side of the sync page: one player's choice, held open against the shown library.

import { trackStates } from '../../../shared/choice-calls.ts';
import type {
  ChoiceCost,
  ChoiceEdit,
  ChoiceView,
  ShownTicks,
} from '../../../shared/choice-calls.ts';
import { keyOf } from '../../../shared/choice.ts';
import { CradleError } from '../../../shared/errors.ts';
import { binFreeBytes } from '../bin/bin.ts';
import { withheldEpisodes } from '../choose/episodes.ts';
import { takenBy } from '../choose/taken.ts';
import { factsOf } from '../players/facts.ts';
import { openPlayer } from '../players/open.ts';
import { openVolume } from '../storage/disk.ts';
import { compareForSync, type Compared } from '../sync.ts';
import type { Task } from '../task.ts';
import { keptChoiceOf } from '../ticks/claimed.ts';
import { saveEdit } from '../ticks/current.ts';
import { edited } from '../ticks/edit.ts';
import { allTracksOf, keptOf, TickFinder, type Found, type FoundChoice } from '../ticks/find.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { costOf, sizesOf } from './choice-cost.ts';
import { shownLibrary } from './library.ts';

/** "Ticked only" shows the rest. */
const maxListed = 100;

export class OpenChoice {
  choice: FoundChoice;
  /** Finds ticks among the tracks that the page shows. */
  readonly finder: TickFinder;
  /** What each of those takes on the player, in the page's order. */
  readonly sizes: Uint32Array;
  private readonly places: Map<string, number>;

  /** `revision` is that of the shown library whose catalogue this is. */
  static async of(
    path: string,
    catalogue: LibraryCatalogue,
    revision = 0,
    task: Task = {},
  ): Promise<OpenChoice> {
    const opened = await openPlayer(await openVolume(path), task);
    const facts = factsOf(opened, binFreeBytes());
    return new OpenChoice(
      await compareForSync(opened, facts, catalogue, task),
      catalogue,
      revision,
    );
  }

  private constructor(
    readonly compared: Compared,
    readonly catalogue: LibraryCatalogue,
    private readonly revision: number,
  ) {
    // A player that keeps cue albums whole is compared with other tracks than the page shows.
    const { index } = compared.finder;
    const shown = catalogue.albums.flatMap(({ tracks }) => tracks);
    const isAlike =
      shown.length === index.tracks.length &&
      shown.every(({ id }, at) => id === index.tracks[at]?.id);
    this.finder = isAlike ? compared.finder : new TickFinder(catalogue);
    this.places = new Map(shown.map(({ id }, at) => [id, at]));
    this.sizes = sizesOf(compared, catalogue);
    this.choice = keptChoiceOf({ ...compared, finder: this.finder });
  }

  async edit(edits: ChoiceEdit[]): Promise<void> {
    const before = this.choice;
    const next = (this.choice = this.editedBy(edits));
    try {
      await saveEdit(this.compared.owner, keptOf(next), this.compared.facts.state);
    } catch (error) {
      // A sync would not see it, so the page must not show it.
      if (this.choice === next) this.choice = before;
      throw error;
    }
  }

  editedBy(edits: ChoiceEdit[]): FoundChoice {
    return edits.reduce((choice, edit) => edited(choice, edit, this.finder), this.choice);
  }

  /** Gives nothing if the choice is edited meanwhile. */
  cost(): Promise<ChoiceCost | undefined> {
    return costOf(this);
  }

  placeOf(id: string): number | undefined {
    return this.places.get(id);
  }

  sizeOf(tracks: { id: string }[]): number {
    return tracks.reduce((sum, { id }) => sum + (this.sizes[this.places.get(id) ?? -1] ?? 0), 0);
  }

  view(): ChoiceView {
    const { ticks, except, ...options } = this.choice;
    const { comparison, listening, current, faults } = this.compared;
    const { isTicked, isLeftOut, playlists } = takenBy(this.finder.catalogue, this.choice);
    const withheld = withheldEpisodes(listening.shows, this.choice, isLeftOut, (id) =>
      comparison.matches.has(id),
    );
    const isBrought = ({ id }: { id: string }): boolean => isTicked(id) && !withheld.has(id);
    const { tracks } = this.finder.index;
    const { ticked, leftOut, unticked } = trackStates;
    const shown = (all: Found[], counts: (track: { id: string }) => boolean): ShownTicks => {
      const live = all.filter(({ missing }) => !missing);
      const latest = live.slice(-maxListed).map((found) => {
        const { tick, name } = found;
        const own = allTracksOf(found);
        const counted = own.filter(counts);
        const first = own[0] && this.placeOf(own[0].id);
        return {
          kind: tick.kind,
          value: tick.value,
          name,
          tracks: counted.length,
          bytes: this.sizeOf(counted),
          first,
        };
      });
      return { latest, count: live.length };
    };
    return {
      ...options,
      revision: this.revision,
      ticks: shown(ticks, isBrought),
      leftOut: shown(except, ({ id }) => !isTicked(id)),
      missing: options.everything
        ? []
        : ticks.flatMap(({ name, missing }) => (missing ? name : [])),
      states: Uint8Array.from(tracks, ({ id }) =>
        isTicked(id) ? ticked : isLeftOut(id) ? leftOut : unticked,
      ),
      tickedLists: [
        ...playlists.map(({ id }) => keyOf({ kind: 'playlist', value: id })),
        ...ticks.flatMap(({ tick }) => (tick.kind === 'rating' ? keyOf(tick) : [])),
      ],
      tracks: tracks.filter(isBrought).length,
      hasFill: Boolean(current.synced?.drawn?.albums.length),
      faults: [...current.faults, ...faults],
    };
  }
}

/** By the player's path. */
const opened = new Map<string, Promise<OpenChoice>>();

export function shownCatalogue(): LibraryCatalogue {
  const catalogue = shownLibrary()?.catalogue;
  if (!catalogue) throw new CradleError('not-found', 'The library has not been read yet.');
  return catalogue;
}

/** Reads the player again if asked to, and whenever the library has changed. */
export async function choiceOf(path: string, readsPlayer = false): Promise<OpenChoice> {
  const known = readsPlayer ? undefined : await opened.get(path)?.catch(() => undefined);
  const catalogue = shownCatalogue();
  if (known?.catalogue === catalogue) return known;
  const fresh = OpenChoice.of(path, catalogue, shownLibrary()?.revision);
  opened.set(path, fresh);
  return fresh;
}

export const choiceService = {
  async openChoice(path: string): Promise<{ choice: ChoiceView; sizes: Uint32Array }> {
    const open = await choiceOf(path, true);
    return { choice: open.view(), sizes: open.sizes };
  },
  async editChoice({ path, edits }: { path: string; edits: ChoiceEdit[] }): Promise<ChoiceView> {
    const open = await choiceOf(path);
    await open.edit(edits);
    return open.view();
  },
  costChoice: async (path: string) => (await opened.get(path))?.cost(),
  closeChoice: () => opened.clear(),
};
