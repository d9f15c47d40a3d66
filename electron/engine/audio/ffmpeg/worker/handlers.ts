import { toFault } from '../../../../../shared/errors.ts';
import { containers } from '../../containers.ts';
import type { RequestOf, ResultOf, Sound, TaskName } from '../tasks.ts';
import { decode } from './decode.ts';
import { encodeMp3 } from './encode.ts';
import type { Ffmpeg } from './ffmpeg.ts';
import type { Input } from './input.ts';

type Handlers = {
  [Name in TaskName]: (
    ffmpeg: Ffmpeg,
    input: Input,
    request: RequestOf<Name>,
  ) => Promise<ResultOf<Name>>;
};

/** 6,000 by 6,000, which takes about 150 MB to decode. */
const maxPixels = 36_000_000;

export const handlers: Handlers = {
  convert: (ffmpeg, input, request) =>
    encodeMp3(request.output, request.bitrate, (onSound) =>
      decode(ffmpeg, input, request, onSound),
    ),

  async decode(ffmpeg, input, request) {
    const pieces: Sound[] = [];
    await decode(ffmpeg, input, request, (sound) => pieces.push(sound)).catch((error: unknown) => {
      if (toFault(error).code !== 'conversion-failed') throw error;
    });
    return (pieces[0] ?? []).map((_, channel) => concat(pieces.map((sound) => sound[channel])));
  },

  async probe(ffmpeg, input, container) {
    const { demuxer } = containers[container];
    const writing = ['-show_format', '-show_streams', '-show_chapters', '-of', 'json'];
    return (await ffmpeg.collect('probe', { input, demuxer, writing })).toString();
  },

  async measure(ffmpeg, input, container) {
    const { demuxer } = containers[container];
    const writing = ['-map', '0:a:0', '-f', 'framecrc'];
    return (await ffmpeg.run({ input, demuxer, writing })).reachedSeconds * 1000;
  },

  picture(ffmpeg, input, container) {
    const { demuxer } = containers[container];
    // Of the video streams, those that are not films.
    const writing = [
      '-map',
      '0:v',
      '-map',
      '-0:V',
      '-c',
      'copy',
      '-frames:v',
      '1',
      '-f',
      'image2pipe',
    ];
    return ffmpeg.collect('run', { input, demuxer, writing });
  },

  scale(ffmpeg, input, { demuxer, pixels }) {
    const box = `'min(${pixels},iw)':'min(${pixels},ih)'`;
    const filters = `scale=${box}:force_original_aspect_ratio=decrease,setsar=1,format=yuvj420p`;
    // Working out the best tables overflows this build's stack.
    const encoding = ['-q:v', '3', '-huffman', 'default', '-bitexact'];
    // Rockbox shows a JPEG in grey unless colour has a quantisation table of its own.
    encoding.push('-force_duplicated_matrix', '1');
    return ffmpeg.collect('run', {
      input,
      demuxer,
      reading: ['-max_pixels', String(maxPixels)],
      writing: ['-frames:v', '1', '-vf', filters, ...encoding, '-f', 'mjpeg'],
    });
  },
};

function concat(pieces: (Float32Array | undefined)[]): Float32Array {
  const all = new Float32Array(pieces.reduce((sum, piece) => sum + (piece?.length ?? 0), 0));
  let filled = 0;
  for (const piece of pieces) {
    all.set(piece ?? [], filled);
    filled += piece?.length ?? 0;
  }
  return all;
}
