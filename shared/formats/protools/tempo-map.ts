import { firstIndex } from './first-index.ts';
import type { Meter, Session, Tempo } from './session.ts';

export const ticksPerQuarter = 960_000;

const defaultTempo: Tempo = { position: 0, tick: 0, bpm: 120, beatTicks: ticksPerQuarter };
const defaultMeter: Meter = { position: 0, tick: 0, bar: 1, numerator: 4, denominator: 4 };

/** The change in force: the last that is not `isPast`. The first also holds before its time. */
function inForce<Item>(sorted: Item[], isPast: (item: Item) => boolean): Item {
  return sorted[Math.max(0, firstIndex(sorted, isPast) - 1)] as Item;
}

export const beatTicksOf = (meter: Meter): number => (4 * ticksPerQuarter) / meter.denominator;
export const barTicksOf = (meter: Meter): number => beatTicksOf(meter) * meter.numerator;

/** Converts between samples, ticks from the song start, and bars. */
export class TempoMap {
  /** Never empty. Positions are not rounded, so that no error adds up over many changes. */
  readonly tempos: Tempo[] = [];
  /** Never empty. */
  readonly meters: Meter[];
  private readonly sampleRate: number;

  /** Only the first tempo's position is used: the others follow from it. */
  constructor({ sampleRate, tempos, meters }: Pick<Session, 'sampleRate' | 'tempos' | 'meters'>) {
    this.sampleRate = sampleRate;
    this.meters = meters.length > 0 ? meters : [defaultMeter];
    for (const tempo of tempos.length > 0 ? tempos : [defaultTempo]) {
      const previous = this.tempos.at(-1);
      this.tempos.push(previous ? { ...tempo, position: this.from(previous, tempo.tick) } : tempo);
    }
  }

  sampleAt(tick: number): number {
    const tempo = inForce(this.tempos, (change) => change.tick > tick);
    // Adding zero turns -0 into 0.
    return Math.round(this.from(tempo, tick)) + 0;
  }

  tickAt(sample: number): number {
    const tempo = inForce(this.tempos, (change) => change.position > sample);
    return tempo.tick + (sample - tempo.position) / this.samplesPerTick(tempo);
  }

  meterAt(tick: number): Meter {
    return inForce(this.meters, (change) => change.tick > tick);
  }

  /** With the fraction of the bar that has passed. */
  barAt(tick: number): number {
    const meter = this.meterAt(tick);
    return meter.bar + (tick - meter.tick) / barTicksOf(meter);
  }

  tickOfBar(bar: number): number {
    const meter = inForce(this.meters, (change) => change.bar > bar);
    return meter.tick + (bar - meter.bar) * barTicksOf(meter);
  }

  private from(tempo: Tempo, tick: number): number {
    return tempo.position + (tick - tempo.tick) * this.samplesPerTick(tempo);
  }

  private samplesPerTick({ bpm, beatTicks }: Tempo): number {
    return (60 * this.sampleRate) / (bpm * beatTicks);
  }
}
