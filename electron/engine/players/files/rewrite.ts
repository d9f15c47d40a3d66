import { CradleError } from '../../../../shared/errors.ts';
import type { Track } from '../../../../shared/model.ts';
import { tagFields } from '../../../../shared/tags.ts';
import { streamEdited, type Piece } from '../../audio/tags/pieces.ts';
import { isAboutContent } from '../../audio/tags/write.ts';
import type { ByteSource, Chunks, Volume } from '../../storage/volume.ts';
import { retagged } from './retag.ts';

/**
 * The file of `from` with the tags of `to`. Only fields that differ are written: the others may
 * have come, shortened, from the player's index.
 */
export function rewriteTrack(volume: Volume, from: Track, to: Track): Chunks {
  return streamEdited(
    () => volume.open(from.path),
    (source) => rewritten(source, from, to),
  );
}

async function rewritten(source: ByteSource, from: Track, to: Track): Promise<Piece[]> {
  const changed = tagFields.filter((field) => from[field] !== to[field]);
  // Players keep stars apart from the file, so a move must not fail over them.
  if (changed.every((field) => field === 'rating')) return [source];
  try {
    return await retagged(source, Object.fromEntries(changed.map((field) => [field, to[field]])));
  } catch (error) {
    if (!isAboutContent(error)) throw error;
    const message = `Its tags cannot be edited, so it stays as it is. ${error.message}`;
    throw new CradleError('unsupported', message, { path: from.path });
  }
}
