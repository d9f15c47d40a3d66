// Encoding changes loudness a little, and can raise peaks, so a levelled conversion is measured.

import { stat } from 'node:fs/promises';
import { maxDbOf, safeDbOf, type Gain, type Gains } from '../loudness/gain.ts';
import type { Measurement } from '../loudness/meter.ts';
import { convertToMp3, measureLoudness, type Conversion } from './convert.ts';

/** LAME turns the lower bit rates down by itself, to keep them from clipping. */
const lameDbAt = (bitrate: number): number => (bitrate >= 256 ? 0 : bitrate >= 192 ? -0.26 : -0.45);
/** A copy that misses its loudness by more is made again. */
const toleranceDb = 0.5;
const maxAttempts = 4;

/**
 * With `scales`, the copy gets the loudness that `gains` ask for, as far as it does not clip. Gives
 * how much louder than its source it has become, and `gains` with the peaks that encoding has left.
 */
export async function convertLevelled(
  conversion: Conversion,
  gains: Gains,
  { scales }: { scales: boolean },
  signal?: AbortSignal,
): Promise<{ gains: Gains; gainDb: number }> {
  const wantedDb = safeDbOf(gains.album ?? gains.track);
  let scaleDb = scales ? wantedDb - lameDbAt(conversion.bitrate) : 0;
  for (let attempt = 1; ; attempt++) {
    const before = await convertToMp3({ ...conversion, gainDb: scaleDb }, signal);
    const after = await loudnessOfOutput(conversion, signal);
    const isSilent = before?.lufs === undefined || after.lufs === undefined;
    const gainDb = isSilent ? 0 : (after.lufs ?? 0) - (before.lufs ?? 0);
    const clips = after.peak > 1;
    // Another encoding has other peaks, so a correction stays short of the limit.
    const correctionDb = Math.min(wantedDb - gainDb, maxDbOf(after) - 0.3 * attempt);
    const isOff = attempt === 1 && !isSilent && Math.abs(correctionDb) > toleranceDb;
    if (scales && (clips || isOff) && attempt < maxAttempts) {
      scaleDb += correctionDb;
      continue;
    }
    const peak = after.peak / 10 ** (gainDb / 20);
    const withPeak = (gain: Gain): Gain => ({ ...gain, peak: Math.max(gain.peak ?? 0, peak) });
    return {
      gainDb,
      gains: { track: withPeak(gains.track), album: gains.album && withPeak(gains.album) },
    };
  }
}

async function loudnessOfOutput(
  { output, format }: Conversion,
  signal?: AbortSignal,
): Promise<Measurement> {
  const { size: end } = await stat(output);
  const mp3 = { ...format, codec: 'mp3', container: 'mpeg' } as const;
  return measureLoudness(
    { path: output, ranges: [{ start: 0, end }], format: mp3, durationMs: 0 },
    signal,
  );
}
