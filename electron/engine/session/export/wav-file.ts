import { CradleError } from '../../../../shared/errors.ts';
import { encodeWavHeader } from '../../../../shared/formats/pcm/wav.ts';
import { describeLosses } from '../../../../shared/formats/protools/words.ts';
import type { Project } from '../project.ts';
import { SampleReader } from '../render/sample-reader.ts';
import type { Sound } from '../render/sound.ts';
import type { Findings, Piece, PlannedFile } from './planned.ts';

interface WavPlan {
  path: string;
  sound: Sound;
  frames: number;
  sampleRate?: number;
  /** A factor for the whole. With one, the file's peak is measured too. */
  gain?: number;
}

const blockSamples = 1 << 18;
/** A Pro Tools timeline is one day long. */
const maxHours = 25;

/** A sound as a 32-bit float WAV, stamped with the session's start. */
export function wavFile(project: Project, plan: WavPlan): PlannedFile {
  const { session } = project;
  const { path, sound, frames, gain, sampleRate = session.sampleRate } = plan;
  const { channels } = sound;
  if (!(frames <= maxHours * 3600 * session.sampleRate && sampleRate <= 1e6)) {
    const message = `Its audio lasts over ${maxHours} hours, the most that Cradle renders.`;
    throw new CradleError('limit', message, { path: session.path });
  }
  const { startFrame = 0, rate = 1 } = session.timecode ?? {};
  const timeReference = Math.round((startFrame / rate) * sampleRate);
  const header = encodeWavHeader({
    channels,
    sampleRate,
    frames,
    timeReference,
    description: describeLosses(session).join(' '),
    sampleBytes: 4,
    coding: 'float',
  });

  async function* content(findings: Findings): AsyncGenerator<Piece> {
    yield header;
    const reader = new SampleReader(project);
    const blockFrames = Math.floor(blockSamples / channels);
    const block = new Float32Array(blockFrames * channels);
    try {
      for (let start = 0; start < frames; start += blockFrames) {
        const samples = block.subarray(0, Math.min(blockFrames, frames - start) * channels);
        const isSounding = await sound.render(reader, start, samples);
        if (isSounding && gain !== undefined) {
          if (gain !== 1) amplify(samples, gain);
          findings.peaks.set(path, Math.max(findings.peaks.get(path) ?? 0, peakOf(samples)));
        }
        yield isSounding ? new Uint8Array(block.buffer, 0, samples.byteLength) : samples.byteLength;
      }
    } finally {
      await reader.close();
      for (const [file, fault] of reader.faults) findings.faults.set(file, fault);
    }
  }
  return { path, size: header.length + frames * channels * 4, content };
}

function amplify(samples: Float32Array, gain: number): void {
  for (let at = 0; at < samples.length; at++) samples[at] = (samples[at] as number) * gain;
}

function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let at = 0, { length } = samples; at < length; at++) {
    const level = Math.abs(samples[at] as number);
    if (level > peak) peak = level;
  }
  return peak;
}
