// On a full player a track is deleted before its replacement is written. In case the job ends between
// the two, the state says where in the lists that track stood, and a later job puts the new one there.

import * as v from 'valibot';
import { groupBy } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';

export const vacancySchema = v.object({
  /** The identity of the audio that is to take the track's place. */
  identity: v.string(),
  /** Its file, in case that changes once more. */
  source: v.string(),
  part: v.optional(v.number()),
  places: v.array(v.object({ list: v.string(), at: v.number() })),
});
export type Vacancy = v.InferOutput<typeof vacancySchema>;

/** Undefined if the track with the id `old` is in no list. */
export function vacancyOf(old: string, { origin }: Track, lists: TrackList[]): Vacancy | undefined {
  const places = lists.flatMap(({ id: list, tracks, isSmart }) =>
    tracks.flatMap((id, at) => (id === old && !isSmart ? { list, at } : [])),
  );
  if (!origin || places.length === 0) return undefined;
  return { identity: origin.identity ?? '', source: origin.source, part: origin.part, places };
}

export function successorIn(
  tracks: Track[],
  { identity, source, part }: Vacancy,
): Track | undefined {
  return (
    tracks.find(({ origin }) => origin?.source === source && origin.part === part) ??
    tracks.findLast(({ origin }) => origin?.identity === identity)
  );
}

/** `lists`, with each of `tracks` that a vacancy waits for in its places. */
export function withVacanciesFilled(
  lists: TrackList[],
  tracks: Track[],
  vacancies: Vacancy[] = [],
): TrackList[] {
  const places = vacancies.flatMap((vacancy) => {
    const id = successorIn(tracks, vacancy)?.id;
    return id === undefined ? [] : vacancy.places.map((place) => ({ ...place, id }));
  });
  if (places.length === 0) return lists;
  const byList = groupBy(places, ({ list }) => list);
  return lists.map((list) => {
    const lacking = (byList.get(list.id) ?? []).filter(({ id }) => !list.tracks.includes(id));
    const members = [...list.tracks];
    for (const { at, id } of lacking.sort((a, b) => a.at - b.at)) members.splice(at, 0, id);
    return lacking.length > 0 ? { ...list, tracks: members } : list;
  });
}
