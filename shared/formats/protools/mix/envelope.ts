import { firstIndex } from '../first-index.ts';

/** A gain, as a factor, that runs straight from point to point and holds outside them. */
export type Envelope = { position: number; gain: number }[];

const silence = -144;
const decibelsPerStep = 2;
const maxSteps = 16;

export function factorOf(decibels: number): number {
  return decibels <= silence ? 0 : 10 ** (decibels / 20);
}

/**
 * Follows lines that are straight in decibels, in short steps. Every program draws a straight
 * line between two factors alike, so an export sounds as Cradle's own mix does.
 */
export function envelopeOf(points: { position: number; decibels: number }[]): Envelope {
  return points.flatMap((to, index) => {
    const from = points[index - 1] ?? to;
    const [span, change] = [to.position - from.position, to.decibels - from.decibels];
    const wanted = Math.ceil(Math.abs(change) / decibelsPerStep);
    const steps = Math.max(1, Math.min(wanted, maxSteps, span));
    return Array.from({ length: steps }, (_, step) => {
      const left = 1 - (step + 1) / steps;
      const position = Math.round(to.position - span * left);
      return { position, gain: factorOf(to.decibels - change * left) };
    });
  });
}

const indexAfter = (envelope: Envelope, position: number): number =>
  firstIndex(envelope, (point) => point.position > position);

export function gainAt(envelope: Envelope, position: number): number {
  const index = indexAfter(envelope, position);
  const [from, to] = [envelope[index - 1], envelope[index]];
  if (!from || !to) return (from ?? to)?.gain ?? 1;
  const share = (position - from.position) / (to.position - from.position);
  return from.gain + (to.gain - from.gain) * share;
}

/** The stretch from `start`, with positions that count from there and a point at each end. */
export function stretchOf(envelope: Envelope, start: number, length: number): Envelope {
  const inner = envelope.slice(
    indexAfter(envelope, start),
    indexAfter(envelope, start + length - 1),
  );
  return [
    { position: 0, gain: gainAt(envelope, start) },
    ...inner.map(({ position, gain }) => ({ position: position - start, gain })),
    { position: length, gain: gainAt(envelope, start + length) },
  ];
}

/** Multiplies `gains`, the first of which is at `start`, by the envelope. */
export function applyEnvelope(gains: Float32Array, envelope: Envelope, start: number): void {
  for (let at = 0; at < gains.length;) {
    const index = indexAfter(envelope, start + at);
    const [from, to] = [envelope[index - 1], envelope[index]];
    const end = Math.min(gains.length, (to?.position ?? Infinity) - start);
    const slope = from && to ? (to.gain - from.gain) / (to.position - from.position) : 0;
    for (let gain = gainAt(envelope, start + at); at < end; at++, gain += slope) {
      gains[at] = (gains[at] as number) * gain;
    }
  }
}
