// FFmpeg describes what music-metadata cannot.
import type { AudioFormat, Codec, Container } from '../../../../shared/audio-format.ts';
import { CradleError } from '../../../../shared/errors.ts';
import { Writer } from '../../../../shared/formats/binary/writer.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { damagedHeaders } from '../errors.ts';
import { quickThreads } from '../ffmpeg/pool.ts';
import { formatOf } from '../format.ts';
import { parse, type Metadata } from './parse.ts';

type ProbedTags = Record<string, string>;

/** The part of ffprobe's report that Cradle reads. */
interface Report {
  streams?: {
    codec_type?: string;
    codec_name?: string;
    sample_rate?: string;
    channels?: number;
    bits_per_sample?: number;
    bits_per_raw_sample?: string;
    bit_rate?: string;
    duration?: string;
    disposition?: { attached_pic?: number };
    tags?: ProbedTags;
  }[];
  chapters?: { start_time: string; tags?: ProbedTags }[];
  format?: { duration?: string; tags?: ProbedTags };
}

/** By FFmpeg's name. The first match counts. */
const codecs: [RegExp, Codec][] = [
  [/^pcm_(a|mu)law$/, 'g711'],
  [/^pcm_f/, 'float'],
  [/^pcm_/, 'pcm'],
  [/^adpcm_/, 'adpcm'],
  [/^(dsd_|dst$)/, 'dsd'],
  [/^musepack/, 'musepack'],
  [/^wmav/, 'wma'],
  [/^wmapro$/, 'wma-pro'],
  [/^wmalossless$/, 'wma-lossless'],
];
const sameNames: Codec[] = [
  'mp1',
  'mp2',
  'mp3',
  'flac',
  'vorbis',
  'opus',
  'aac',
  'alac',
  'speex',
  'ape',
  'wavpack',
  'tta',
  'ac3',
];

/** FFmpeg's names for what Vorbis comments call otherwise. */
const commentNames = new Map([
  ['ALBUM_ARTIST', 'ALBUMARTIST'],
  ['TRACK', 'TRACKNUMBER'],
  ['DISC', 'DISCNUMBER'],
  ['YEAR', 'DATE'],
  ['DATE_RELEASED', 'DATE'],
  ['DATE_RECORDED', 'DATE'],
]);
const maxCommentLength = 1 << 18;

/** Without a length in their headers, FFmpeg guesses one from the bit rate of the first packets. */
const guessedLengths: Container[] = ['ac3', 'loas', 'amr', 'dts', 'truehd', 'mlp', 'voc'];

/** `parsed` is what music-metadata made of the file, whose tags are then kept. */
export async function probe(
  source: ByteSource,
  container: Container,
  parsed?: Metadata,
): Promise<{ metadata: Metadata; format: AudioFormat }> {
  const report = JSON.parse((await quickThreads.run('probe', source, container)) || '{}') as Report;
  const sound = soundOf(report);
  const hasVideo = (report.streams ?? []).some(
    (stream) => stream.codec_type === 'video' && !stream.disposition?.attached_pic,
  );
  const claimed = guessedLengths.includes(container)
    ? 0
    : Number(sound.duration ?? report.format?.duration);
  const duration = claimed || (await quickThreads.run('measure', source, container)) / 1000;
  // Beside a picture, a sound track's own title is something like "English 5.1".
  const tags =
    parsed ?? (await asComments({ ...(!hasVideo && sound.tags), ...report.format?.tags }));
  const metadata: Metadata = {
    ...tags,
    details: {
      ...(parsed?.details?.fragmented && { fragmented: true }),
      codec: codecOf(sound.codec_name ?? ''),
    },
    // FFmpeg does not tell a picture's length, so the file's stands for it.
    pictures: report.streams?.flatMap(({ disposition }) =>
      disposition?.attached_pic ? [Buffer.from(String(source.size))] : [],
    ),
    format: {
      ...tags.format,
      duration,
      hasVideo,
      trackInfo: [],
      sampleRate: Number(sound.sample_rate),
      numberOfChannels: sound.channels,
      bitsPerSample: Number(sound.bits_per_raw_sample) || sound.bits_per_sample || undefined,
      bitrate: Number(sound.bit_rate) || undefined,
      chapters: report.chapters?.map(({ start_time, tags }) => ({
        title: tags?.title ?? '',
        start: Number(start_time),
      })),
    },
  };
  const format = formatOf(metadata, container, source.size);
  if (!format) throw damagedHeaders();
  return { metadata, format };
}

function soundOf({ streams = [] }: Report): NonNullable<Report['streams']>[number] {
  const sound = streams.find(({ codec_type }) => codec_type === 'audio');
  if (streams.length === 0) throw damagedHeaders();
  if (!sound) throw new CradleError('not-audio', 'It has no sound track.');
  if (sound.codec_name && sound.codec_name !== 'unknown') return sound;
  throw new CradleError('unsupported', 'Its audio is of a kind that Cradle cannot decode.');
}

function codecOf(name: string): Codec {
  return (
    sameNames.find((codec) => codec === name) ??
    codecs.find(([pattern]) => pattern.test(name))?.[1] ??
    'other'
  );
}

/** Has music-metadata read them as the comments of a FLAC file, so that all tags follow one rule. */
function asComments(tags: ProbedTags): Promise<Metadata> {
  const comments = Object.entries(tags).map(([key, value]) => {
    // Matroska's tags may carry a language.
    const name = key.toUpperCase().replace(/-[A-Z]{3}$/, '');
    return Buffer.from(`${commentNames.get(name) ?? name}=${value.slice(0, maxCommentLength)}`);
  });
  const block = new Writer('little').u32(0).u32(comments.length);
  for (const comment of comments) block.u32(comment.length).bytes(comment);
  const head = new Writer('big').bytes(Buffer.from('fLaC\x84', 'latin1'));
  if (block.length >= 1 << 24) throw new CradleError('limit', 'Its tags are over 16 MB.');
  return parse(bytesSource(head.unsigned(block.length, 3).bytes(block.finish()).finish()), 'flac');
}
