import { createStore, useStore, type StoreApi } from 'zustand';
import { savedSwitches, type Switches } from '../../../shared/formats/protools/mix/balance.ts';
import { mixerOf, type Mixer } from '../../../shared/formats/protools/mix/mixer.ts';
import type { Session } from '../../../shared/formats/protools/session.ts';
import type { Heard } from '../../../shared/session-calls.ts';
import { call } from '../../bridge.ts';
import { attempt, complain } from '../../ui/toasts.ts';
import { openSpeakers, type Speakers } from './speakers.ts';
import { SoundStream } from './stream.ts';

export type Audition = Extract<Heard, { kind: 'clip' }>;

interface PlaybackState {
  playing?: Heard['kind'];
  /** Where the mix starts, or last started. */
  cursor: number;
  switches: Switches;
}

/** Plays one session: its mix from the cursor, or one clip or file by itself. */
export class Playback {
  readonly mixer: Mixer;
  readonly store: StoreApi<PlaybackState>;
  private speakers?: Speakers;
  private stream?: SoundStream;
  private auditioned?: string;

  constructor(
    private readonly path: string,
    private readonly session: Session,
  ) {
    this.mixer = mixerOf(session);
    this.store = createStore<PlaybackState>(() => ({
      cursor: 0,
      switches: savedSwitches(this.mixer),
    }));
  }

  /** Of the playhead, which moves too often to be state. */
  get position(): number {
    const { playing, cursor } = this.store.getState();
    return playing === 'mix' && this.stream ? this.stream.position : cursor;
  }

  togglePlay(): void {
    const { playing, cursor } = this.store.getState();
    if (playing) this.stop();
    else this.playMix(cursor < this.mixer.length ? cursor : 0);
  }

  moveTo(position: number): void {
    const cursor = Math.max(0, Math.round(position));
    if (this.store.getState().playing === 'mix') this.playMix(cursor);
    else this.store.setState({ cursor });
  }

  toggleSwitch(name: keyof Switches, track: number): void {
    const { switches } = this.store.getState();
    const others = switches[name].filter((other) => other !== track);
    const changed = others.length < switches[name].length ? others : [...others, track];
    this.store.setState({ switches: { ...switches, [name]: changed } });
    this.moveTo(this.position);
  }

  /** Gives what plays a clip by itself, and stops it the second time. */
  auditionOf(clip: Audition | undefined): (() => void) | undefined {
    return clip && (() => this.toggleAudition(clip));
  }

  private toggleAudition(clip: Audition): void {
    const isOn =
      this.store.getState().playing === 'clip' && this.auditioned === JSON.stringify(clip);
    this.auditioned = JSON.stringify(clip);
    this.stop();
    if (!isOn) attempt(this.play(clip, 0, clip.length));
  }

  stop(): void {
    this.store.setState({ cursor: this.position, playing: undefined });
    this.stream?.stop();
    this.speakers?.close();
    this.stream = this.speakers = undefined;
  }

  private playMix(cursor: number): void {
    this.store.setState({ cursor });
    attempt(
      this.play({ kind: 'mix', ...this.store.getState().switches }, cursor, this.mixer.length),
    );
  }

  private async play(heard: Heard, start: number, end: number): Promise<void> {
    const reported = new Set<string | undefined>();
    const read = async (from: number, frames: number): Promise<Float32Array> => {
      const { samples, faults } = await call('renderSession', {
        path: this.path,
        heard,
        start: from,
        frames,
      });
      for (const fault of faults) {
        if (!reported.has(fault.path)) complain(fault);
        reported.add(fault.path);
      }
      return samples;
    };
    this.stream?.stop();
    this.speakers ??= openSpeakers(this.session.sampleRate, () => this.stop());
    const stream = (this.stream = new SoundStream(this.speakers.input, { start, end, read }));
    this.store.setState({ playing: heard.kind });
    try {
      await stream.play();
    } finally {
      if (this.stream === stream) this.stop();
    }
  }
}

export function usePlayback<Part>(
  playback: Playback,
  select: (state: PlaybackState) => Part,
): Part {
  return useStore(playback.store, select);
}
