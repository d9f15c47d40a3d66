import { togglePause, useListening } from '../../listening/store.ts';
import { heardVolume, useVolume } from '../../listening/volume.ts';

export interface Speakers {
  input: AudioNode;
  close(): void;
}

let interruptLast: (() => void) | undefined;

/** Sound at the window's volume. It stops whatever is on, and calls `onOther` when more starts. */
export function openSpeakers(sampleRate: number, onOther: () => void): Speakers {
  interruptLast?.();
  interruptLast = onOther;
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
    useListening.subscribe(({ paused }, before) => before.paused && !paused && onOther()),
  ];
  return {
    input,
    close() {
      if (interruptLast === onOther) interruptLast = undefined;
      for (const unsubscribe of subscriptions) unsubscribe();
      void context.close();
    },
  };
}
