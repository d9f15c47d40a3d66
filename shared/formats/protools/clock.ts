import type { Session, Timecode } from './session.ts';
import { beatTicksOf, TempoMap } from './tempo-map.ts';

export type TimeScale = 'time' | 'timecode' | 'bars' | 'samples';

const pad = (value: number, digits = 2): string => String(value).padStart(digits, '0');

/** Stands in for a rate that is not known. */
const plainTimecode: Timecode = { name: '30', base: 30, rate: 30, drop: false, startFrame: 0 };

/** Writes a session's positions as Pro Tools' counters do. */
export class Clock {
  readonly map: TempoMap;
  readonly sampleRate: number;
  readonly timecode: Timecode;
  /** The scales that damage has made meaningless. A position in one is left blank. */
  readonly lostScales: TimeScale[];

  constructor(session: Pick<Session, 'sampleRate' | 'tempos' | 'meters' | 'timecode' | 'lost'>) {
    this.map = new TempoMap(session);
    this.sampleRate = session.sampleRate;
    this.timecode = session.timecode ?? plainTimecode;
    const { lost = [] } = session;
    this.lostScales = [
      ...(lost.includes('meter') ? (['bars'] as const) : []),
      ...(lost.includes('timecode') ? (['timecode'] as const) : []),
    ];
  }

  position(sample: number, scale: TimeScale): string {
    if (this.lostScales.includes(scale)) return '';
    if (scale === 'timecode')
      return this.frameLabel(this.timecode.startFrame + this.frames(sample));
    return scale === 'bars' ? this.bars(sample) : this.length(sample, scale);
  }

  /** A length has no bars, which depend on where it lies, so that scale gives its time. */
  length(samples: number, scale: TimeScale): string {
    if (scale === 'samples') return String(samples);
    if (scale === 'timecode') return this.frameLabel(this.frames(samples));
    const total = Math.round((Math.abs(samples) * 1000) / this.sampleRate);
    const [hours, minutes] = [Math.floor(total / 3_600_000), Math.floor(total / 60_000) % 60];
    const lead = hours > 0 ? `${hours}:${pad(minutes)}` : minutes;
    return `${samples < 0 ? '-' : ''}${lead}:${pad(Math.floor(total / 1000) % 60)}.${pad(total % 1000, 3)}`;
  }

  /** The timecode of a frame that is counted from midnight. */
  frameLabel(frame: number): string {
    const { base, drop } = this.timecode;
    const day = drop ? 144 * 17_982 : 86_400 * base;
    let count = ((frame % day) + day) % day;
    if (drop) {
      // Two labels are skipped each minute, but for every tenth.
      const minutes = Math.max(0, Math.floor(((count % 17_982) - 2) / 1798));
      count += 18 * Math.floor(count / 17_982) + 2 * minutes;
    }
    const seconds = Math.floor(count / base);
    const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
    return `${clock.map((part) => pad(part)).join(':')}${drop ? ';' : ':'}${pad(count % base)}`;
  }

  /** The frame that shows a label, given as frames from midnight with none dropped. */
  frameOfLabel(label: number): number {
    if (!this.timecode.drop) return label;
    const minutes = Math.floor(label / 1800);
    const skipped = minutes % 10 === 0 ? 0 : Math.max(0, 2 - (label % 1800));
    return label + skipped - 2 * (minutes - Math.floor(minutes / 10));
  }

  private frames(samples: number): number {
    // A frame may begin between two samples; it begins at the nearer.
    return Math.floor(((samples + 0.5) * this.timecode.rate) / this.sampleRate);
  }

  /** Bar, beat and the 960ths of a quarter. */
  private bars(sample: number): string {
    const tick = Math.round(this.map.tickAt(sample) / 1000) * 1000;
    const meter = this.map.meterAt(tick);
    const beats = Math.floor((tick - meter.tick) / beatTicksOf(meter));
    const bars = Math.floor(beats / meter.numerator);
    const rest = Math.floor((tick - meter.tick - beats * beatTicksOf(meter)) / 1000);
    return `${meter.bar + bars}|${beats - bars * meter.numerator + 1}|${pad(rest, 3)}`;
  }
}
