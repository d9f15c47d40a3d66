/** Left, right, centre and low-frequency effects; with `s`, beside or behind the listener. */
export type Speaker = 'L' | 'R' | 'C' | 'LFE' | 'Ls' | 'Rs' | 'Cs';

type Layouts = Record<number, Speaker[] | undefined>;

/** By the number of channels. FLAC and WAV are so, and most decoders reorder to match. */
export const usualSpeakers: Layouts = {
  3: ['L', 'R', 'C'],
  4: ['L', 'R', 'Ls', 'Rs'],
  5: ['L', 'R', 'C', 'Ls', 'Rs'],
  6: ['L', 'R', 'C', 'LFE', 'Ls', 'Rs'],
  7: ['L', 'R', 'C', 'LFE', 'Cs', 'Ls', 'Rs'],
  8: ['L', 'R', 'C', 'LFE', 'Ls', 'Rs', 'Ls', 'Rs'],
};

/** By AAC's channel configuration, where its decoder does not give the usual order. */
export const aacSpeakers: Layouts = {
  4: ['L', 'R', 'C', 'Cs'],
  7: ['C', 'L', 'R', 'Ls', 'Rs', 'Ls', 'Rs', 'LFE'],
};

/** By the number of channels. */
export const alacSpeakers: Layouts = {
  3: ['C', 'L', 'R'],
  4: ['C', 'L', 'R', 'Cs'],
  5: ['C', 'L', 'R', 'Ls', 'Rs'],
  6: ['C', 'L', 'R', 'Ls', 'Rs', 'LFE'],
  7: ['C', 'L', 'R', 'Ls', 'Rs', 'Cs', 'LFE'],
  8: ['C', 'L', 'R', 'L', 'R', 'Ls', 'Rs', 'LFE'],
};

const maskBits: Speaker[] = ['L', 'R', 'C', 'LFE', 'Ls', 'Rs', 'L', 'R', 'Cs', 'Ls', 'Rs'];

/** The speakers of a WAV channel mask, if it names any. */
export function speakersOfMask(mask: number): Speaker[] | undefined {
  return mask === 0 ? undefined : maskBits.filter((_, bit) => mask & (1 << bit));
}
