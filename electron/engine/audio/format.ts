import type { IFormat } from 'music-metadata';
import { CradleError } from '../../../shared/errors.ts';
import type { AudioFormat, Codec } from '../../../shared/audio-format.ts';
import { readAt } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';

/** By the id that MP4 or ASF gives a track. Their descriptions are optional, and may be translated. */
const codecsById = new Map<string | undefined, Codec>([
  ['mp4a', 'aac'],
  ['.mp3', 'mp3'],
  ['alac', 'alac'],
  ['fLaC', 'flac'],
  ['0x0160', 'wma'],
  ['0x0161', 'wma'],
  ['0x0162', 'wma-pro'],
  ['0x0163', 'wma-lossless'],
]);

/** For the other containers, by music-metadata's description. The first match counts. */
const codecsByName: [RegExp, Codec][] = [
  [/^AAC/, 'aac'],
  [/FLAC/, 'flac'],
  [/Vorbis/, 'vorbis'],
  [/Opus/, 'opus'],
  [/^(A|MU|µ)LAW|G\.711/i, 'g711'],
  [/^(DVI_)?ADPCM$/, 'adpcm'],
  [/float|fl32|fl64/i, 'float'],
  // 65534 is an extensible WAV file, whose true format music-metadata does not read.
  [/^(Linear )?PCM|not compressed|sowt|twos|65534/i, 'pcm'],
];

const lossless: Codec[] = ['flac', 'alac', 'pcm', 'float', 'wma-lossless'];

export function isLossless({ codec }: AudioFormat): boolean {
  return lossless.includes(codec);
}

const codecNames: Partial<Record<Codec, string>> = {
  vorbis: 'Ogg Vorbis',
  opus: 'Opus',
  g711: 'G.711',
  'wma-pro': 'WMA Pro',
  'wma-lossless': 'WMA Lossless',
};

export function nameOfFormat({ codec, container, sampleRate, bitrate }: AudioFormat): string {
  if (codec === 'mp3' && container === 'mp4') return 'MP3 in MP4';
  if (codec === 'mp3') return `MP3 (${sampleRate / 1000} kHz, ${bitrate} kbit/s)`;
  const isPlain = codec === 'pcm' || codec === 'float';
  return codecNames[codec] ?? (isPlain ? container : codec).toUpperCase();
}

/** The format of anything but MPEG frames. */
export function formatOf(
  found: IFormat,
  container: AudioFormat['container'],
  bytes: number,
): AudioFormat {
  // With a picture, the file's own figures may be those of the picture.
  const sound = found.hasVideo ? found.trackInfo.find(({ audio }) => audio) : undefined;
  const codec = codecOf(
    found,
    found.hasVideo && container === 'ogg' ? sound?.codecName : found.codec,
  );
  const bitsPerSecond =
    sound?.bitrate || found.bitrate || (found.duration ? (bytes * 8) / found.duration : 0);
  return {
    codec,
    container,
    sampleRate: found.sampleRate ?? 0,
    channels: found.numberOfChannels ?? 2,
    bitsPerSample: lossless.includes(codec) ? (found.bitsPerSample ?? 16) : 0,
    bitrate: Number.isFinite(bitsPerSecond) ? Math.round(bitsPerSecond / 1000) : 0,
  };
}

function codecOf({ trackInfo }: IFormat, description = ''): Codec {
  const codec =
    trackInfo.map(({ codecId }) => codecsById.get(codecId)).find(Boolean) ??
    codecsByName.find(([pattern]) => pattern.test(description))?.[1];
  if (codec) return codec;
  const name = description || trackInfo.find(({ audio }) => audio)?.codecId;
  if (!name) throw new CradleError('not-audio', 'Cradle finds no audio in it that it can read.');
  throw new CradleError('unsupported', `Its audio is ${name}, which Cradle cannot read.`);
}

/** The ids of ASF's encryption objects, and the names of MP4's encrypted sample entries. */
const drmMarks: Partial<Record<AudioFormat['container'], RegExp>> = {
  asf: /\xfb\xb3.\x22\x23\xbd\xd2.\xb4\xb7|\xe6\x8a\x29\x22\x26.\x4c\xb9\x35\xda/s,
  mp4: /^.{4}ftypM4P |stsd.{12}(drms|enca|aavd)/s,
};
const drmSearchBytes = 1 << 18;

export async function refuseProtected(
  source: ByteSource,
  container: AudioFormat['container'],
): Promise<void> {
  const mark = drmMarks[container];
  if (!mark) return;
  // The headers stand at one end of the file or the other.
  for (const start of new Set([0, Math.max(0, source.size - drmSearchBytes)])) {
    const bytes = Buffer.from(await readAt(source, start, drmSearchBytes));
    if (!mark.test(bytes.toString('latin1'))) continue;
    throw new CradleError('protected', 'It is locked with DRM.', {
      remedy: 'Get an unprotected copy from where you bought it.',
    });
  }
}
