import type { AudioFormat } from '../../../../shared/audio-format.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { readAiff } from './aiff.ts';
import { readAsf } from './asf.ts';
import { readFlac } from './flac.ts';
import { readMp4 } from './mp4.ts';
import { readOgg } from './ogg.ts';
import { overlaid, parse, type Metadata } from './parse.ts';

/** What music-metadata finds, made good where it misreads or refuses an ordinary file. */
export function readMetadata(
  source: ByteSource,
  container: AudioFormat['container'],
): Promise<Metadata> {
  switch (container) {
    case 'aiff':
      return readAiff(source);
    case 'asf':
      return readAsf(source);
    case 'flac':
      return readFlac(source);
    case 'mp4':
      return readMp4(source);
    case 'ogg':
      return readOgg(source);
    case 'rf64':
      // Up to its samples, RF64 is WAV under another signature.
      return parse(overlaid(source, 0, Buffer.from('RIFF')), container);
    default:
      return parse(source, container);
  }
}
