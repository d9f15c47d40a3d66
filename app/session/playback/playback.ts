import { createStore, useStore, type StoreApi } from 'zustand';
import { savedSwitches, type Switches } from '../../../shared/formats/protools/mix/balance.ts';
import { mixerOf, type Mixer } from '../../../shared/formats/protools/mix/mixer.ts';
import type { Session } from '../../../shared/formats/protools/session.ts';
import { shownTracks } from '../../../shared/formats/protools/unplaced.ts';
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

/** By a session's path: each mute and solo that the user has set or cleared, by switch and track. */
const chosenSwitches = new Map<string, Map<string, boolean>>();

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
      switches: this.currentSwitches(),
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
    else if (this.mixer.length > 0) this.playMix(cursor < this.mixer.length ? cursor : 0);
  }

  moveTo(position: number): void {
    const cursor = Math.max(0, Math.round(position));
    if (this.store.getState().playing === 'mix') this.playMix(cursor);
    else this.store.setState({ cursor });
  }

  toggleSwitch(name: keyof Switches, track: number): void {
    const chosen = chosenSwitches.get(this.path) ?? new Map<string, boolean>();
    chosen.set(this.keyOf(name, track), !this.store.getState().switches[name].includes(track));
    chosenSwitches.set(this.path, chosen);
    this.store.setState({ switches: this.currentSwitches() });
    this.moveTo(this.position);
  }

  /** Not by position: Pro Tools may have saved the session with other tracks since. */
  private keyOf(name: keyof Switches, index: number): string {
    const track = shownTracks(this.session)[index];
    return `${name} ${track?.id ?? index} ${track?.name}`;
  }

  private currentSwitches(): Switches {
    const saved = savedSwitches(this.mixer);
    const chosen = chosenSwitches.get(this.path);
    const tracksWith = (name: keyof Switches): number[] => {
      const wasOn = new Set(saved[name]);
      const indexes = this.mixer.strips.map(({ index }) => index);
      return indexes.filter((index) => chosen?.get(this.keyOf(name, index)) ?? wasOn.has(index));
    };
    return { muted: tracksWith('muted'), soloed: tracksWith('soloed') };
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
