const half = Math.SQRT1_2;
const [left, right, centre] = [
  [half, 0],
  [0, half],
  [half, half],
] as const;
const [farCentre, unused] = [
  [0.5, 0.5],
  [0, 0],
] as const;

/** How much of each speaker goes left and right (ITU-R BS.775), by its bit in a WAV channel mask. */
const gainsOfSpeakers: (readonly [number, number])[] = [
  [1, 0], // front left
  [0, 1], // front right
  centre,
  unused, // low-frequency effects
  left, // back
  right,
  [1, 0], // front, beside the centre
  [0, 1],
  farCentre, // back
  left, // side
  right,
];

/** By the number of channels: 3.0, quadraphonic, 5.0, 5.1, 6.1 and 7.1. */
const usualSpeakers: Record<number, number> = {
  3: 0x007,
  4: 0x033,
  5: 0x037,
  6: 0x03f,
  7: 0x70f,
  8: 0x63f,
};

/** Folds more than two channels into stereo, scaled so that it cannot clip. */
export function mixDown(channels: Float32Array[], speakers = 0): Float32Array[] {
  if (channels.length <= 2) return channels;
  const mask = speakers || (usualSpeakers[channels.length] ?? 0);
  const named = gainsOfSpeakers.filter((_, bit) => mask & (1 << bit));
  const gains = channels.map((_, channel) => named[channel] ?? farCentre);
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
