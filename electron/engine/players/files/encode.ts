import type { Container } from '../../../../shared/audio-format.ts';
import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { sniff } from '../../audio/sniff.ts';
import { streamEdited, type Piece } from '../../audio/tags/pieces.ts';
import { orUntouched, withTags } from '../../audio/tags/write.ts';
import type { ByteSource } from '../../storage/volume.ts';
import type { Audio } from '../player.ts';
import type { Firmware } from './firmware.ts';

/**
 * What a copy's old tags and covers may take before the largest go. With what Cradle adds, that
 * stays within the 128 KB that a plan allows for them.
 */
const keptBytes = { withCover: 64 << 10, without: 16 << 10 };
/** Rockbox finds covers only in these, and refuses an Ogg file with a large one. */
const holdsCovers: Container[] = ['flac', 'mp4', 'asf', 'ape', 'wavpack', 'musepack7', 'musepack8'];

/** The bytes of a track's file on a player that keeps ordinary files. */
export async function* encodeTrack(
  tags: Tags,
  audio: Audio,
  { showsArt, needsUnicode }: Pick<Firmware, 'showsArt' | 'needsUnicode'>,
): AsyncGenerator<Uint8Array> {
  const { container } = audio.format;
  if (container === 'mpeg') {
    yield encodeId3v2(tags, { unicode: needsUnicode });
    if (audio.infoFrame) yield audio.infoFrame;
    return yield* audio.chunks;
  }
  const maxBytes = keptBytes[showsArt && holdsCovers.includes(container) ? 'withCover' : 'without'];
  const unicode = needsUnicode ? 'all' : undefined;
  const edit = async (source: ByteSource): Promise<Piece[]> =>
    withTags(source, await sniff(source), { tags, maxBytes, unicode }).catch(orUntouched(source));
  yield* streamEdited(() => audio.open(), edit);
}
