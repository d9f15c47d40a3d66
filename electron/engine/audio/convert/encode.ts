import { createMp3Encoder, type WasmMediaEncoder } from 'wasm-media-encoders';
import { CradleError } from '../../../../shared/errors.ts';
import { mix } from './mix-down.ts';
import type { Sound } from './stream.ts';

type Encoder = WasmMediaEncoder<'audio/mpeg'>;
type Bitrate = Parameters<Encoder['configure']>[0]['bitrate'];

const sampleRates = { least: 4000, most: 768_000 };

let lame: Promise<Encoder> | undefined;

/** MP3 at 44.1 kHz; LAME resamples. A chunk is valid only until the next is asked for. */
export async function* encodeMp3(
  sounds: AsyncIterable<Sound>,
  { bitrate, mono }: { bitrate: number; mono: boolean },
): AsyncGenerator<Uint8Array> {
  const encoder = await (lame ??= createMp3Encoder());
  let current: { sampleRate: number; channels: 1 | 2 } | undefined;
  for await (const { channelData, sampleRate } of sounds) {
    if (current?.sampleRate !== sampleRate) {
      checkSampleRate(sampleRate);
      if (current) yield encoder.finalize();
      const channels = current?.channels ?? (mono || channelData.length === 1 ? 1 : 2);
      current = { sampleRate, channels };
      encoder.configure({ ...current, bitrate: bitrate as Bitrate, outputSampleRate: 44_100 });
    }
    const channels = fit(channelData, current.channels).map(limit);
    // The encoder sizes its output by the samples going in, which is too small when upsampling.
    const step = Math.ceil(sampleRate / 10);
    for (let at = 0; at < (channels[0]?.length ?? 0); at += step) {
      yield encoder.encode(channels.map((samples) => samples.subarray(at, at + step)));
    }
  }
  if (current) yield encoder.finalize();
}

function checkSampleRate(sampleRate: number): void {
  if (sampleRate >= sampleRates.least && sampleRate <= sampleRates.most) return;
  throw new CradleError('unsupported', `Its sample rate of ${sampleRate} Hz cannot be converted.`);
}

function fit(channels: Float32Array[], count: 1 | 2): Float32Array[] {
  if (channels.length === count) return channels;
  return count === 1 ? [mix(channels, [0.5, 0.5])] : [...channels, ...channels];
}

/** Floating-point files can hold any value, and LAME hangs or aborts on wild ones. */
function limit(samples: Float32Array): Float32Array {
  for (let at = 0; at < samples.length; at++) {
    const sample = samples[at] ?? 0;
    if (!(Math.abs(sample) <= 2)) samples[at] = Math.sign(sample) * 2 || 0;
  }
  return samples;
}
