import type { Clip, Fade } from '../session.ts';
import { firstIndex } from '../first-index.ts';

export interface EditFade {
  length: number;
  curve: NonNullable<Fade['curve']>;
  /** Whether another clip sounds under it. */
  crossing: boolean;
}

/** A clip over all of the time that it sounds, which its fades may lengthen. */
export interface FadedClip {
  clip: Clip;
  start: number;
  end: number;
  fadeIn?: Fade;
  fadeOut?: Fade;
}

/** The gain of a fade-in that is `share` of the way through. A fade-out is its mirror. */
export function fadeGain(curve: EditFade['curve'], share: number): number {
  return curve === 'linear' ? share : Math.sin((share * Math.PI) / 2);
}

/** Positions in ticks are rounded, so a fade may miss its clip by a sample. */
const rounding = 1;

const endOf = ({ start, length }: Clip | Fade): number => start + length;

/**
 * Gives each fade of one channel to the clip or clips at its edge. Both lists are in order of
 * start. Clips meet inside a crossfade, and each plays on under the other's part of it. In the
 * oldest format a clip also stops where its fade-out begins.
 */
export function attachFades(clips: Clip[], fades: Fade[]): FadedClip[] {
  const faded = clips.map((clip): FadedClip => ({ clip, start: clip.start, end: endOf(clip) }));
  for (const fade of fades) {
    if (fade.length <= 0) continue;
    const edgeOf = (clip: Clip): number => (fade.kind === 'out' ? endOf(clip) : clip.start);
    const index = firstIndex(clips, (clip) => edgeOf(clip) >= fade.anchor - rounding);
    const incoming = fade.kind === 'out' ? undefined : faded[index];
    const outgoing =
      fade.kind === 'in' ? undefined : faded[fade.kind === 'out' ? index : index - 1];
    if (incoming && touches(fade, incoming.clip.start)) {
      Object.assign(incoming, { fadeIn: fade, start: Math.min(incoming.start, fade.start) });
    }
    if (outgoing && touches(fade, endOf(outgoing.clip))) {
      Object.assign(outgoing, { fadeOut: fade, end: Math.max(outgoing.end, endOf(fade)) });
    }
  }
  return faded;
}

function touches(fade: Fade, edge: number): boolean {
  return edge >= fade.start - rounding && edge <= endOf(fade) + rounding;
}
