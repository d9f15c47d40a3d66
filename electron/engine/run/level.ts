// Finds out how loud the job's tracks are, well ahead of the copying, so that the cable never waits.

import * as v from 'valibot';
import { once } from '../../../shared/once.ts';
import { measureLoudness } from '../audio/convert/convert.ts';
import { meterThreads } from '../audio/ffmpeg/pool.ts';
import { albumGainOf, taggedAlbumGainOf, trackGainOf } from '../audio/loudness/gain.ts';
import type { Gain, Gains } from '../audio/loudness/gain.ts';
import type { Measurement } from '../audio/loudness/meter.ts';
import { loadHomeFile, updateHomeFile, type HomeFile } from '../storage/home-file.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Transfer } from '../types/job.ts';
import { audioFileOf } from './audio.ts';
import type { SourceFile } from './source-files.ts';

const measurementSchema = v.object({
  lufs: v.optional(v.number()),
  peak: v.number(),
  blocks: v.array(v.tuple([v.number(), v.number()])),
});

const cacheFile: HomeFile<{ tracks: [key: string, Measurement][] }> = {
  name: 'cache/loudness.json',
  kind: 'cache',
  version: 1,
  schema: v.object({ tracks: v.array(v.tuple([v.string(), measurementSchema])) }),
  empty: { tracks: [] },
};

/** The oldest go first. */
const maxCachedTracks = 100_000;
const silence: Measurement = { peak: 0, blocks: [] };

export class Leveller {
  private readonly cached = once(async () => new Map((await loadHomeFile(cacheFile)).value.tracks));
  private readonly measuring = new Map<string, Promise<Measurement>>();
  private readonly measured = new Map<string, Measurement>();
  private readonly albums = new Map<CatalogueTrack[], Promise<Gain>>();
  /** Each track is measured after the last one in its lane, so that few files are open at once. */
  private readonly lanes = Array.from({ length: meterThreads.size }, (): Promise<unknown> =>
    Promise.resolve(),
  );

  /** `remembers` is false for tracks of another player, which may differ from the file they are known by. */
  constructor(
    private readonly open: (source: CatalogueTrack) => Promise<SourceFile>,
    private readonly remembers: boolean,
    private readonly signal: AbortSignal,
  ) {}

  /** Starts on all of `writes`, in their order. A failure is met when its turn comes. */
  start(writes: Transfer[]): void {
    const queue = writes.filter(({ level }) => level).values();
    const work = async (): Promise<void> => {
      for (const write of queue) {
        if (!this.signal.aborted) await this.gainsOf(write).catch(() => undefined);
      }
    };
    for (let lane = 0; lane < meterThreads.size; lane++) void work();
  }

  /** Undefined for a copy that is not levelled. */
  async gainsOf({ source, level }: Transfer): Promise<Gains | undefined> {
    if (!level) return undefined;
    // Asked for together, so that one album is measured to its end before the next is begun.
    const [track, album] = await Promise.all([
      trackGainOf(source, (one) => this.measure(one)),
      level.together && (taggedAlbumGainOf(source.tags) ?? this.albumGainOf(level.together)),
    ]);
    if (!album) return { track };
    const peak = Math.max(album.peak ?? 0, track.peak ?? 0) || undefined;
    return { track, album: { db: source.tags.albumGain ?? album.db, peak } };
  }

  /** To be called once `signal` has been aborted. */
  async finish(): Promise<void> {
    await Promise.all(this.lanes);
    if (!this.remembers || this.measured.size === 0) return;
    await updateHomeFile(cacheFile, ({ tracks }) => ({
      tracks: [...new Map([...tracks, ...this.measured])].slice(-maxCachedTracks),
    }));
  }

  private albumGainOf(tracks: CatalogueTrack[]): Promise<Gain> {
    // A file that cannot be read fails by itself, and not with its whole album.
    const gain =
      this.albums.get(tracks) ??
      albumGainOf(tracks, (one) => this.measure(one).catch(() => silence));
    this.albums.set(tracks, gain);
    return gain;
  }

  private async measure(source: CatalogueTrack): Promise<Measurement> {
    const { start = '', end = '' } = source.location.span ?? {};
    const key = this.remembers ? `${source.identity}@${start}-${end}` : source.id;
    const cached = this.remembers ? (await this.cached()).get(key) : undefined;
    if (cached) return cached;
    let result = this.measuring.get(key);
    if (!result) {
      result = (this.lanes.shift() ?? Promise.resolve()).then(() => this.read(source, key));
      this.lanes.push(result.catch(() => undefined));
      this.measuring.set(key, result);
    }
    return result;
  }

  private async read(source: CatalogueTrack, key: string): Promise<Measurement> {
    this.signal.throwIfAborted();
    const file = await this.open(source);
    try {
      const measurement = await measureLoudness(await audioFileOf(source, file), this.signal);
      this.measured.set(key, measurement);
      return measurement;
    } finally {
      await file.release();
    }
  }
}
