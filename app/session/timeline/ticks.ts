import type { Clock, TimeScale } from '../../../shared/formats/protools/clock.ts';
import { beatTicksOf } from '../../../shared/formats/protools/tempo-map.ts';

export interface Tick {
  sample: number;
  label: string;
}

/** More than a screen holds; a wild tempo map could otherwise ask for millions. */
const maxTicks = 400;

const clockSteps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];

/** The least of 1, 2, 5, 10, 20 and so on that is at least `least`. */
function decimalStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return power * ([1, 2, 5].find((step) => step * power >= least) ?? 10);
}

function secondsStep(least: number): number {
  return clockSteps.find((step) => step >= least) ?? decimalStep(least / 3600) * 3600;
}

/** The multiples of `step` from just before `from` to `to`. */
function multiples(step: number, from: number, to: number): number[] {
  const first = Math.floor(from / step);
  const length = Math.min(maxTicks, Math.floor(to / step) - first + 1);
  return Array.from({ length }, (_, index) => (first + index) * step);
}

/** Round positions of a scale between two samples, about `gap` samples apart or more. */
export function ticksOf(
  clock: Clock,
  scale: TimeScale,
  from: number,
  to: number,
  gap: number,
): Tick[] {
  return { time: timeTicks, timecode: timecodeTicks, bars: barTicks, samples: sampleTicks }[scale](
    clock,
    from,
    to,
    gap,
  );
}

type Ticks = (clock: Clock, from: number, to: number, gap: number) => Tick[];

const sampleTicks: Ticks = (_, from, to, gap) =>
  multiples(decimalStep(gap), from, to).map((sample) => ({ sample, label: String(sample) }));

const timeTicks: Ticks = (clock, from, to, gap) => {
  const perMillisecond = clock.sampleRate / 1000;
  const least = gap / perMillisecond;
  const step = least <= 500 ? decimalStep(least) : secondsStep(least / 1000) * 1000;
  return multiples(step * perMillisecond, from, to).map((sample) => {
    const label = clock.position(sample, 'time');
    return { sample, label: step >= 1000 ? label.slice(0, -4) : label };
  });
};

const timecodeTicks: Ticks = (clock, from, to, gap) => {
  const { base, rate, startFrame, drop } = clock.timecode;
  const perFrame = clock.sampleRate / rate;
  const least = gap / perFrame;
  const step =
    [1, 2, 5, 6, 12, 15].find((frames) => frames >= least && base % frames === 0) ??
    secondsStep(least / base) * base;
  // Drop-frame labels run ahead of the frames by one in a thousand, give or take two.
  const labelAt = (sample: number): number =>
    (startFrame + sample / perFrame) * (drop ? 18_000 / 17_982 : 1);
  return multiples(step, labelAt(from) - 3, labelAt(to) + 3).map((label) => {
    const frame = clock.frameOfLabel(label);
    return { sample: (frame - startFrame) * perFrame, label: clock.frameLabel(frame) };
  });
};

const barTicks: Ticks = ({ map }, from, to, gap) => {
  const [first, last] = [from, to].map((sample) => map.barAt(map.tickAt(sample))) as [
    number,
    number,
  ];
  // Bar numbers are shorter than other labels.
  const least = (((last - first) * gap) / (to - from)) * 0.5;
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(least)));
  return multiples(step, first - 1, last - 1).flatMap((passed) => {
    const tick = map.tickOfBar(passed + 1);
    const meter = map.meterAt(tick);
    const beats = least * meter.numerator <= 1 ? meter.numerator : 1;
    return Array.from({ length: beats }, (_, beat) => ({
      sample: map.sampleAt(tick + beat * beatTicksOf(meter)),
      label: beats > 1 ? `${passed + 1}|${beat + 1}` : String(passed + 1),
    }));
  });
};
