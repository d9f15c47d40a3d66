import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Span } from '../../../../shared/audio-format.ts';
import { slice } from '../../storage/byte-source.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { scratch } from '../../testing/scratch.ts';
import { convertToMp3, type Conversion } from '../convert/convert.ts';
import { describeAudio } from '../describe.ts';
import { prepareDecoding } from '../ffmpeg/decoding.ts';
import { quickThreads } from '../ffmpeg/pool.ts';
import { audioRangeOf } from '../sniff.ts';

/** A file's sound at 44.1 kHz. */
export async function listen(file: Uint8Array, span?: Span) {
  const source = bytesSource(file);
  const description = await describeAudio(source, 'name');
  const { start, end } = audioRangeOf(description.layout, file.length);
  const audio = slice(source, start, end);
  const { input, decoding } = await prepareDecoding(audio, { ...description, span });
  const channels = await quickThreads.run('decode', input, decoding);
  const samples = channels[0]?.length ?? 0;
  return { channels, samples, seconds: samples / 44_100 };
}

export async function conversionOf(file: Uint8Array, options: Partial<Conversion> = {}) {
  const folder = scratch({ source: file });
  const { layout, format, durationMs } = await describeAudio(bytesSource(file), 'source');
  const ranges = [audioRangeOf(layout, file.length)];
  const [path, output] = [join(folder, 'source'), join(folder, 'output')];
  return { path, ranges, format, durationMs, output, bitrate: 192, ...options };
}

export async function converted(file: Uint8Array, options?: Partial<Conversion>) {
  const conversion = await conversionOf(file, options);
  await convertToMp3(conversion);
  return readFileSync(conversion.output);
}

/** The amplitude of one pitch in up to half a second of samples, away from their start. */
export function levelOf(samples: Float32Array, pitch: number) {
  const middle = samples.subarray(4410, samples.length < 30_000 ? 8820 : 4410 + 22_050);
  const part = (wave: (angle: number) => number) =>
    middle.reduce((sum, sample, at) => sum + sample * wave((2 * Math.PI * pitch * at) / 44_100), 0);
  return (2 * Math.hypot(part(Math.sin), part(Math.cos))) / middle.length;
}

/** The largest difference between two stretches of sound. */
export function distance(a: Float32Array, b: Float32Array) {
  return a.reduce((most, sample, at) => Math.max(most, Math.abs(sample - b[at]!)), 0);
}
