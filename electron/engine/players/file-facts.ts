// What Cradle has learnt by reading files on players. It is kept on the computer, so that a file is
// read once even on a player that is read-only or has no state.

import * as v from 'valibot';
import type { Track } from '../../../shared/model.ts';
import { baseName } from '../../../shared/names.ts';
import { pathOnVolume } from '../../../shared/pair.ts';
import { tagFields, tagsSchema, type Tags } from '../../../shared/tags.ts';
import { withSource } from '../storage/byte-source.ts';
import { loadHomeFile, updateHomeFile, type HomeFile } from '../storage/home-file.ts';
import type { ByteSource, Volume } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import type { OpenPlayer } from './open.ts';

const factsSchema = v.object({
  /** 0 if it cannot be told. */
  durationMs: v.number(),
  /** Without this, only a header has been read, for the length. */
  isRead: v.optional(v.boolean()),
  isNotAudio: v.optional(v.boolean()),
  isLengthEstimated: v.optional(v.boolean()),
  identity: v.optional(v.string()),
  /** The title is empty if the file has none. */
  tags: v.optional(tagsSchema),
});
export type FileFacts = v.InferOutput<typeof factsSchema>;

/** Each file goes by its size, time and path, which stay the same wherever its player is mounted. */
const cacheFile: HomeFile<{ files: [string, FileFacts][] }> = {
  name: 'cache/player-files.json',
  kind: 'cache',
  version: 1,
  schema: v.object({ files: v.array(v.tuple([v.string(), factsSchema])) }),
  empty: { files: [] },
};
const maxRemembered = 100_000;

/** The files of one volume, as far as this computer has read them. */
export class KnownFiles {
  private remembered?: Map<string, FileFacts>;
  private readonly learnt = new Map<string, FileFacts>();

  private constructor(private readonly volume: Volume) {}

  /** What `work` has learnt is kept even if it is cancelled or the player is unplugged. */
  static async use<Result>(
    volume: Volume,
    work: (known: KnownFiles) => Promise<Result>,
  ): Promise<Result> {
    const known = new KnownFiles(volume);
    try {
      return await work(known);
    } finally {
      await known.save();
    }
  }

  /** `open` gives the file at `path` as ordinary audio. */
  factsOf(path: string, open: () => Promise<ByteSource>): Promise<FileFacts> {
    const read = async (): Promise<FileFacts> => {
      const { readFacts } = await import('./read-facts.ts');
      return withSource(open(), (source) => readFacts(source, baseName(path)));
    };
    return this.recall(path, read, ({ isRead }) => Boolean(isRead));
  }

  /** For a player whose files state their length in a header of their own. */
  async lengthOf(path: string, readLength: () => Promise<number>): Promise<number> {
    const read = async (): Promise<FileFacts> => ({ durationMs: await readLength() });
    return (await this.recall(path, read, () => true)).durationMs;
  }

  private async recall(
    path: string,
    read: () => Promise<FileFacts>,
    isEnough: (facts: FileFacts) => boolean,
  ): Promise<FileFacts> {
    this.remembered ??= new Map((await loadHomeFile(cacheFile)).value.files);
    const key = `${await this.volume.stampOf(path)} ${pathOnVolume(path)}`;
    const known = this.remembered.get(key);
    if (known && isEnough(known)) return known;
    // A length from the player's own header is exact.
    const facts = { ...(await read()), ...(known && { ...known, isLengthEstimated: undefined }) };
    this.learnt.set(key, facts);
    return facts;
  }

  private async save(): Promise<void> {
    if (this.learnt.size === 0) return;
    await updateHomeFile(cacheFile, ({ files }) => {
      const older = files.filter(([key]) => !this.learnt.has(key));
      return { files: [...older, ...this.learnt].slice(-maxRemembered) };
    });
  }
}

/**
 * `tracks`, where those that `needsOne` picks have the identity of their file. One that only the
 * player's index has described also gets its length, and the tags that the index has no place for.
 */
export function withFileFacts(
  { volume, player }: Pick<OpenPlayer, 'volume' | 'player'>,
  tracks: Track[],
  needsOne: (track: Track) => boolean,
  task: Task,
): Promise<Track[]> {
  const isUnread = (track: Track): boolean =>
    !track.fileIdentity && track.bytes > 0 && !track.isAway && needsOne(track);
  const unread = tracks.filter(isUnread);
  const report = progressReporter(task);
  return KnownFiles.use(volume, async (known) => {
    const read = new Map<Track, Track>();
    for (const [done, track] of unread.entries()) {
      task.signal?.throwIfAborted();
      report({ phase: 'reading', item: track.title, done, total: unread.length });
      // A file that cannot be read matches nothing, and so is left alone.
      const facts = await known
        .factsOf(track.path, () => player.openAudio(track))
        .catch(() => undefined);
      if (facts) read.set(track, withFacts(track, facts));
    }
    return tracks.map((track) => read.get(track) ?? track);
  });
}

function withFacts(track: Track, facts: FileFacts): Track {
  const { identity, tags, durationMs, isLengthEstimated } = facts;
  const identified = identity ? { ...track, fileIdentity: identity } : track;
  if (track.durationMs > 0) return identified;
  // Stars that the user has taken away on the player must not come back from the file.
  const lacking = tagFields.filter((field) => field !== 'rating' && !track[field] && tags?.[field]);
  const added: Partial<Tags> = Object.fromEntries(lacking.map((field) => [field, tags?.[field]]));
  return { ...identified, ...added, durationMs, ...(isLengthEstimated && { isLengthEstimated }) };
}
