import {
  balanceOf,
  heardStrips,
  sidesOf,
  type Balance,
  type Switches,
} from '../../../../shared/formats/protools/mix/balance.ts';
import type { Edit } from '../../../../shared/formats/protools/mix/edits.ts';
import { applyEnvelope } from '../../../../shared/formats/protools/mix/envelope.ts';
import { defaultPans, type Mixer } from '../../../../shared/formats/protools/mix/mixer.ts';
import type { SampleReader } from './sample-reader.ts';
import type { Sound } from './sound.ts';
import { TrackSound } from './track.ts';

interface Part extends Balance {
  track: TrackSound;
}

/** Tracks through their faders and pans, in stereo. */
export class MixSound implements Sound {
  readonly channels = 2;

  private constructor(private readonly parts: Part[]) {}

  static ofSession(mixer: Mixer, switches: Switches): MixSound {
    return new MixSound(
      heardStrips(mixer, switches).map((strip) => ({
        track: new TrackSound(strip.edits, strip.pans.length),
        ...balanceOf(strip, mixer.master),
      })),
    );
  }

  /** One clip or file, past every fader. */
  static ofEdit(edit: Edit): MixSound {
    const { length } = edit.sources;
    const sides = defaultPans(length).map(sidesOf);
    return new MixSound([{ track: new TrackSound([edit], length), sides, envelopes: [] }]);
  }

  get edits(): Edit[] {
    return this.parts.flatMap(({ track }) => track.edits);
  }

  async render(reader: SampleReader, start: number, into: Float32Array): Promise<boolean> {
    const frames = into.length / 2;
    let isSounding = false;
    for (const { track, sides, envelopes } of this.parts) {
      const samples = reader.scratch.track.take(frames * track.channels);
      if (!(await track.render(reader, start, samples))) continue;
      if (!isSounding) into.fill(0);
      isSounding = true;
      const gains = reader.scratch.gains.take(frames).fill(1);
      for (const envelope of envelopes) applyEnvelope(gains, envelope, start);
      sides.forEach(([left, right], channel) => {
        for (let frame = 0, at = channel; frame < frames; frame++, at += sides.length) {
          const sample = (samples[at] as number) * (gains[frame] as number);
          into[frame * 2] = (into[frame * 2] as number) + sample * left;
          into[frame * 2 + 1] = (into[frame * 2 + 1] as number) + sample * right;
        }
      });
    }
    return isSounding;
  }
}
