// A comparison from the player's side: which of its tracks the library has. Pure.

import { mayBeRewritten } from '../../../shared/claims.ts';
import type { Meeting } from '../../../shared/meeting.ts';
import type { Track } from '../../../shared/model.ts';
import type { Comparison, Verdict } from '../types/match.ts';
import { copiesOnPlayer } from './decide.ts';

export function meetingOf({ tracks, matches, extraCopies }: Comparison): Meeting {
  const verdicts = new Map<Track, Verdict>(extraCopies);
  for (const { track, verdict } of matches.values()) verdicts.set(track, verdict);
  const groupOf = (track: Track): 'inLibrary' | 'similar' | 'onlyHere' => {
    const verdict = verdicts.get(track);
    if (!verdict) return 'onlyHere';
    return verdict === 'similar' || verdict === 'replaced' ? 'similar' : 'inLibrary';
  };
  const idsOf = (some: Track[]): string[] => some.map(({ id }) => id);
  const idsIn = (group: string): string[] =>
    idsOf(tracks.filter((track) => groupOf(track) === group));
  return {
    inLibrary: idsIn('inLibrary'),
    similar: idsIn('similar'),
    onlyHere: idsIn('onlyHere'),
    duplicates: copiesOnPlayer(tracks).map(idsOf),
    foreign: idsOf(
      tracks.filter(
        (track) => verdicts.has(track) && !extraCopies.has(track) && !mayBeRewritten(track),
      ),
    ),
    marks: [...matches].map(([id, { track }]) => [id, track.id]),
  };
}
