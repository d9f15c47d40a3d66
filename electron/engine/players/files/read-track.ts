import { groupBy } from '../../../../shared/lists.ts';
import type { Origin, Track } from '../../../../shared/model.ts';
import { folderOf, stemOf } from '../../../../shared/names.ts';
import { noTags, type Tags } from '../../../../shared/tags.ts';
import { withBrokenCopy } from '../../storage/stored-tracks.ts';
import type { Volume } from '../../storage/volume.ts';
import type { KnownFiles } from '../file-facts.ts';
import type { OpenContext } from '../player.ts';

/** What the player's own index says of its files. */
export interface TagIndex {
  tagsOf(path: string): Partial<Tags> | undefined;
  /** Whether tags that Cradle once took from the index may be wrong, so that the file has to say. */
  mayBeMisread?(tags: Tags): boolean;
}

type Described = Partial<Track> & Pick<Track, 'durationMs'>;

/**
 * A file that Cradle's state does not know at this size, as a track. Its id is empty if its path
 * is new. Undefined if it holds no audio.
 */
export async function readTrack(
  { volume, storedTracks }: OpenContext,
  { path, bytes }: Pick<Track, 'path' | 'bytes'>,
  index: TagIndex,
  known: KnownFiles,
): Promise<Track | undefined> {
  const before = storedTracks.lastAt(path);
  // A file that Cradle knew at another size was changed by hand, so the index is out of date too.
  const indexed = before ? undefined : index.tagsOf(path);
  const tags: Described | undefined = indexed
    ? { ...indexed, durationMs: 0 }
    : await readFile(volume, path, known);
  if (!tags) return undefined;
  const title = tags.title || stemOf(path).normalize();
  // Under the same title it is still that track: with a bigger tag, or cut short.
  const same = before?.title === title ? before : undefined;
  const origin = same && originAfterChange(same, bytes);
  return {
    ...(origin && { origin }),
    ...(before?.rating && before.rated && { rated: before.rated }),
    ...(same?.heard && { heard: same.heard }),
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

/** A file that has grown was given a cover or lyrics by hand, so it is no longer Cradle's to change. */
function originAfterChange(before: Track, bytes: number): Origin | undefined {
  const { origin } = before;
  if (bytes < before.bytes) return withBrokenCopy(origin);
  return origin && bytes > before.bytes ? { ...origin, foreign: true, byHand: true } : origin;
}

async function readFile(
  volume: Volume,
  path: string,
  known: KnownFiles,
): Promise<Described | undefined> {
  const facts = await known.factsOf(path, () => volume.open(path));
  const { tags, durationMs, identity, isLengthEstimated } = facts;
  if (facts.isNotAudio) return undefined;
  return {
    ...tags,
    durationMs,
    ...(identity && { fileIdentity: identity }),
    ...(isLengthEstimated && { isLengthEstimated }),
  };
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
