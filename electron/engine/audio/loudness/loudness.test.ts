import { expect, it, vi } from 'vitest';
import { seededRandom } from '../../../../shared/formats/testing/mutate.ts';
import { noTags, type Tags } from '../../../../shared/tags.ts';
import { albumGainOf, gainTagsOf, safeDbOf, safeStepsOf, trackGainOf } from './gain.ts';
import { loudnessOf, Meter } from './meter.ts';

/** Stretches of a 1 kHz sine, each as its peak in dB and its seconds. */
function measured(stretches: [number, number][], channels = 2) {
  const meter = new Meter();
  for (const [db, seconds] of stretches) {
    const tone = Float32Array.from(
      { length: seconds * 44_100 },
      (_, at) => 10 ** (db / 20) * Math.sin((2 * Math.PI * at) / 44.1),
    );
    for (let at = 0; at < tone.length; at += 5000) {
      meter.add(Array.from({ length: channels }, () => tone.subarray(at, at + 5000)));
    }
  }
  return meter.finish();
}

it('reads a sine at its peak level, in stereo and in mono', () => {
  expect(measured([[-23, 2]]).lufs).toBeCloseTo(-23, 1);
  expect(measured([[-23, 2]], 1).lufs).toBeCloseTo(-23, 1);
  expect(measured([[-6.02, 1]]).peak).toBeCloseTo(0.5, 2);
  expect(measured([[-80, 1]]).lufs).toBeUndefined();
});

it('passes over quiet passages, and pools tracks as if they were joined', () => {
  // prettier-ignore
  const stretches: [number, number][] = [[-40, 4], [-23, 20], [-20, 10]];
  const joined = measured(stretches).lufs!;
  expect(joined).toBeCloseTo(-21.8, 1);
  const pooled = loudnessOf(stretches.flatMap((stretch) => measured([stretch]).blocks))!;
  expect(Math.abs(pooled - joined)).toBeLessThan(0.1);
});

const track = (tags: Partial<Tags>) => ({ tags: { ...noTags, ...tags }, durationMs: 60_000 });

it('measures only what the tags do not say', async () => {
  const measure = vi.fn(async () => measured([[-30, 1]]));
  expect(await trackGainOf(track({ trackGain: -6 }), measure)).toEqual({ db: -6 });
  const album = [track({ trackGain: -6 }), track({ trackGain: -3 })];
  expect((await albumGainOf(album, measure)).db).toBeCloseTo(-4.75, 1);
  expect(measure).not.toHaveBeenCalled();
  // Raising needs the peak.
  expect((await trackGainOf(track({ trackGain: 5 }), measure)).peak).toBeCloseTo(0.0316, 3);
  expect((await trackGainOf(track({}), measure)).db).toBeCloseTo(12, 1);
});

it('never takes a peak past full scale, by audio and tags together', () => {
  const random = seededRandom(1);
  for (let run = 0; run < 500; run++) {
    const gain = { db: random(600) / 10 - 20, peak: (1 + random(1300)) / 1000 };
    for (const applied of [0, safeDbOf(gain), safeStepsOf(gain) * 1.505]) {
      const { trackGain } = gainTagsOf({ track: gain }, applied);
      expect(gain.peak * 10 ** ((applied + trackGain!) / 20)).toBeLessThan(1.001);
      if (applied) expect(gain.peak * 10 ** (applied / 20)).toBeLessThan(1.001);
    }
  }
});
