import { togglePause, useListening } from '../../listening/store.ts';
import { heardVolume, useVolume } from '../../listening/volume.ts';

export interface Speakers {
  input: AudioNode;
  close(): void;
}

/** Sound at the window's volume. It pauses any music that is on, and calls `onMusic` when some starts. */
export function openSpeakers(sampleRate: number, onMusic: () => void): Speakers {
  if (!useListening.getState().paused) togglePause();
  const context = new AudioContext({ sampleRate, latencyHint: 'balanced' });
  const input = context.createGain();
  const followVolume = (): void => {
    input.gain.value = (heardVolume(useVolume.getState()) / 100) ** 2;
  };
  followVolume();
  input.connect(context.destination);
  const subscriptions = [
    useVolume.subscribe(followVolume),
    useListening.subscribe(({ paused }, before) => before.paused && !paused && onMusic()),
  ];
  return {
    input,
    close() {
      for (const unsubscribe of subscriptions) unsubscribe();
      void context.close();
    },
  };
}
