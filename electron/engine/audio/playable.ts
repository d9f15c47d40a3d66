// Any track as a file that the window's audio element can play and seek in.
import type { AudioFormat, Span } from '../../../shared/audio-format.ts';
import { Writer } from '../../../shared/formats/binary/writer.ts';
import { slice } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { describeAudio, type Description } from './describe.ts';
import { prepareDecoding } from './ffmpeg/decoding.ts';
import { quickThreads } from './ffmpeg/pool.ts';
import { outputRate } from './ffmpeg/tasks.ts';
import { audioRangeOf } from './sniff.ts';

export interface Playable extends ByteSource {
  mimeType: string;
}

/** What Chromium plays by itself, by codec and container. */
const mimeTypes = new Map([
  ['mp3 in mpeg', 'audio/mpeg'],
  ['flac in flac', 'audio/flac'],
  ['vorbis in ogg', 'audio/ogg'],
  ['opus in ogg', 'audio/ogg'],
  ['aac in mp4', 'audio/mp4'],
]);

const headerBytes = 44;
/** Two channels of 16 bits. */
const sampleBytes = 4;
const blockSeconds = 20;
const blockBytes = blockSeconds * outputRate * sampleBytes;
const keptBlocks = 3;

/**
 * The file itself where Chromium plays it. Else a WAV file that is decoded a block at a time, as it
 * is read. Closing it closes `source`, which after a failure is the caller's to close.
 */
export async function playableOf(source: ByteSource, span?: Span): Promise<Playable> {
  const description = await describeAudio(source, '');
  const { format, layout, needsConversion } = description;
  const range = audioRangeOf(layout, source.size);
  const audio = slice(source, range.start, range.end);
  const mimeType = mimeTypes.get(`${format.codec} in ${format.container}`);
  const isPlain = !needsConversion && !format.freeFormat && layout.leadingTags.length <= 1;
  if (mimeType && isPlain && !span) return { ...audio, mimeType };
  return { ...(await asWav(audio, description, span ?? { start: 0 })), mimeType: 'audio/wav' };
}

async function asWav(audio: ByteSource, description: Description, span: Span): Promise<ByteSource> {
  const { format } = description;
  const durationMs =
    description.durationMs || (await quickThreads.run('measure', audio, format.container));
  const end = span.end ?? Math.round((durationMs * format.sampleRate) / 1000);
  const samples = Math.max(0, Math.round(((end - span.start) * outputRate) / format.sampleRate));
  const header = wavHeader(samples * sampleBytes);
  const size = headerBytes + samples * sampleBytes;
  const stop = new AbortController();
  const blocks = new Map<number, Promise<Uint8Array>>();

  function blockAt(number: number): Promise<Uint8Array> {
    const start = span.start + number * blockSeconds * format.sampleRate;
    const wanted = { start, end: Math.min(end, start + blockSeconds * format.sampleRate) };
    const block = blocks.get(number) ?? decodeBlock(audio, format, wanted, stop.signal);
    blocks.delete(number);
    blocks.set(number, block);
    if (blocks.size > keptBlocks) blocks.delete(blocks.keys().next().value ?? number);
    return block;
  }

  return {
    size,
    async read(position, into) {
      const wanted = into.subarray(0, Math.max(0, size - position));
      for (let filled = 0; filled < wanted.length;) {
        const at = position + filled - headerBytes;
        const piece =
          at < 0
            ? header.subarray(at)
            : (await blockAt(Math.floor(at / blockBytes))).subarray(at % blockBytes);
        wanted.set(piece.subarray(0, wanted.length - filled), filled);
        filled += piece.length;
      }
      return wanted;
    },
    async close() {
      stop.abort();
      await Promise.allSettled(blocks.values());
      await audio.close();
    },
  };
}

/** Always a whole block, since a file may hold less than its headers say. */
async function decodeBlock(
  audio: ByteSource,
  format: AudioFormat,
  span: Span,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const { input, decoding } = await prepareDecoding(audio, { format, durationMs: 0, span }, signal);
  const sound = await quickThreads.run('decode', input, decoding, signal);
  const [left = new Float32Array(), right = left] = sound;
  const block = new Int16Array(blockBytes / 2);
  const scaled = (sample = 0): number => Math.max(-32_768, Math.min(32_767, sample * 32_768));
  for (let at = 0; at < left.length; at++) {
    block[2 * at] = scaled(left[at]);
    block[2 * at + 1] = scaled(right[at]);
  }
  return new Uint8Array(block.buffer);
}

/** Past 4 GiB the sizes are left open, as programs that record do. */
function wavHeader(dataBytes: number): Uint8Array {
  const limited = (size: number): number => Math.min(size, 0xffffffff);
  const header = new Writer('little').bytes(Buffer.from('RIFF'));
  header.u32(limited(headerBytes - 8 + dataBytes)).bytes(Buffer.from('WAVEfmt '));
  header.u32(16).u16(1).u16(2).u32(outputRate);
  header
    .u32(outputRate * sampleBytes)
    .u16(sampleBytes)
    .u16(16);
  return header.bytes(Buffer.from('data')).u32(limited(dataBytes)).finish();
}
