import { usualSpeakers, type Speaker } from './speakers.ts';

/** How much of each speaker goes left and right, after ITU-R BS.775. */
const gainsOf: Record<Speaker, [number, number]> = {
  L: [1, 0],
  R: [0, 1],
  C: [Math.SQRT1_2, Math.SQRT1_2],
  LFE: [0, 0],
  Ls: [Math.SQRT1_2, 0],
  Rs: [0, Math.SQRT1_2],
  Cs: [0.5, 0.5],
};

/** Folds more than two channels into stereo, scaled so that it cannot clip. */
export function mixDown(channels: Float32Array[], speakers?: Speaker[]): Float32Array[] {
  if (channels.length <= 2) return channels;
  const layout = speakers ?? usualSpeakers[channels.length];
  const gains = channels.map((_, channel) => gainsOf[layout?.[channel] ?? 'Cs']);
  const sides = [gains.map(([gain]) => gain), gains.map(([, gain]) => gain)];
  const loudest = Math.max(...sides.map((side) => side.reduce((sum, gain) => sum + gain)));
  return sides.map((side) =>
    mix(
      channels,
      side.map((gain) => gain / loudest),
    ),
  );
}

export function mix(channels: Float32Array[], gains: number[]): Float32Array {
  const sum = new Float32Array(channels[0]?.length ?? 0);
  channels.forEach((samples, channel) => {
    const gain = gains[channel];
    if (!gain) return;
    for (let at = 0; at < sum.length; at++) sum[at] = (sum[at] ?? 0) + gain * (samples[at] ?? 0);
  });
  return sum;
}
