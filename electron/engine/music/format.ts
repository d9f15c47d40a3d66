import type { IFormat } from 'music-metadata';
import { CradleError } from '../../../shared/errors.ts';
import type { AudioFormat, Codec } from '../../../shared/model.ts';
import { readAt } from '../storage/sources.ts';
import type { ByteSource } from '../storage/volume.ts';

/** By music-metadata's description. The first match counts. */
const codecs: [RegExp, Codec][] = [
  [/^(Windows Media|WMA).*Lossless/i, 'wma-lossless'],
  [/^(Windows Media|WMA).*Pro/i, 'wma-pro'],
  [/^(Windows Media Audio|WMA)(?!.*Voice)/i, 'wma'],
  [/ALAC/i, 'alac'],
  [/AAC/i, 'aac'],
  [/FLAC/i, 'flac'],
  [/Vorbis/i, 'vorbis'],
  [/Opus/i, 'opus'],
  [/float|fl32|fl64/i, 'float'],
  [/^PCM|not compressed|sowt|twos|EXTENSIBLE|65534/i, 'pcm'],
];
const lossless: Codec[] = ['flac', 'alac', 'pcm', 'float', 'wma-lossless'];

export function isLossless({ codec }: AudioFormat): boolean {
  return lossless.includes(codec);
}

const codecNames: Partial<Record<Codec, string>> = {
  vorbis: 'Ogg Vorbis',
  opus: 'Opus',
  'wma-pro': 'WMA Pro',
  'wma-lossless': 'WMA Lossless',
};

export function nameOfFormat({ codec, container, sampleRate, bitrate }: AudioFormat): string {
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
  const codec = codecs.find(([pattern]) => pattern.test(found.codec ?? ''))?.[1];
  if (!found.codec) throw new CradleError('not-audio', 'It holds no audio.');
  if (!codec) {
    throw new CradleError('unsupported', `Its audio is ${found.codec}, which Cradle cannot read.`);
  }
  const bitsPerSecond = found.bitrate || (found.duration ? (bytes * 8) / found.duration : 0);
  return {
    codec,
    container,
    sampleRate: found.sampleRate ?? 0,
    channels: found.numberOfChannels ?? 2,
    bitsPerSample: lossless.includes(codec) ? (found.bitsPerSample ?? 16) : 0,
    bitrate: Number.isFinite(bitsPerSecond) ? Math.round(bitsPerSecond / 1000) : 0,
  };
}

const asfEncryptionIds = ['fbb3112223bdd211b4b700a0c955fc6e', '14e68a292226174cb935dae07ee9289c'];
const asfHeaderBytes = 1 << 18;

export async function refuseProtected(
  source: ByteSource,
  container: AudioFormat['container'],
  codec = '',
): Promise<void> {
  if (container !== 'mp4' && container !== 'asf') return;
  const head = Buffer.from(await readAt(source, 0, container === 'asf' ? asfHeaderBytes : 12));
  const locked =
    container === 'asf'
      ? asfEncryptionIds.some((id) => head.includes(id, 0, 'hex'))
      : /drms|enca|aavd/i.test(codec) || head.includes('M4P ');
  if (locked) {
    throw new CradleError('protected', 'It is locked with DRM.', {
      remedy: 'Get an unprotected copy from where you bought it.',
    });
  }
}
