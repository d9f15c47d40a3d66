import type { Meter, Note, Session } from '../session.ts';
import { barTicksOf, TempoMap, ticksPerQuarter } from '../tempo-map.ts';

interface ChangeTime {
  position: number;
  quarters: number;
}

/** The tempo map as other programs count it: in quarter notes from the session's start. */
export class Conductor {
  /** Never empty, and the first is at the start. `bpm` counts quarters. */
  readonly tempos: (ChangeTime & { bpm: number })[];
  /** Never empty, and the first is at the start. It may be that of a short first bar. */
  readonly meters: (ChangeTime & Pick<Meter, 'numerator' | 'denominator'>)[];
  /** The meter of the first whole bar. */
  readonly firstMeter: Meter;
  private readonly map: TempoMap;
  private readonly origin: number;

  constructor(session: Session) {
    const map = (this.map = new TempoMap(session));
    const origin = (this.origin = map.tickAt(0));
    const changeAt = (tick: number): ChangeTime => ({
      position: Math.max(0, map.sampleAt(tick)),
      quarters: (tick - origin) / ticksPerQuarter,
    });
    const first = Math.max(
      0,
      map.tempos.findLastIndex(({ tick }) => tick <= origin),
    );
    this.tempos = map.tempos.slice(first).map(({ tick, bpm, beatTicks }, index) => ({
      ...changeAt(index === 0 ? origin : tick),
      bpm: (bpm * beatTicks) / ticksPerQuarter,
    }));
    this.meters = withPickup(map, origin).map((meter) => ({ ...meter, ...changeAt(meter.tick) }));
    this.firstMeter = map.meterAt(origin);
  }

  quartersAt(position: number): number {
    return (this.map.tickAt(position) - this.origin) / ticksPerQuarter;
  }

  /** The start and length of a clip or note, with the start counted from `origin`. */
  span({ start, length }: Pick<Note, 'start' | 'length'>, origin = 0): [number, number] {
    const from = this.quartersAt(Math.max(start, origin));
    return [from - this.quartersAt(origin), Math.max(0, this.quartersAt(start + length) - from)];
  }
}

/** The meters from `origin` on. Where that is inside a bar, a short one keeps the bar lines true. */
export function withPickup(map: TempoMap, origin: number): Meter[] {
  const meter = map.meterAt(origin);
  const later = map.meters.slice(map.meters.indexOf(meter) + 1);
  const barLine =
    meter.tick + Math.ceil((origin - meter.tick) / barTicksOf(meter)) * barTicksOf(meter);
  let numerator = Math.round(((barLine - origin) * 8) / ticksPerQuarter);
  let denominator = 32;
  for (; numerator % 2 === 0 && denominator > 4; denominator /= 2) numerator /= 2;
  const isWhole = numerator * meter.denominator === meter.numerator * denominator;
  if (numerator === 0 || numerator > 255 || isWhole) return [{ ...meter, tick: origin }, ...later];
  return [
    { ...meter, tick: origin, numerator, denominator },
    { ...meter, tick: barLine },
    ...later,
  ];
}
