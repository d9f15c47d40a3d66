import { Writer } from '../../../shared/formats/binary/writer.ts';
import { frameHeaderAt } from '../../../shared/formats/mpeg/header.ts';
import { encodeId3v2 } from '../../../shared/formats/mpeg/id3.ts';
import { seededRandom } from '../../../shared/formats/testing/mutate.ts';
import { noTags, type Tags } from '../../../shared/tags.ts';

const bitrates = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const sampleRates = [44100, 48000, 32000];

export interface FrameOptions {
  seed?: number;
  frames?: number;
  bitrate?: number;
  sampleRate?: number;
}

/** MPEG-1 Layer III frames that decode to silence. The seed fills their unused bytes. */
export function mp3Frames(options: FrameOptions = {}) {
  const { seed = 1, frames = 20, bitrate = 128, sampleRate = 44100 } = options;
  const rates = (bitrates.indexOf(bitrate) << 4) | (sampleRates.indexOf(sampleRate) << 2);
  const header = Uint8Array.of(0xff, 0xfb, rates, 0);
  const { length } = frameHeaderAt(header, 0)!;
  const random = seededRandom(seed);
  const bytes = Buffer.alloc(frames * length);
  for (let start = 0; start < bytes.length; start += length) {
    bytes.set(header, start);
    for (let offset = 40; offset < 56; offset++) bytes[start + offset] = random(255);
  }
  return bytes;
}

/** An MP3 file, with an ID3v2.3 tag if any tag is given. */
export function mp3(options: FrameOptions & Partial<Tags> = {}) {
  const { seed, frames, bitrate, sampleRate, ...tags } = options;
  const audio = mp3Frames({ seed, frames, bitrate, sampleRate });
  if (Object.keys(tags).length === 0) return audio;
  return Buffer.concat([encodeId3v2({ ...noTags, ...tags }), audio]);
}

/** A 16-bit WAV file of a tone whose pitch depends on the seed. */
export function wav({ seed = 1, seconds = 0.5, sampleRate = 44100, channels = 2 } = {}) {
  const samples = Int16Array.from({ length: Math.round(seconds * sampleRate) * channels }, (_, i) =>
    Math.round(
      8000 * Math.sin((Math.floor(i / channels) * (200 + seed) * 2 * Math.PI) / sampleRate),
    ),
  );
  const file = new Writer('little').bytes(Buffer.from('RIFF')).u32(36 + samples.byteLength);
  file.bytes(Buffer.from('WAVEfmt ')).u32(16).u16(1).u16(channels).u32(sampleRate);
  file
    .u32(sampleRate * channels * 2)
    .u16(channels * 2)
    .u16(16);
  file.bytes(Buffer.from('data')).u32(samples.byteLength);
  return Buffer.concat([file.finish(), new Uint8Array(samples.buffer)]);
}
