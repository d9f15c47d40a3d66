import type { Edit } from '../../../../shared/formats/protools/mix/edits.ts';
import { applyEnvelope } from '../../../../shared/formats/protools/mix/envelope.ts';
import { fadeGain } from '../../../../shared/formats/protools/mix/fades.ts';
import { firstIndex } from '../../../../shared/formats/protools/first-index.ts';
import type { SampleReader } from './sample-reader.ts';
import type { Sound } from './sound.ts';

/** Edits with their clip gain and fades, before any fader. */
export class TrackSound implements Sound {
  readonly edits: Edit[];
  /** For each edit, the latest end of it and those before it. */
  private readonly reaches: number[];

  constructor(
    edits: Edit[],
    readonly channels: number,
  ) {
    let reach = 0;
    this.edits = edits.filter(({ muted }) => !muted);
    this.reaches = this.edits.map(({ start, length }) => (reach = Math.max(reach, start + length)));
  }

  async render(reader: SampleReader, start: number, into: Float32Array): Promise<boolean> {
    const { channels } = this;
    const end = start + into.length / channels;
    const playing = this.edits
      .slice(
        firstIndex(this.reaches, (reach) => reach > start),
        firstIndex(this.edits, (edit) => edit.start >= end),
      )
      .filter((edit) => edit.start + edit.length > start && reader.canRead(edit));
    if (playing.length > 0) into.fill(0);
    for (const edit of playing) {
      for (const [partStart, partEnd] of partsOf(edit)) {
        const [from, to] = [Math.max(start, partStart), Math.min(end, partEnd)];
        if (from >= to) continue;
        const part = into.subarray((from - start) * channels, (to - start) * channels);
        await renderEdit(reader, edit, from - edit.start, part);
      }
    }
    return playing.length > 0;
  }
}

/** The fade-in, the middle and the fade-out. The middle can often be copied without any gain. */
function partsOf({ start, length, fadeIn, fadeOut }: Edit): [start: number, end: number][] {
  const middleStart = start + (fadeIn?.length ?? 0);
  const middleEnd = Math.max(middleStart, start + length - (fadeOut?.length ?? 0));
  return [
    [start, middleStart],
    [middleStart, middleEnd],
    [middleEnd, start + length],
  ];
}

/** `from` counts from the edit's start. */
async function renderEdit(
  reader: SampleReader,
  edit: Edit,
  from: number,
  into: Float32Array,
): Promise<void> {
  const channels = edit.sources.length;
  const gains = gainsOf(reader, edit, from, into.length / channels);
  // Untouched by any arithmetic, the samples are exactly those of the file.
  if (!gains) return reader.read(edit, edit.offset + from, into);
  const samples = reader.scratch.clip.take(into.length).fill(0);
  await reader.read(edit, edit.offset + from, samples);
  for (let channel = 0; channel < channels; channel++) {
    for (let frame = 0, at = channel; at < into.length; frame++, at += channels) {
      into[at] = (into[at] as number) + (samples[at] as number) * (gains[frame] as number);
    }
  }
}

/** The gain of each frame, or nothing if all are 1. */
function gainsOf(
  reader: SampleReader,
  edit: Edit,
  from: number,
  frames: number,
): Float32Array | undefined {
  const { gain, envelope, fadeIn, fadeOut, length } = edit;
  const fadeInEnd = Math.min(frames, (fadeIn?.length ?? 0) - from);
  const fadeOutStart = Math.max(0, length - (fadeOut?.length ?? 0) - from);
  if (gain === 1 && !envelope && fadeInEnd <= 0 && fadeOutStart >= frames) return undefined;
  const gains = reader.scratch.gains.take(frames).fill(gain);
  if (envelope) applyEnvelope(gains, envelope, from);
  for (let at = 0; fadeIn && at < fadeInEnd; at++) {
    gains[at] = (gains[at] as number) * fadeGain(fadeIn.curve, (from + at) / fadeIn.length);
  }
  for (let at = fadeOutStart; fadeOut && at < frames; at++) {
    gains[at] =
      (gains[at] as number) * fadeGain(fadeOut.curve, (length - from - at) / fadeOut.length);
  }
  return gains;
}
