import { CradleError, toFault } from '../../../shared/errors.ts';
import { hasAscii } from '../../../shared/formats/binary/ascii.ts';
import { slice } from '../storage/byte-source.ts';
import { bytesSource } from '../storage/in-memory.ts';
import type { ByteSource } from '../storage/volume.ts';
import { containers } from './containers.ts';
import { quickThreads } from './ffmpeg/pool.ts';
import { tryParsing } from './metadata/metadata.ts';
import { sniff } from './sniff.ts';

export const maxPictureBytes = 32 << 20;

/** FFmpeg's demuxer for each kind, and how it begins. */
const kinds: [string, number, string][] = [
  ['jpeg_pipe', 0, '\xff\xd8\xff'],
  ['png_pipe', 0, '\x89PNG'],
  ['gif', 0, 'GIF8'],
  ['bmp_pipe', 0, 'BM'],
  ['webp_pipe', 8, 'WEBP'],
];

/** The front cover in an audio file's tags, or else its first picture, as it is stored. */
export async function embeddedPicture(source: ByteSource): Promise<Uint8Array | undefined> {
  const { container, start } = await sniff(source);
  const body = slice(source, start);
  const options = { withCovers: true };
  const own = containers[container].mimeType
    ? (await tryParsing(body, container, options))?.common?.picture
    : [{ type: '', data: await quickThreads.run('picture', body, container) }];
  const inFront =
    start > 0 ? await tryParsing(slice(source, 0, start), 'mpeg', options) : undefined;
  const pictures = [...(own ?? []), ...(inFront?.common?.picture ?? [])].filter(({ data }) =>
    demuxerOf(data),
  );
  return (pictures.find(({ type }) => /front/i.test(type ?? '')) ?? pictures[0])?.data;
}

/** A baseline JPEG that fits in a square of `pixels`. A smaller picture keeps its size. */
export function scalePicture(
  bytes: Uint8Array,
  pixels: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  return redrawn('scale', bytes, pixels, signal);
}

/** Red, green and blue bytes of a picture that is fitted into a black square, top row first. */
export function pixelsOf(bytes: Uint8Array, side: number): Promise<Uint8Array> {
  return redrawn('raster', bytes, side);
}

async function redrawn(
  task: 'scale' | 'raster',
  bytes: Uint8Array,
  pixels: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  if (bytes.length > maxPictureBytes) throw new CradleError('limit', 'The picture is over 32 MB.');
  const demuxer = demuxerOf(bytes);
  if (!demuxer) throw new CradleError('unsupported', 'It is not a picture of a known kind.');
  const scaled = await quickThreads
    .run(task, bytesSource(bytes), { demuxer, pixels }, signal)
    .catch((error: unknown) => {
      // FFmpeg got stuck on it, or crashed.
      if (!['conversion-failed', 'crashed', 'unexpected'].includes(toFault(error).code))
        throw error;
      return new Uint8Array();
    });
  if (scaled.length > 0) return scaled;
  throw new CradleError('damaged', 'The picture is damaged, or has over 36 million pixels.');
}

function demuxerOf(bytes: Uint8Array): string | undefined {
  return kinds.find(([, offset, text]) => hasAscii(bytes, offset, text))?.[0];
}
