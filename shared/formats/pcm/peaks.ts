/** As in Pro Tools' own waveform cache. */
export const framesPerPeak = 256;

/** For each channel, the highest and then the lowest sample of each stretch. Full scale is 32,768. */
export type Peaks = Int16Array[];

const toStep = (sample: number): number =>
  Math.max(-32_768, Math.min(Math.round(sample * 32_768), 32_767));

/** Fills `peaks` from its start with those of `samples`. */
export function measurePeaks(samples: Float32Array, peaks: Int16Array): void {
  for (let start = 0, at = 0; start < samples.length; start += framesPerPeak) {
    const end = Math.min(start + framesPerPeak, samples.length);
    let [highest, lowest] = [-Infinity, Infinity];
    for (let index = start; index < end; index++) {
      const sample = samples[index] as number;
      if (sample > highest) highest = sample;
      if (sample < lowest) lowest = sample;
    }
    peaks[at++] = toStep(highest);
    peaks[at++] = toStep(lowest);
  }
}
