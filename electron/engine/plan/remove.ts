// The jobs in which the user takes tracks off the player.

import { isWrittenByCradle } from '../../../shared/claims.ts';
import { requireList } from '../../../shared/list-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { countOf } from '../../../shared/units.ts';
import type { PlayerFacts } from '../players/facts.ts';
import { findFiles } from '../players/find-tracks.ts';
import type { Draft, Effects, Removal } from '../types/job.ts';
import { withChanged } from './add.ts';
import { withOrigin } from './origins.ts';
import { withoutBinRoom } from './removals.ts';
import { ratedByUser } from './stars.ts';

/**
 * `haveSource` are the ids of the tracks whose audio seems to be on the computer too. `report` has
 * their stars and plays that the library lacks.
 */
export function planRemove(
  facts: PlayerFacts,
  request: RequestOf<'remove'>,
  haveSource: Set<string>,
  report?: Effects['report'],
): Draft {
  const { contents, model, state } = facts;
  const { tracks, skipped } = findFiles(contents, request.tracks);
  // An interrupted run of this job may have removed some already.
  const underWay = new Set(state?.journal?.leaving.map(({ id }) => id));
  const list = request.list && requireList(listsOf(contents, model.capabilities), request.list);
  const removals = tracks.map((track): Removal => ({
    track,
    reason: 'You deleted it.',
    onlyCopy: !haveSource.has(track.id),
    byUser: true,
  }));
  const lost = withoutBinRoom(removals, facts);
  return {
    effects: {
      removals: removals.map((removal) =>
        lost.has(removal) ? { ...removal, skipsBin: true } : removal,
      ),
      removedLists: list ? [list.id] : [],
      report,
    },
    preview: {
      skipped: skipped.filter(({ path = '' }) => !underWay.has(path)),
      notices:
        lost.size > 0
          ? [
              `The bin has no room on this computer, so this deletes ${countOf(lost.size, 'track')} for good.`,
            ]
          : [],
    },
  };
}

/** `groups` are the tracks that are there several times, each with the copy to keep first. */
export function planMerge(
  facts: PlayerFacts,
  groups: Track[][],
  request: RequestOf<'merge-duplicates'>,
  haveSource: Set<string>,
): Draft {
  const named = request.tracks && new Set(request.tracks);
  const keptIds = new Map<string, string>();
  const removals: Removal[] = [];
  const merged: Track[] = [];
  for (const group of groups.filter((copies) => !named || copies.some(({ id }) => named.has(id)))) {
    const [kept, ...extras] = group;
    if (!kept) continue;
    const stars = Math.max(...group.map(({ rating }) => rating));
    const rated = stars === kept.rating ? kept : ratedByUser(kept, stars, facts.now);
    const plays = extras.reduce((sum, { playCount = 0 }) => sum + playCount, 0);
    const played = plays > 0 ? { ...rated, playCount: (kept.playCount ?? 0) + plays } : rated;
    // What the user put there by hand is still no sync's to remove, unless they have adopted it.
    const isByHand =
      isWrittenByCradle(kept) && extras.some(({ origin }) => !origin || origin.byHand);
    merged.push(isByHand ? withOrigin(played, { byHand: true }) : played);
    for (const extra of extras) {
      keptIds.set(extra.id, kept.id);
      removals.push({
        track: extra,
        reason: `It was an extra copy of ${kept.path}.`,
        onlyCopy: !haveSource.has(extra.id),
      });
    }
  }
  const lists = listsOf(facts.contents, facts.model.capabilities).map((list) => {
    if (list.isSmart || !list.tracks.some((id) => keptIds.has(id))) return list;
    // A folder that lists both copies would play the track twice.
    const listed = new Set(facts.model.capabilities.lists === 'folders' ? list.tracks : []);
    const tracks = list.tracks.flatMap((id) => {
      const kept = keptIds.get(id);
      return !kept ? id : listed.has(kept) ? [] : kept;
    });
    return { ...list, tracks };
  });
  return {
    effects: { removals },
    state: { tracks: withChanged(facts.contents.tracks, merged), lists },
  };
}
