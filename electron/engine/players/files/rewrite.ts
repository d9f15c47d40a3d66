import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import type { Track } from '../../../../shared/model.ts';
import { chunksOf, readAt } from '../../storage/byte-source.ts';
import type { ByteSource, Volume } from '../../storage/volume.ts';

const editable = ['title', 'artist', 'album'] as const;

export type TagChanges = Partial<Pick<Track, (typeof editable)[number]>>;

/**
 * The file of `from` with the tags of `to`. Only fields that differ are written: the others may
 * have come, shortened, from the player's index.
 */
export async function* rewriteTrack(
  volume: Volume,
  from: Track,
  to: Track,
): AsyncGenerator<Uint8Array> {
  const changed = editable.filter((field) => from[field] !== to[field]);
  const changes: TagChanges = Object.fromEntries(changed.map((field) => [field, to[field]]));
  const source = await volume.open(from.path);
  try {
    if (changed.length === 0) return yield* chunksOf(source);
    const ownTag = await ownTagLength(source, from);
    if (ownTag === undefined) {
      const { retagged } = await import('./retag.ts');
      return yield* retagged(source, from.path, changes);
    }
    yield encodeId3v2(to);
    yield* chunksOf(source, [{ start: ownTag, end: source.size }]);
  } finally {
    await source.close();
  }
}

/** Set when the file starts with just the tag that Cradle gives `track`, so that nothing is lost with it. */
async function ownTagLength(source: ByteSource, track: Track): Promise<number | undefined> {
  // Stars given since the copy was made are not in its tag.
  const tags = [0, 1, 2, 3, 4, 5].map((rating) => encodeId3v2({ ...track, rating }));
  const head = await readAt(source, 0, Math.max(...tags.map((tag) => tag.length)));
  return tags.find((tag) => Buffer.compare(tag, head.subarray(0, tag.length)) === 0)?.length;
}
