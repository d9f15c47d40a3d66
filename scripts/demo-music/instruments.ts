export const sampleRate = 44_100;

/** The level of a note of `hertz`, `seconds` after it was struck. */
export type Instrument = (hertz: number, seconds: number) => number;

const sine = (hertz: number, seconds: number, phase = 0): number =>
  Math.sin(2 * Math.PI * hertz * seconds + phase);
const fading = (seconds: number, lifetime: number): number => Math.exp(-seconds / lifetime);

/** A steel tooth rings with one short, inharmonic overtone. */
export const musicBox: Instrument = (hertz, t) =>
  sine(hertz * 2, t) * fading(t, 0.55) + 0.12 * sine(hertz * 12.54, t) * fading(t, 0.05);

/** Frequency modulation that mellows as the note fades. */
export const electricPiano: Instrument = (hertz, t) =>
  sine(hertz, t, 1.3 * sine(hertz, t) * fading(t, 0.35)) * fading(t, 0.8);

/** The higher a string's harmonic, the sooner it dies. */
export const pluckedString: Instrument = (hertz, t) =>
  [1, 2, 3, 4, 5].reduce(
    (level, harmonic) =>
      level + (sine(hertz * harmonic, t) * fading(t, 0.7 / harmonic)) / harmonic ** 1.6,
    0,
  );

export const bass: Instrument = (hertz, t) =>
  (sine(hertz, t) + 0.3 * sine(hertz * 2, t)) * fading(t, 0.9);
