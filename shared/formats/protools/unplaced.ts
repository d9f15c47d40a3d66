import type { Session, Track } from './session.ts';

export interface ShownTrack extends Track {
  /** It only stands in for a track that is lost. */
  isUnplaced?: true;
}

const shown = new WeakMap<Session['tracks'], ShownTrack[]>();

/**
 * The tracks, then a stand-in for each unplaced playlist, so that it can be seen, heard and
 * exported. It may have been a take that was not in use, so it starts muted.
 */
export function shownTracks({ tracks, unplaced }: Session): ShownTrack[] {
  if (!unplaced) return tracks;
  const standIns = (): ShownTrack[] =>
    unplaced.map(({ name, clips, fades }) => ({
      name: `Unplaced: ${name}`,
      kind: clips.some(({ notes }) => notes) ? 'midi' : 'audio',
      channels: clips.reduce((most, { channel }) => Math.max(most, channel), 1),
      comment: '',
      clips,
      fades,
      alternates: [],
      inserts: [],
      muted: true,
      isUnplaced: true,
    }));
  // The timeline knows a track by its identity, so the same ones are given each time.
  if (!shown.has(tracks)) shown.set(tracks, [...tracks, ...standIns()]);
  return shown.get(tracks) ?? tracks;
}
