// A draft's ticks as one list, and the way between a draft and the choice that a sync takes.

import { isWholeLibrary } from '../../shared/choice.ts';
import type { SyncChoice } from '../../shared/model.ts';
import type { SyncDraft } from '../../shared/sync-draft.ts';

const listFields = ['artists', 'albums', 'albumIds', 'genres', 'only'] as const;

export interface Tick {
  field: (typeof listFields)[number] | 'minRating';
  value: string;
}

export function keyOf({ field, value }: Tick): string {
  return `${field} ${value}`;
}

export function ticksOf(choice: SyncChoice): Tick[] {
  const ticks = listFields.flatMap((field) =>
    (choice[field] ?? []).map((value): Tick => ({ field, value })),
  );
  const { minRating } = choice;
  return minRating === undefined
    ? ticks
    : [...ticks, { field: 'minRating', value: `${minRating}` }];
}

/** `only` is always there, because a choice that names nothing at all is the whole library. */
export function withTicks(draft: SyncDraft, ticks: Tick[]): SyncDraft {
  const valuesOf = (field: Tick['field']): string[] | undefined => {
    const values = ticks.filter((tick) => tick.field === field).map(({ value }) => value);
    return values.length > 0 ? values : undefined;
  };
  const minRating = valuesOf('minRating')?.at(-1);
  return {
    library: draft.library,
    everything: draft.everything,
    artists: valuesOf('artists'),
    albums: valuesOf('albums'),
    albumIds: valuesOf('albumIds'),
    genres: valuesOf('genres'),
    only: valuesOf('only') ?? [],
    minRating: minRating === undefined ? undefined : Number(minRating),
    except: draft.except?.length ? draft.except : undefined,
    fill: draft.fill,
    delete: draft.delete,
  };
}

/** Where a sync page starts: at the player's last choice, or else with nothing ticked. */
export function draftOf(library: string, last: SyncChoice | undefined): SyncDraft {
  if (!last) return { library, everything: false, only: [], delete: true };
  return withTicks({ ...last, library, everything: isWholeLibrary(last) }, ticksOf(last));
}

export function choiceOf({ everything, ...choice }: SyncDraft): SyncChoice {
  const { library, except } = choice;
  return everything ? { library, except, delete: choice.delete } : choice;
}

export function isSameDraft(a: SyncDraft, b: SyncDraft): boolean {
  const textOf = (draft: SyncDraft): string => JSON.stringify(withTicks(draft, ticksOf(draft)));
  return textOf(a) === textOf(b);
}
