import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import type { Track } from '../../../../shared/model.ts';
import type { Tags } from '../../../../shared/tags.ts';
import type { Audio } from '../player.ts';

/** The bytes of `track`'s file on a player that keeps ordinary files. */
export async function* encodeTrack(
  track: Track,
  audio: Audio,
  firmware: { showsArt: boolean },
): AsyncGenerator<Uint8Array> {
  void firmware;
  if (audio.format.container === 'mpeg') yield encodeId3v2(track);
  if (audio.infoFrame) yield audio.infoFrame;
  yield* audio.chunks;
}

/** The tag in front of an MP3 copy is never longer than this. */
export function mp3TagBytes(tags: Tags): number {
  return encodeId3v2({ ...tags, rating: 1 }).length;
}
