import type { IFormat } from 'music-metadata';
import type { AudioFormat, Codec, Container } from '../../../shared/audio-format.ts';
import type { Metadata } from './metadata/parse.ts';

const onlyCodecs: Partial<Record<Container, Codec>> = {
  ape: 'ape',
  wavpack: 'wavpack',
  musepack7: 'musepack',
  musepack8: 'musepack',
  dsf: 'dsd',
  dsdiff: 'dsd',
};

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
  [/^Speex/, 'speex'],
  [/^(A|MU|µ)LAW|G\.711/i, 'g711'],
  [/^(DVI_)?ADPCM$/, 'adpcm'],
  [/float|fl32|fl64/i, 'float'],
  // 65534 is an extensible WAV file, whose true format music-metadata does not read.
  [/^(Linear )?PCM|not compressed|sowt|twos|65534/i, 'pcm'],
];

const lossless: Codec[] = [
  'flac',
  'alac',
  'pcm',
  'float',
  'wma-lossless',
  'ape',
  'wavpack',
  'tta',
  'dsd',
];

export function isLossless({ codec }: AudioFormat): boolean {
  return lossless.includes(codec);
}

const codecNames: Partial<Record<Codec, string>> = {
  vorbis: 'Ogg Vorbis',
  opus: 'Opus',
  g711: 'G.711',
  'wma-pro': 'WMA Pro',
  'wma-lossless': 'WMA Lossless',
  speex: 'Speex',
  ape: 'Monkey’s Audio',
  wavpack: 'WavPack',
  musepack: 'Musepack',
  ac3: 'AC-3',
};

export function nameOfFormat({ codec, container, sampleRate, bitrate }: AudioFormat): string {
  if (codec === 'mp3' && container !== 'mpeg') return `MP3 in ${container.toUpperCase()}`;
  if (codec === 'mp3') return `MP3 (${sampleRate / 1000} kHz, ${bitrate} kbit/s)`;
  const goesByContainer = codec === 'pcm' || codec === 'float' || codec === 'other';
  return codecNames[codec] ?? (goesByContainer ? container : codec).toUpperCase();
}

/** The format of anything but MPEG frames. Undefined where `metadata` does not tell. */
export function formatOf(
  { format: found, details }: Metadata,
  container: Container,
  bytes: number,
): AudioFormat | undefined {
  // With a picture, the file's own figures may be those of the picture.
  const sound = found.hasVideo ? found.trackInfo.find(({ audio }) => audio) : undefined;
  const description = found.hasVideo && container === 'ogg' ? sound?.codecName : found.codec;
  const codec = details?.codec ?? onlyCodecs[container] ?? codecOf(found, description);
  const { sampleRate = 0 } = found;
  // music-metadata finds no length in some fragmented files.
  if (!codec || !(sampleRate > 0) || (container === 'mp4' && !found.duration)) return undefined;
  const bitsPerSecond =
    sound?.bitrate || found.bitrate || (found.duration ? (bytes * 8) / found.duration : 0);
  return {
    codec,
    container,
    sampleRate,
    channels: found.numberOfChannels ?? 2,
    bitsPerSample: lossless.includes(codec) ? (found.bitsPerSample ?? 16) : 0,
    bitrate: Number.isFinite(bitsPerSecond) ? Math.round(bitsPerSecond / 1000) : 0,
    ...details,
  };
}

function codecOf({ trackInfo }: IFormat, description = ''): Codec | undefined {
  return (
    trackInfo.map(({ codecId }) => codecsById.get(codecId)).find(Boolean) ??
    codecsByName.find(([pattern]) => pattern.test(description))?.[1]
  );
}
