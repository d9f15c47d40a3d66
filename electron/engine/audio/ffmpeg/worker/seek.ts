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

/** Reaches past the Ogg page in which a seek lands, whose time stamps may all be wrong. */
const listedSeconds = 8;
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
  const isExact = seeks === 'exactly' && format.codec !== 'vorbis';
  if (isExact) return { options, position: seconds * outputRate };

  const untrimmed = ['-noaccurate_seek', ...options];
  const atStart = await listFrames(ffmpeg, input, demuxer, []);
  const atSeek = await listFrames(ffmpeg, input, demuxer, untrimmed);
  if (!atStart || !atSeek) return fromTheStart;
  const stamped = seconds * atStart.rate + atSeek.lead - atStart.lead;
  const landing = seeks === 'exactly' ? stamped : onFrameGrid(stamped, atStart, atSeek);
  const position = Math.round((landing * outputRate) / atStart.rate);
  return position <= sample ? { options: untrimmed, position } : fromTheStart;
}

/** The first frames that a run decodes. */
interface FrameList {
  rate: number;
  /** How far their time stamps usually are ahead of the count of their samples. */
  lead: number;
  /** The length of the first, which a decoder may have trimmed. */
  first: number;
  /** What the lengths of the others are multiples of. */
  unit: number;
}

/** Time stamps give `landing` to a millisecond. The rest follows from frames being whole. */
function onFrameGrid(landing: number, atStart: FrameList, atSeek: FrameList): number {
  const shift = atSeek.first - atStart.first;
  const unit = gcd(atStart.unit, atSeek.unit);
  const nearest = [unit, gcd(unit, shortestFrame)]
    .map((step) => Math.round((landing + shift) / step) * step - shift)
    .find((whole) => Math.abs(whole - landing) <= roundingSeconds * atStart.rate);
  return nearest ?? landing;
}

async function listFrames(
  ffmpeg: Ffmpeg,
  input: Input,
  demuxer: string,
  reading: string[],
): Promise<FrameList | undefined> {
  const writing = ['-map', '0:a:0', '-t', String(listedSeconds), '-f', 'framecrc'];
  const text = (await ffmpeg.collect('run', { input, demuxer, reading, writing })).toString();
  // Each line has the stream, two time stamps and the frame's length in samples.
  const frames = Array.from(text.matchAll(/^0, *\S+, *(\S+), *(\d+),/gm), (fields) => ({
    stamp: Number(fields[1]),
    length: Number(fields[2]),
  }));
  const rate = Number(/^#sample_rate 0: (\d+)/m.exec(text)?.[1]);
  // The last is cut off, by the limit or by the end of the file.
  const [first, ...others] = frames.slice(0, -1);
  if (!first || others.length === 0 || !rate) return undefined;
  let counted = first.length;
  const leads = others.map(({ stamp, length }) => stamp - ((counted += length) - length));
  const later = leads.slice(leads.length >> 1).sort((a, b) => a - b);
  const unit = others.map(({ length }) => length).reduce(gcd);
  return { rate, lead: later[later.length >> 1] ?? 0, first: first.length, unit };
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
