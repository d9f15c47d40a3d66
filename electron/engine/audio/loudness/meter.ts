// Loudness as ITU-R BS.1770 defines it, which is what ReplayGain 2 and EBU R 128 use.

import { groupBy } from '../../../../shared/lists.ts';
import { outputRate, type Sound } from '../ffmpeg/tasks.ts';

/** A number of 400 ms blocks, and their mean loudness in LUFS. */
export type Blocks = [count: number, lufs: number];

export interface Measurement {
  /** Absent for silence. */
  lufs?: number;
  /** The largest sample, where 1 is full scale. */
  peak: number;
  /** In bands of 1 LU. From these, an album's loudness follows without a second reading. */
  blocks: Blocks[];
}

/** Blocks overlap: one begins every 100 ms. */
export const blocksPerSecond = 10;
const stepsPerBlock = 4;
const stepSamples = outputRate / blocksPerSecond;
const silenceLufs = -70;
/** Passages this far below the mean do not count. */
const gateLu = 10;

const powerOf = (lufs: number): number => 10 ** ((lufs + 0.691) / 10);
const lufsOf = (power: number): number => 10 * Math.log10(power) - 0.691;

/** The loudness of one track or of several together. Undefined for silence. */
export function loudnessOf(blocks: Blocks[]): number | undefined {
  if (blocks.length === 0) return undefined;
  const gate = meanOf(blocks) - gateLu;
  return meanOf(blocks.filter(([, lufs]) => lufs > gate));
}

function meanOf(blocks: Blocks[]): number {
  const count = blocks.reduce((sum, [count]) => sum + count, 0);
  return lufsOf(blocks.reduce((sum, [count, lufs]) => sum + count * powerOf(lufs), 0) / count);
}

/** Measures sound at `outputRate`, a piece at a time. */
export class Meter {
  private readonly filters = [new Weighting(), new Weighting()];
  /** The mean power of each whole 100 ms. */
  private readonly steps: number[] = [];
  private energy = 0;
  private filled = 0;

  add(sound: Sound): void {
    // A player sends mono to both ears.
    const weight = 2 / sound.length;
    const length = sound[0]?.length ?? 0;
    for (let start = 0; start < length;) {
      const end = Math.min(length, start + stepSamples - this.filled);
      for (const [channel, samples] of sound.entries()) {
        this.energy += weight * (this.filters[channel]?.energyOf(samples, start, end) ?? 0);
      }
      this.filled += end - start;
      start = end;
      if (this.filled < stepSamples) break;
      this.steps.push(this.energy / stepSamples);
      [this.energy, this.filled] = [0, 0];
    }
  }

  finish(): Measurement {
    const blocks: Blocks[] = [];
    for (let end = stepsPerBlock; end <= this.steps.length; end++) {
      const power = this.steps.slice(end - stepsPerBlock, end).reduce((sum, step) => sum + step);
      const lufs = lufsOf(power / stepsPerBlock);
      if (lufs > silenceLufs) blocks.push([1, lufs]);
    }
    const rounded = (lufs: number): number => Math.round(lufs * 100) / 100;
    const bands = [...groupBy(blocks, ([, lufs]) => Math.floor(lufs)).values()];
    const lufs = loudnessOf(blocks);
    return {
      lufs: lufs && rounded(lufs),
      peak: Math.ceil(Math.max(...this.filters.map(({ peak }) => peak)) * 1e6) / 1e6,
      blocks: bands.map((band) => [band.length, rounded(meanOf(band))]),
    };
  }
}

type Coefficients = Record<'b0' | 'b1' | 'b2' | 'a1' | 'a2', number>;

/** The standard gives its two filters for 48 kHz. These are the same curves at `outputRate`. */
function shelf(): Coefficients {
  const [k, q] = [Math.tan((Math.PI * 1681.9745) / outputRate), 0.7071752];
  const high = 10 ** (3.9998439 / 20);
  const band = (high ** 0.4996668 * k) / q;
  const a0 = 1 + k / q + k * k;
  return {
    b0: (high + band + k * k) / a0,
    b1: (2 * (k * k - high)) / a0,
    b2: (high - band + k * k) / a0,
    a1: (2 * (k * k - 1)) / a0,
    a2: (1 - k / q + k * k) / a0,
  };
}

function highPass(): Coefficients {
  const [k, q] = [Math.tan((Math.PI * 38.135471) / outputRate), 0.500327];
  const a0 = 1 + k / q + k * k;
  return { b0: 1, b1: -2, b2: 1, a1: (2 * (k * k - 1)) / a0, a2: (1 - k / q + k * k) / a0 };
}

/** One channel through the "K" filters, which weigh frequencies as the ear does. */
class Weighting {
  peak = 0;
  private readonly first = shelf();
  private readonly second = highPass();
  private memory: [number, number, number, number] = [0, 0, 0, 0];

  energyOf(samples: Float32Array, start: number, end: number): number {
    const { first, second } = this;
    let [first1, first2, second1, second2] = this.memory;
    let { peak } = this;
    let energy = 0;
    for (let at = start; at < end; at++) {
      const sample = samples[at] ?? 0;
      if (Math.abs(sample) > peak) peak = Math.abs(sample);
      const shelved = first.b0 * sample + first1;
      first1 = first.b1 * sample - first.a1 * shelved + first2;
      first2 = first.b2 * sample - first.a2 * shelved;
      const weighted = second.b0 * shelved + second1;
      second1 = second.b1 * shelved - second.a1 * weighted + second2;
      second2 = second.b2 * shelved - second.a2 * weighted;
      energy += weighted * weighted;
    }
    // In silence these would fade to numbers so small that arithmetic on them is very slow.
    const flushed = (value: number): number => (Math.abs(value) < 1e-20 ? 0 : value);
    this.memory = [flushed(first1), flushed(first2), flushed(second1), flushed(second2)];
    this.peak = peak;
    return energy;
  }
}
