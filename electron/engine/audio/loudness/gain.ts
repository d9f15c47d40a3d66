// How much louder or quieter a track has to be, from its tags or else from measuring it.

import { gainStepDb } from '../../../../shared/formats/mpeg/gain.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { blocksPerSecond, loudnessOf, type Blocks, type Measurement } from './meter.ts';

/** ReplayGain's level. */
export const targetLufs = -18;
/** More would only turn a silent track's hiss into a roar. */
const maxGainDb = 30;
/** Decoders differ a little, so no peak is raised quite to full scale. */
const headroomDb = 0.2;

export interface Gain {
  /** What brings it to the target. */
  db: number;
  /** The largest sample, where 1 is full scale. Known whenever `db` is above 0. */
  peak?: number;
}

export interface Gains {
  track: Gain;
  /** Only when a whole album is levelled as one. */
  album?: Gain;
}

export interface Levelled {
  tags: Tags;
  durationMs: number;
}

type Measure<Item> = (track: Item) => Promise<Measurement>;

export async function trackGainOf<Item extends Levelled>(
  track: Item,
  measure: Measure<Item>,
): Promise<Gain> {
  const { trackGain: db, trackPeak: peak } = track.tags;
  if (db !== undefined && (db <= 0 || peak)) return { db, peak };
  const measured = await measure(track);
  return { db: db ?? gainFor(measured.lufs), peak: measured.peak };
}

/** The gain in a track's own tags, if that is all there is to know. */
export function taggedAlbumGainOf({ albumGain: db, albumPeak: peak }: Tags): Gain | undefined {
  return db !== undefined && (db <= 0 || peak) ? { db, peak } : undefined;
}

/** Of tracks that are heard one after another. */
export async function albumGainOf<Item extends Levelled>(
  tracks: Item[],
  measure: Measure<Item>,
): Promise<Gain> {
  const blocksOf = async (track: Item): Promise<Blocks[]> => {
    const { trackGain } = track.tags;
    if (trackGain === undefined) return (await measure(track)).blocks;
    return [[1 + (track.durationMs / 1000) * blocksPerSecond, targetLufs - trackGain]];
  };
  const tagged = tracks.find(({ tags }) => tags.albumGain !== undefined)?.tags.albumGain;
  const db = tagged ?? gainFor(loudnessOf((await Promise.all(tracks.map(blocksOf))).flat()));
  const peaks = await Promise.all(
    tracks.map(async (track) => {
      const { trackGain, trackPeak, albumPeak } = track.tags;
      const isNeeded = db > 0 || (tagged ?? trackGain) === undefined;
      return trackPeak || albumPeak || (isNeeded ? (await measure(track)).peak : 0);
    }),
  );
  return { db, peak: peaks.reduce((a, b) => Math.max(a, b), 0) || undefined };
}

function gainFor(lufs = targetLufs): number {
  return targetLufs - lufs;
}

/** The most that it can take without clipping. Below 0 only if it clips as it is. */
export function maxDbOf({ peak }: Pick<Gain, 'peak'>): number {
  if (!peak) return 0;
  const roomDb = -20 * Math.log10(peak);
  return Math.min(maxGainDb, roomDb < 0 ? roomDb : Math.max(0, roomDb - headroomDb));
}

export function safeDbOf(gain: Gain): number {
  return Math.min(gain.db, maxDbOf(gain));
}

/** The whole number of an MP3's steps that comes nearest. */
export function safeStepsOf(gain: Gain): number {
  return Math.min(Math.round(gain.db / gainStepDb), Math.floor(maxDbOf(gain) / gainStepDb));
}

export type GainTags = Pick<Tags, 'trackGain' | 'trackPeak' | 'albumGain' | 'albumPeak'>;

/**
 * The ReplayGain tags of a copy whose audio has become `appliedDb` louder. A firmware that applies
 * them never clips, even if it ignores the peaks, as Rockbox does by default.
 */
export function gainTagsOf({ track, album }: Gains, appliedDb = 0): GainTags {
  const valuesOf = (gain: Gain): [db: number, peak?: number] => {
    const peak = gain.peak && gain.peak * 10 ** (appliedDb / 20);
    const db = safeDbOf({ db: gain.db - appliedDb, peak });
    return [Math.floor(db * 100 + 1e-6) / 100, peak && Math.round(peak * 1e6) / 1e6];
  };
  const [trackGain, trackPeak] = valuesOf(track);
  // Without an album's gain, a firmware that is set to use it goes by the track's.
  const [albumGain, albumPeak] = album ? valuesOf(album) : [];
  return { trackGain, trackPeak, albumGain, albumPeak };
}
