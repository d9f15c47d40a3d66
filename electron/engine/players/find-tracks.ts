import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import type { PlayerContents, Track } from '../../../shared/model.ts';

export function noSuchTrack(id: string): CradleError {
  return new CradleError('not-found', 'The player has no track with this id.', { path: id });
}

/** Like `findTracks`, for a job that reads or deletes their files. */
export function findFiles(
  contents: PlayerContents,
  ids: string[],
): { tracks: Track[]; skipped: Fault[] } {
  const { tracks, skipped } = findTracks(contents, ids);
  const away = tracks
    .filter(({ isAway }) => isAway)
    .map(({ title }): Fault => ({
      code: 'not-found',
      path: title,
      message: 'It is on the card, which is out.',
      remedy: 'Put the card in and try again.',
    }));
  return { tracks: tracks.filter(({ isAway }) => !isAway), skipped: [...skipped, ...away] };
}

/** The tracks that `ids` name, once each, and a fault for each id that names none. */
export function findTracks(
  contents: PlayerContents,
  ids: string[],
): { tracks: Track[]; skipped: Fault[] } {
  const byId = new Map(contents.tracks.map((track) => [track.id, track]));
  const unique = [...new Set(ids)];
  return {
    tracks: unique.flatMap((id) => byId.get(id) ?? []),
    skipped: unique.filter((id) => !byId.has(id)).map((id) => toFault(noSuchTrack(id))),
  };
}
