// A comparison from the player's side: which of its tracks the library has. Pure.

import { mayBeRewritten } from '../../../shared/claims.ts';
import type { Meeting } from '../../../shared/meeting.ts';
import type { Track } from '../../../shared/model.ts';
import { filesByTrack, hasSameAudio, isAdoptable, type Comparison } from '../types/match.ts';
import { copiesOnPlayer } from './repeats.ts';

export function meetingOf(comparison: Comparison): Meeting {
  const { tracks, matches } = comparison;
  const adoptable = new Set([...matches.values()].filter(isAdoptable).map(({ track }) => track));
  const files = filesByTrack(comparison);
  const groupOf = (track: Track): 'inLibrary' | 'similar' | 'onlyHere' => {
    const file = files.get(track);
    if (!file) return 'onlyHere';
    return hasSameAudio(file.verdict) ? 'inLibrary' : 'similar';
  };
  const idsOf = (some: Track[]): string[] => some.map(({ id }) => id);
  const idsIn = (group: string): string[] =>
    idsOf(tracks.filter((track) => groupOf(track) === group));
  return {
    inLibrary: idsIn('inLibrary'),
    similar: idsIn('similar'),
    onlyHere: idsIn('onlyHere'),
    duplicates: copiesOnPlayer(tracks).map(idsOf),
    foreign: idsOf(tracks.filter((track) => adoptable.has(track) && !mayBeRewritten(track))),
    marks: [...matches].map(([id, { track }]) => [id, track.id]),
  };
}
