import { bytesOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import type { VolumeView } from '../../../shared/pair.ts';
import type { Share } from '../CapacityBar.tsx';

/**
 * Divides a paired player's music between its volumes. What is there stays where it is, and what
 * is added fills the memory before the card. It is a picture: the plan goes by whole albums.
 */
export function sharesByVolume(volumes: VolumeView[], tracks: Track[], music: Share[]): Share[][] {
  const held = volumes.map(({ name }) => bytesOf(tracks.filter(({ volume }) => volume === name)));
  const heldBytes = bytesOf(tracks);
  const musicBytes = music.reduce((sum, { bytes }) => sum + bytes, 0);
  const stayingPart = heldBytes > musicBytes ? musicBytes / heldBytes : 1;
  const last = volumes.findLastIndex(({ path }) => path !== undefined);
  let unplaced = Math.max(0, musicBytes - heldBytes);
  const added = volumes.map(({ freeBytes }, at) => {
    const bytes = at === last ? unplaced : Math.min(unplaced, freeBytes);
    unplaced -= bytes;
    return bytes;
  });
  const addedBytes = Math.max(0, musicBytes - heldBytes);
  return volumes.map((_, at) => {
    const [old = 0, more = 0] = [held[at], added[at]];
    // The first shares are taken to be the music that is there, and the last ones to be new.
    let oldLeft = heldBytes * stayingPart;
    return music.map((share) => {
      const oldBytes = Math.min(share.bytes, oldLeft);
      oldLeft -= oldBytes;
      const staying = oldBytes && (oldBytes * old) / heldBytes;
      const arriving = addedBytes && ((share.bytes - oldBytes) * more) / addedBytes;
      return { ...share, bytes: Math.round(staying + arriving) };
    });
  });
}
