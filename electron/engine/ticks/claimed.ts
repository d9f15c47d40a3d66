// Ticks for the tracks that a library has on a player without having chosen them.

import { isOnlyFrom } from '../../../shared/claims.ts';
import type { Track } from '../../../shared/model.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Draft } from '../types/job.ts';
import { libraryIdsOf, type LibraryComparison } from '../types/match.ts';
import { choicesWith, currentChoice, ownerOf, type CurrentChoice } from './current.ts';
import { withTicked } from './edit.ts';
import { keptOf, TickFinder, type FoundChoice } from './find.ts';
import { noChoice, type SyncedChoice } from './kept.ts';

/**
 * Where nothing has been chosen yet, what the library has on the player counts as ticked. Otherwise
 * the first sync with one new album would remove all the rest.
 */
export function keptChoiceOf({
  comparison,
  current,
  finder,
}: {
  comparison: LibraryComparison;
  current: CurrentChoice;
  finder: TickFinder;
}): FoundChoice {
  if (current.choice) return finder.findChoice(current.choice);
  return withTicked(
    finder.findChoice(noChoice),
    filesClaimedIn(comparison.tracks, comparison, finder),
    finder,
  );
}

/** Adds to the draft of an adoption that its tracks are ticked, so that the next sync keeps them. */
export async function withAdoptedTicked(
  facts: PlayerFacts,
  comparison: LibraryComparison,
  draft: Draft,
): Promise<Draft> {
  const finder = new TickFinder(comparison.catalogue);
  const current = await currentChoice(ownerOf(facts, comparison, finder.index), facts.state);
  const before = new Set(filesClaimedIn(comparison.tracks, comparison, finder));
  const adopted = filesClaimedIn(draft.state?.tracks ?? [], comparison, finder).filter(
    (file) => !before.has(file),
  );
  if (adopted.length === 0) return draft;
  const next: SyncedChoice = {
    libraries: libraryIdsOf(comparison),
    revision: (current.synced?.revision ?? 0) + 1,
    choice: keptOf(withTicked(keptChoiceOf({ comparison, current, finder }), adopted, finder)),
    edit: current.edit,
    drawn: current.synced?.drawn,
  };
  const remember = { ...draft.state?.remember, choices: choicesWith(next, facts.state, true) };
  return { ...draft, state: { ...draft.state, remember } };
}

/** The files of those of `tracks` that a sync of this library could remove. */
function filesClaimedIn(
  tracks: Track[],
  comparison: LibraryComparison,
  { index }: TickFinder,
): CatalogueTrack[] {
  const libraries = libraryIdsOf(comparison);
  const claimed = new Set(
    tracks.filter((track) => isOnlyFrom(track, libraries)).map(({ id }) => id),
  );
  return index.tracks.filter(({ id }) => claimed.has(comparison.matches.get(id)?.track.id ?? ''));
}
