import { CradleError } from '../../../shared/errors.ts';
import { openVolume } from '../storage/disk.ts';
import type { ByteSource } from '../storage/volume.ts';
import { openPlayer } from './open.ts';
import type { Player } from './player.ts';

/** Opens a player's track, by its id, as ordinary audio. */
export type TrackOpener = (id: string) => Promise<ByteSource>;

export async function openListening(path: string): Promise<TrackOpener> {
  return trackOpenerOf((await openPlayer(await openVolume(path))).player);
}

export function trackOpenerOf(player: Player): TrackOpener {
  const tracks = new Map(player.contents.tracks.map((track) => [track.id, track]));
  return async (id) => {
    const track = tracks.get(id);
    if (!track) throw new CradleError('not-found', 'The player has no such track.', { path: id });
    return player.openAudio(track);
  };
}
