import type { Envelope } from './envelope.ts';
import { busesAfter, type Mixer, type Strip } from './mixer.ts';

/** Mutes and solos, as positions in the session's tracks. */
export interface Switches {
  muted: number[];
  soloed: number[];
}

export type Sides = [left: number, right: number];

/** All that lies between a track and the stereo mix. */
export interface Balance {
  /** For each channel of the track, with every fader that stands still. */
  sides: Sides[];
  /** The faders that move. */
  envelopes: Envelope[];
}

/** A solo that was left on is shown and not followed: it would hide the rest of the song. */
export function savedSwitches({ strips }: Mixer): Switches {
  return { muted: strips.filter(({ muted }) => muted).map(({ index }) => index), soloed: [] };
}

/** The audio tracks that are heard. A bus passes its mute or solo on to all that feed it. */
export function heardStrips({ strips }: Mixer, switches: Switches): Strip[] {
  const [muted, soloed] = [new Set(switches.muted), new Set(switches.soloed)];
  return strips.filter((strip) => {
    const route = [strip, ...busesAfter(strip)].map(({ index }) => index);
    const isWanted = soloed.size === 0 || route.some((index) => soloed.has(index));
    return strip.role === 'audio' && isWanted && !route.some((index) => muted.has(index));
  });
}

/** Equal power: 3 dB down in the centre, and untouched at either side. */
export function sidesOf(pan: number): Sides {
  return [Math.sin(((1 - pan) * Math.PI) / 4), Math.sin(((1 + pan) * Math.PI) / 4)];
}

export function balanceOf(strip: Strip, master: Strip): Balance {
  const after = [...busesAfter(strip), master];
  const route = [strip, ...after];
  const gain = route.reduce((all, one) => all * (one.automation ? 1 : one.gain), 1);
  const through = ([left, right]: Sides, { pans: [leftPan = -1, rightPan = 1] }: Strip): Sides => {
    const [ofLeft, ofRight] = [sidesOf(leftPan), sidesOf(rightPan)];
    return [left * ofLeft[0] + right * ofRight[0], left * ofLeft[1] + right * ofRight[1]];
  };
  return {
    sides: strip.pans.map((pan) => {
      const [left, right] = after.reduce(through, sidesOf(pan));
      return [left * gain, right * gain];
    }),
    envelopes: route.flatMap(({ automation }) => (automation ? [automation] : [])),
  };
}
