// Gets the surround sound out of a file whose samples only carry it, as those of a DTS CD do.
import type { AudioFormat } from '../../../../../shared/audio-format.ts';
import { CradleError } from '../../../../../shared/errors.ts';
import { findBitstream } from '../../../../../shared/formats/pcm/bitstream.ts';
import { encodeWavHeader } from '../../../../../shared/formats/pcm/wav.ts';
import { containers } from '../../containers.ts';
import { outputRate, type Decoding } from '../tasks.ts';
import type { Ffmpeg } from './ffmpeg.ts';
import type { Input } from './input.ts';

const frameBytes = 4;
/** Holds three of the longest frames of code. */
const leastJudgedBytes = 24 << 10;
/** The code is held in memory, at 10 MB a minute. */
const maxMinutes = 30;

/** The code for the wanted samples as a file of its own, and which samples to keep of that. */
export async function unpackCarried(
  ffmpeg: Ffmpeg,
  input: Input,
  { format, skip, length, claimedMs }: Decoding,
): Promise<[Input, Decoding]> {
  const from = Math.max(0, Math.floor(skip / outputRate) - 1);
  const until = Math.min((skip + length) / outputRate, claimedMs / 1000 || Infinity);
  if (until - from > maxMinutes * 60) {
    throw new CradleError(
      'limit',
      `It holds surround sound (DTS or Dolby), of which Cradle decodes up to ${maxMinutes} minutes in one track.`,
      { remedy: 'Put a cue sheet beside it that divides it into tracks.' },
    );
  }
  const { demuxer } = containers[format.container];
  // Of a WAV file FFmpeg gets only the samples: see decoding.ts.
  const isWav = demuxer === 'wav';
  const samples = await ffmpeg.collect('run', {
    input,
    demuxer: isWav ? `s${format.bitsPerSample}le` : demuxer,
    reading: [
      ...(isWav ? ['-ar', String(format.sampleRate), '-ac', '2'] : []),
      '-ss',
      String(from),
    ],
    writing: ['-map', '0:a:0', '-t', String(Math.ceil(until - from) + 1), '-f', 's16le'],
  });
  const byteAt = (sample: number): number =>
    frameBytes * Math.round((sample / outputRate - from) * format.sampleRate);
  const own = samples.subarray(byteAt(skip), byteAt(skip + length));
  // A DTS disc may have a track of plain sound too.
  if (own.length >= leastJudgedBytes && !findBitstream(own)) return asPlainSound(own, format);
  const offset = findBitstream(samples)?.offset ?? 0;
  const code = samples.subarray(offset);
  const start = Math.round((from + offset / frameBytes / format.sampleRate) * outputRate);
  return [
    inputOf(code),
    {
      format: {
        ...format,
        codec: 'other',
        container: format.carries ?? 'dts',
        bitsPerSample: 0,
        carries: undefined,
      },
      links: [{ start: 0, end: code.length }],
      skip: Math.max(0, skip - start),
      length: length - Math.max(0, start - skip),
      claimedMs: 0,
    },
  ];
}

function asPlainSound(samples: Uint8Array, format: AudioFormat): [Input, Decoding] {
  const { sampleRate } = format;
  const frames = Math.floor(samples.length / frameBytes);
  const file = Buffer.concat([
    encodeWavHeader({ channels: 2, sampleRate, sampleBytes: 2, coding: 'signed', frames }),
    samples,
  ]);
  return [
    inputOf(file),
    {
      format: { ...format, codec: 'pcm', container: 'wav', bitsPerSample: 16, carries: undefined },
      links: [{ start: 0, end: file.length }],
      skip: 0,
      length: Infinity,
      claimedMs: 0,
    },
  ];
}

function inputOf(file: Uint8Array): Input {
  return { size: file.length, bytes: (at, count) => file.subarray(at, at + count) };
}
