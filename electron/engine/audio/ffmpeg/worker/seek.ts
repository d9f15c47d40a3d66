// Starts decoding shortly before a sample, and knows exactly where that is.
import type { AudioFormat } from '../../../../../shared/audio-format.ts';
import { containers } from '../../containers.ts';
import { outputRate } from '../tasks.ts';
import type { Ffmpeg } from './ffmpeg.ts';
import type { Input } from './input.ts';

export interface Seek {
  /** For FFmpeg's input. */
  options: string[];
  /** Of the first sample that then comes out, at `outputRate`. */
  position: number;
}

export const fromTheStart: Seek = { options: [], position: 0 };

/** A decoder and a resampler need some sound before they give what they would have anyway. */
const runUpSeconds = 2;

/** Enough to get past the irregular frames with which a decoder starts. */
const framesToList = 24;
/** Vorbis and WMA vary their frames, but only by multiples of this. */
const shortestFrame = 128;
const roundingSeconds = 0.0015;

export async function seekBefore(
  ffmpeg: Ffmpeg,
  input: Input,
  format: AudioFormat,
  sample: number,
): Promise<Seek> {
  const { seeks, demuxer } = containers[format.container];
  // At a whole second, the samples of every rate coincide.
  const seconds = Math.floor(sample / outputRate) - runUpSeconds;
  // FFmpeg only estimates where a block of ADPCM lies.
  if (!seeks || seconds <= 0 || format.codec === 'adpcm') return fromTheStart;
  const options = ['-ss', String(seconds)];
  if (seeks === 'to the sample') return { options, position: seconds * outputRate };

  const untrimmed = ['-noaccurate_seek', ...options];
  const atStart = await listFrames(ffmpeg, input, demuxer, []);
  const atSeek = await listFrames(ffmpeg, input, demuxer, untrimmed);
  if (!atStart || !atSeek) return fromTheStart;
  const position = Math.round((landing(atStart, atSeek, seconds) * outputRate) / atStart.rate);
  return position <= sample ? { options: untrimmed, position } : fromTheStart;
}

/** The first frames that a run decodes. */
interface FrameList {
  rate: number;
  /** The time stamp of the last, in samples. */
  stamp: number;
  /** The samples in front of the last. */
  before: number;
  /** What the lengths of all but the first are multiples of. */
  unit: number;
}

/**
 * The sample at which decoding begins after the seek. Time stamps give it to a millisecond, and the
 * rest follows from there being a whole number of frames in between.
 */
function landing(atStart: FrameList, atSeek: FrameList, seconds: number): number {
  const { rate } = atStart;
  const rough = seconds * rate + atSeek.stamp - atStart.stamp;
  const unit = gcd(atStart.unit, atSeek.unit);
  const distance = [unit, gcd(unit, shortestFrame)]
    .map((step) => Math.round(rough / step) * step)
    .find((whole) => Math.abs(whole - rough) <= roundingSeconds * rate);
  return atStart.before + (distance ?? rough) - atSeek.before;
}

async function listFrames(
  ffmpeg: Ffmpeg,
  input: Input,
  demuxer: string,
  reading: string[],
): Promise<FrameList | undefined> {
  const writing = ['-map', '0:a:0', '-frames:a', String(framesToList), '-f', 'framecrc'];
  const text = (await ffmpeg.collect('run', { input, demuxer, reading, writing })).toString();
  // Each line has the stream, two time stamps and the frame's length in samples.
  const frames = Array.from(text.matchAll(/^0, *\S+, *(\S+), *(\d+),/gm), (fields) => ({
    stamp: Number(fields[1]),
    length: Number(fields[2]),
  }));
  const rate = Number(/^#sample_rate 0: (\d+)/m.exec(text)?.[1]);
  const last = frames.pop();
  if (!last || frames.length < 2 || !rate) return undefined;
  const lengths = frames.map(({ length }) => length);
  const before = lengths.reduce((sum, length) => sum + length);
  return { rate, stamp: last.stamp, before, unit: lengths.slice(1).reduce(gcd) };
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
