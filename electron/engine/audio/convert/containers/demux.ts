import { id3v2HeaderBytes, id3v2Length } from '../../../../../shared/formats/mpeg/id3.ts';
import type { AudioFormat } from '../../../../../shared/audio-format.ts';
import { after, type Input } from '../input.ts';
import type { Stream } from '../stream.ts';
import { adtsStream } from './adts.ts';
import { asfStream } from './asf.ts';
import { flacStream } from './flac.ts';
import { mp4Stream } from './mp4.ts';
import { mpegStream } from './mpeg.ts';
import { oggStreams } from './ogg.ts';
import { aiffStream, wavStream } from './pcm.ts';

const readers = {
  adts: adtsStream,
  aiff: aiffStream,
  asf: asfStream,
  flac: flacStream,
  mp4: mp4Stream,
  mpeg: mpegStream,
  rf64: wavStream,
  wav: wavStream,
};

/**
 * Cuts a file into packets. The decoder packages have readers of their own, but those hold some
 * files in memory whole, take trailing tags for sound, and cannot tell how much audio there is.
 */
export function demux(
  file: Input,
  { container }: Pick<AudioFormat, 'container'>,
): Iterable<Stream> {
  let start = 0;
  for (let length; (length = id3v2Length(file.bytes(start, id3v2HeaderBytes)));) start += length;
  const input = after(file, start);
  return container === 'ogg' ? oggStreams(input) : [readers[container](input)];
}
