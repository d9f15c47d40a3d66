import { CradleError } from '../../../../shared/errors.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName, folderOf, stemOf } from '../../../../shared/names.ts';
import { noTags, type Tags } from '../../../../shared/tags.ts';
import { withSource } from '../../storage/byte-source.ts';
import { withBrokenCopy } from '../../storage/stored-tracks.ts';
import type { Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';

/** What the player's own index says of its files. */
export interface TagIndex {
  tagsOf(path: string): Partial<Tags> | undefined;
  /** Whether tags that Cradle once took from the index may be wrong, so that the file has to say. */
  mayBeMisread?(tags: Tags): boolean;
}

/**
 * A file that Cradle's state does not know at this size, as a track. Its id is empty if its path
 * is new. Undefined if it holds no audio.
 */
export async function readTrack(
  { volume, storedTracks }: OpenContext,
  { path, bytes }: Pick<Track, 'path' | 'bytes'>,
  index: TagIndex,
): Promise<Track | undefined> {
  const before = storedTracks.lastAt(path);
  // A file that Cradle knew at another size was changed by hand, so the index is out of date too.
  const indexed = before ? undefined : index.tagsOf(path);
  const tags = indexed ? { ...indexed, durationMs: 0 } : await readTags(volume, path);
  if (!tags) return undefined;
  const title = tags.title || stemOf(path);
  // Under the same title it is still that track: with a bigger tag, or cut short.
  const same = before?.title === title ? before : undefined;
  const origin = same && (bytes < same.bytes ? withBrokenCopy(same.origin) : same.origin);
  return {
    ...(origin && { origin }),
    ...noTags,
    ...tags,
    title,
    rating: before?.rating || tags.rating || 0,
    category: 'music',
    id: before?.id ?? '',
    path,
    bytes,
  };
}

async function readTags(
  volume: Volume,
  path: string,
): Promise<(Partial<Tags> & { durationMs: number }) | undefined> {
  const { describeAudio } = await import('../../audio/describe.ts');
  try {
    const { tags, durationMs } = await withSource(volume.open(path), (source) =>
      describeAudio(source, baseName(path)),
    );
    return { ...tags, durationMs };
  } catch (error) {
    // A failing disk must stop the opening, or the next commit would drop good tracks.
    if (!(error instanceof CradleError)) throw error;
    if (error.code === 'not-audio') return undefined;
    if (['protected', 'unsupported', 'damaged', 'limit'].includes(error.code))
      return { durationMs: 0 };
    throw error;
  }
}

/** Changes `tracks`. Text in an old code page can be recognised only from a whole album. */
export async function recoverAlbumText(tracks: Track[]): Promise<void> {
  if (tracks.length === 0) return;
  const { recoverText } = await import('../../audio/tags/recover.ts');
  for (const album of groupBy(tracks, ({ path }) => folderOf(path)).values()) {
    const recovered = recoverText(album);
    album.forEach((track, index) => Object.assign(track, recovered[index]));
  }
}
