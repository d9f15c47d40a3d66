import { isWrittenByCradle } from '../../../../shared/claims.ts';
import { CradleError } from '../../../../shared/errors.ts';
import type { Track } from '../../../../shared/model.ts';
import { pickTags, tagFields } from '../../../../shared/tags.ts';
import { streamEdited, type Piece } from '../../audio/tags/pieces.ts';
import { isAboutContent } from '../../audio/tags/write.ts';
import type { ByteSource, Chunks, Volume } from '../../storage/volume.ts';
import type { Firmware } from './firmware.ts';
import { retagged } from './retag.ts';

/**
 * The file of `from` with the tags of `to`. Only fields that differ are written: the others may
 * have come, shortened, from the player's index.
 */
export function rewriteTrack(
  volume: Volume,
  from: Track,
  to: Track,
  firmware: Pick<Firmware, 'needsUnicode' | 'flaws'> = {},
): Chunks {
  return streamEdited(
    () => volume.open(from.path),
    (source) => rewritten(source, from, to, firmware),
  );
}

async function rewritten(
  source: ByteSource,
  from: Track,
  to: Track,
  { needsUnicode, flaws }: Pick<Firmware, 'needsUnicode' | 'flaws'>,
): Promise<Piece[]> {
  const changed = tagFields.filter((field) => from[field] !== to[field]);
  const changes = Object.fromEntries(changed.map((field) => [field, to[field]]));
  try {
    if (isWrittenByCradle(from) && flaws?.mayBeIn(from) && (await flaws.inTags(source))) {
      return await retagged(source, { ...pickTags(to), ...changes }, 'all');
    }
    // Players keep stars apart from the file, so a move must not fail over them.
    if (changed.every((field) => field === 'rating')) return [source];
    return await retagged(source, changes, needsUnicode ? 'new' : undefined);
  } catch (error) {
    if (!isAboutContent(error)) throw error;
    const message = `Its tags cannot be edited, so it stays as it is. ${error.message}`;
    throw new CradleError('unsupported', message, { path: from.path });
  }
}
