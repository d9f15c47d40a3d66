import { create } from 'zustand';
import type { TimeScale } from '../../shared/formats/protools/clock.ts';

export const scaleNames: Record<TimeScale, string> = {
  time: 'Min:Sec',
  timecode: 'Timecode',
  bars: 'Bars',
  samples: 'Samples',
};

/** How times are written, in the timeline and in every table. It outlives the open session. */
export const useTimeScale = create<{ scale: TimeScale; lostScales: TimeScale[] }>(() => ({
  scale: 'time',
  lostScales: [],
}));

/** A damaged session may have lost what bars or timecode are counted by. */
export function withholdScales(lostScales: TimeScale[]): void {
  useTimeScale.setState(({ scale }) => ({
    lostScales,
    scale: lostScales.includes(scale) ? 'time' : scale,
  }));
}

/** How often a session has been dropped or chosen. */
export const useOpenings = create<{ openings: number }>(() => ({ openings: 0 }));
