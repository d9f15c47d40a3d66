import type { AudioFormat, Container } from '../../../../../shared/audio-format.ts';
import { CradleError } from '../../../../../shared/errors.ts';
import {
  findBitstream,
  unnoticedCode,
  wordsOf,
} from '../../../../../shared/formats/pcm/bitstream.ts';
import { containers } from '../../containers.ts';
import type { ExactDecoding } from '../decoding.ts';
import { outputRate, type Sound } from '../tasks.ts';
import { unpackCarried } from './carried.ts';
import type { Ffmpeg } from './ffmpeg.ts';
import { withStandardBitrate } from './free-format.ts';
import { partOf, streamedInput, type Input } from './input.ts';
import { checkLength, noSound } from './length-check.ts';
import { fromTheStart, seekBefore } from './seek.ts';
import { readWavStream } from './wav-stream.ts';

const sampleRates = { least: 4000, most: 768_000 };
/** FFmpeg knows where the speakers of up to this many channels stand. */
const placedChannels = 8;
/** If their sound begins late, a frame is lost. In others it may, as beside a picture. */
const beginAtZero: Container[] = ['flac', 'wavpack', 'tta', 'tak'];

/** Undoes a CD's pre-emphasis of 50 and 15 µs at 44.1 kHz: a shelf that is true to 0.1 dB. */
const deEmphasis = 'biquad=b0=0.460351:b1=-0.284408:b2=0.033889:a0=1:a1=-1.054291:a2=0.264123';

/** So many samples of each second are checked for surround sound in code. */
const lookSamples = 4000;

/** Passes on the wanted samples in pieces, all with the same number of channels. */
export async function decode(
  ffmpeg: Ffmpeg,
  file: Input,
  decoding: ExactDecoding,
  onSound: (sound: Sound) => void,
): Promise<void> {
  const { format, links, skip, length, claimedMs, keepsSamples } = decoding;
  if (format.carries)
    return decode(ffmpeg, ...(await unpackCarried(ffmpeg, file, decoding)), onSound);
  checkSampleRate(format);
  const { demuxer } = containers[format.container];
  const seek = links.length === 1 ? await seekBefore(ffmpeg, file, format, skip) : fromTheStart;
  const end = skip + length;
  let position = seek.position;
  let channels: number | undefined;
  const mayBeCode = format.bitsPerSample > 0 && !keepsSamples;
  let [nextLook, isCode] = [0, false];
  const take = (sound: Sound): void => {
    if (mayBeCode && position >= nextLook && (sound[0]?.length ?? 0) >= lookSamples) {
      nextLook = position + outputRate;
      isCode ||=
        findBitstream(wordsOf(sound.map((all) => all.subarray(-lookSamples)))) !== undefined;
    }
    if (isCode) return;
    const [from, to] = [Math.max(0, skip - position), Math.max(0, end - position)];
    position += sound[0]?.length ?? 0;
    channels ??= sound.length;
    const wanted = sound.map((samples) => samples.subarray(from, to));
    if (wanted[0]?.length) onSound(wanted);
  };

  let errors: string[] = [];
  for (const link of links) {
    if (position >= end) break;
    const start = position;
    const part = partOf(file, link);
    const outcome = await ffmpeg.run({
      input: format.freeFormat ? streamedInput(withStandardBitrate(part)) : part,
      demuxer,
      reading: [...seek.options, ...readingOptions(format)],
      writing: [...asWav(format, channels, keepsSamples), ...stopAfter(end - start)],
      write: readWavStream(take),
    });
    ({ errors } = outcome);
    if (isCode) throw unnoticedCode();
    if (position === start) throw noSound(errors);
    const claimed = Math.min(end, (claimedMs * outputRate) / 1000);
    const [before, decoded] = [start / outputRate, (position - start) / outputRate];
    checkLength(format, outcome, { before, decoded, claimed: claimed / outputRate - before });
  }
  if (position <= skip || length <= 0) throw noSound(errors);
}

function readingOptions({ codec, container, bitsPerSample }: AudioFormat): string[] {
  // Lossless codecs have checksums. A frame that fails its own is dropped, and so missed.
  if (bitsPerSample > 0) return ['-err_detect', 'crccheck+explode'];
  // Following a whole edit list takes 100 MB more for ten hours. Its start is heeded anyway.
  return codec === 'aac' && container === 'mp4' ? ['-advanced_editlist', '0'] : [];
}

function asWav(format: AudioFormat, channels?: number, keepsSamples?: boolean): string[] {
  const layouts = channels === undefined ? 'mono|stereo' : channels === 1 ? 'mono' : 'stereo';
  const all = Array.from({ length: format.channels }, (_, channel) => `c${channel}`);
  const filters = [
    ...(beginAtZero.includes(format.container) ? [] : ['asetpts=PTS-STARTPTS']),
    ...(format.channels > placedChannels ? [`pan=mono|c0<${all.join('+')}`] : []),
    ...(keepsSamples ? [`asetrate=${outputRate}`] : []),
    // The limit scales a mix of several channels so that it cannot clip.
    `aresample=${outputRate}:rematrix_maxval=1`,
    ...(format.preEmphasis ? ['aformat=sample_fmts=flt', deEmphasis] : []),
    `aformat=sample_fmts=flt:channel_layouts=${layouts}`,
  ];
  const bare = ['-map_metadata', '-1', '-map_chapters', '-1', '-flush_packets', '0'];
  return ['-map', '0:a:0', ...bare, '-af', filters.join(), '-c:a', 'pcm_f32le', '-f', 'wav'];
}

/** A second more, since the cut itself is made by counting samples. */
function stopAfter(samples: number): string[] {
  return Number.isFinite(samples) ? ['-t', String(Math.ceil(samples / outputRate) + 1)] : [];
}

function checkSampleRate({ codec, sampleRate }: AudioFormat): void {
  const isUsual = sampleRate >= sampleRates.least && sampleRate <= sampleRates.most;
  if (isUsual || sampleRate === 0 || codec === 'dsd') return;
  throw new CradleError('unsupported', `Its sample rate of ${sampleRate} Hz cannot be converted.`);
}
