import { CradleError } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { openLocation } from '../audio/location.ts';
import { openListening } from '../players/listen.ts';
import type { ByteSource } from '../storage/volume.ts';
import { shownLibrary } from './library.ts';
import type { TrackInAlbum } from './shown-library.ts';

/** A track that the page shows: on a player, whose `card` may hold it, or by its id in the library. */
export type ShownTrack = { player: string; card?: string; track: Track } | { id: string };

const openers = new Map<string, ReturnType<typeof openListening>>();

/** Called whenever the player may have changed. */
export function forgetTracks(path: string): void {
  openers.delete(path);
}

export function libraryTrack(id: string): TrackInAlbum {
  const found = shownLibrary()?.withId(id);
  if (!found) throw new CradleError('not-found', 'The library has no such track.', { path: id });
  return found;
}

/** The whole audio file that holds the track. */
export async function openAudioOf(shown: ShownTrack): Promise<ByteSource> {
  if ('id' in shown) return openLocation(libraryTrack(shown.id).track.location);
  const opening = openers.get(shown.player) ?? openListening(shown.player);
  openers.set(shown.player, opening);
  const open = await opening.catch((error: unknown) => {
    forgetTracks(shown.player);
    throw error;
  });
  return open(shown.track.id);
}
