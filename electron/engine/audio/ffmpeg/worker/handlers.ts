import { toFault } from '../../../../../shared/errors.ts';
import { containers } from '../../containers.ts';
import { Meter } from '../../loudness/meter.ts';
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
  async convert(ffmpeg, input, request) {
    const { output, bitrate, gainDb } = request;
    const meter = gainDb === undefined ? undefined : new Meter();
    await encodeMp3(output, bitrate, (onSound) =>
      decode(ffmpeg, input, request, (sound) => {
        meter?.add(sound);
        onSound(gainDb ? scaled(sound, 10 ** (gainDb / 20)) : sound);
      }),
    );
    return meter?.finish();
  },

  async loudness(ffmpeg, input, request) {
    const meter = new Meter();
    await decode(ffmpeg, input, request, (sound) => meter.add(sound)).catch(unlessDamaged);
    return meter.finish();
  },

  async decode(ffmpeg, input, request) {
    const pieces: Sound[] = [];
    await decode(ffmpeg, input, request, (sound) => pieces.push(sound)).catch(unlessDamaged);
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

  raster(ffmpeg, input, { demuxer, pixels }) {
    const box = `${pixels}:${pixels}`;
    const filters = `scale=${box}:force_original_aspect_ratio=decrease,format=rgb24,pad=${box}:-1:-1`;
    return ffmpeg.collect('run', {
      input,
      demuxer,
      reading: ['-max_pixels', String(maxPixels)],
      writing: ['-frames:v', '1', '-vf', filters, '-pix_fmt', 'rgb24', '-f', 'rawvideo'],
    });
  },
};

function unlessDamaged(error: unknown): void {
  if (toFault(error).code !== 'conversion-failed') throw error;
}

/** Changes `sound` in place. A wrong peak in a tag must not hand LAME values that it hangs on. */
function scaled(sound: Sound, factor: number): Sound {
  for (const samples of sound) {
    for (let at = 0; at < samples.length; at++) {
      samples[at] = Math.max(-2, Math.min(2, (samples[at] ?? 0) * factor));
    }
  }
  return sound;
}

function concat(pieces: (Float32Array | undefined)[]): Float32Array {
  const all = new Float32Array(pieces.reduce((sum, piece) => sum + (piece?.length ?? 0), 0));
  let filled = 0;
  for (const piece of pieces) {
    all.set(piece ?? [], filled);
    filled += piece?.length ?? 0;
  }
  return all;
}
