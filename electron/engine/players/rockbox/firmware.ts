import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { within } from '../../../../shared/names.ts';
import { beyondBasicPlane, isUnusual, kindOf, type Firmware } from '../files/firmware.ts';
import { rockboxFlaws } from './flaws.ts';
import type { Installation } from './installation.ts';

const extensions = [
  ...['mp3', 'mp2', 'ogg', 'oga', 'opus', 'spx', 'flac', 'm4a', 'm4b', 'mp4', 'aac', 'wma'],
  ...['wav', 'aiff', 'aif', 'mpc', 'wv', 'tta', 'ape', 'ac3'],
];

const playable = [
  ...['mp3 in mpeg', 'mp2 in mpeg', 'vorbis in ogg', 'opus in ogg', 'speex in ogg', 'flac in flac'],
  ...['aac in mp4', 'alac in mp4', 'aac in adts', 'wma in asf', 'pcm in wav', 'pcm in aiff'],
  ...['wavpack in wavpack', 'tta in tta', 'ape in ape', 'ac3 in ac3'],
  ...['musepack in musepack7', 'musepack in musepack8'],
];

export function showsArt({ features }: Pick<Installation, 'features'>): boolean {
  return features?.includes('albumart') ?? false;
}

export function rockboxFirmware(installation: Pick<Installation, 'root' | 'features'>): Firmware {
  const { root, features } = installation;
  // The first Archos players decode in a chip that knows only MP3.
  const mp3Only = features !== undefined && !features.includes('swcodec');
  return {
    extensions: mp3Only ? ['mp3'] : extensions,
    folders: {
      music: within(root, 'Music'),
      podcast: within(root, 'Podcasts'),
      audiobook: within(root, 'Audiobooks'),
      recording: within(root, 'Recordings'),
    },
    foreignCharacters: beyondBasicPlane,
    maxDepth: 20,
    // Of its 259 bytes, the rest is for the volume in front and a playlist's `../`.
    maxPathBytes: 230,
    showsArt: showsArt(installation),
    cover: showsArt(installation)
      ? { fileName: 'cover.jpg', pixels: 200, otherNames: /^(cover\.(jpeg|bmp)|folder\.jpg)$/i }
      : undefined,
    lyrics: { withMark: true, untimed: 'txt' },
    needsUnicode: true,
    flaws: rockboxFlaws,
    plays: (format) =>
      (mp3Only ? ['mp3 in mpeg'] : playable).includes(kindOf(format)) && decodes(format, features),
  };
}

/** The most that every player decodes, and decodes in time. */
const maxFlacBlockSize = 4608;
const maxApeLevel = 1000;

/** Rockbox resamples and reduces the bit depth by itself. */
function decodes(format: AudioFormat, features: string[] = []): boolean {
  const { codec, channels, freeFormat, maxBlockSize = 0, compressionLevel = Infinity } = format;
  if (isUnusual(format)) return false;
  if (codec === 'ape' && compressionLevel > maxApeLevel) return false;
  if (format.highEfficiency && !features.includes('codec_aac_he')) return false;
  return channels <= 2 && !freeFormat && maxBlockSize <= maxFlacBlockSize;
}
