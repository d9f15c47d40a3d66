// A DTS CD looks like any other: stereo samples of 16 bits. They are a code for surround sound,
// and a player that takes them for sound makes loud noise.
import type { AudioFormat } from '../../../shared/audio-format.ts';
import { findBitstream, unnoticedCode, wordsOf } from '../../../shared/formats/pcm/bitstream.ts';
import { peekAt, slice, withSource } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import type { ExactDecoding } from './ffmpeg/decoding.ts';
import { isLossless } from './format.ts';
import { payloadOf } from './payload.ts';
import { sniff, type Layout } from './sniff.ts';

/** Holds two of the longest frames. */
const excerptBytes = 16 << 10;
/** The same bytes as the middle sample of a track's identity, so that they cost no further read. */
const packedBytes = 4 << 10;
const frameBytes = 4;
/** The shares of a file at which an excerpt is tried, until one is not silent. */
const places = [0.5, 0.25, 0.75, 0.1, 0.9, 0.02, 0.98];
/** Code hardly packs. Music that takes this share of its plain size is rare, and is decoded to tell. */
const leastShare = 0.8;
/** Of its size at 16 bits. Music of 24 bits mostly takes more. */
const mostShare = 1.1;
const leastShareWithGaps = 0.2;
/** From one sample to the next, code moves by thousands. */
const smoothStep = 2500;

/** What the samples of a file carry, if they are not sound. It looks at an excerpt. */
export async function carriedBy(
  source: ByteSource,
  layout: Layout,
  format: AudioFormat,
  seconds: number,
): Promise<AudioFormat['carries']> {
  if (!canHoldCode(format, seconds)) return undefined;
  const { codec, bitsPerSample, sampleRate } = format;
  const { start, end } = await payloadOf(source, layout);
  const middle = (length: number): number => Math.floor(Math.max(0, end - start - length) / 2);
  if (codec === 'pcm') {
    const length = (excerptBytes * bitsPerSample) / 16;
    const bytes = await firstWithSound(places, (place) => {
      const offset = Math.floor(2 * place * middle(length));
      return peekAt(source, start + offset - (offset % (bitsPerSample / 4)), length);
    });
    // A converter that makes 24 bits of 16 adds an empty low byte.
    const low = format.container === 'aiff' ? 2 : 0;
    if (bitsPerSample === 24 && bytes.some((byte, place) => byte && place % 3 === low))
      return undefined;
    return findBitstream(
      bitsPerSample === 24 ? bytes.filter((_, place) => place % 3 !== low) : bytes,
    )?.kind;
  }
  const packed = await peekAt(source, start + middle(packedBytes), packedBytes);
  const share = (end - start) / (seconds * sampleRate * frameBytes);
  const mayBeCode =
    share >= leastShare
      ? !isSmooth(packed)
      : share >= leastShareWithGaps && codec === 'flac' && hasGaps(packed);
  if (!mayBeCode || share > mostShare) return undefined;
  return findBitstream(await decodedExcerpt(slice(source, layout.start), format, seconds))?.kind;
}

/**
 * Code with gaps or with long silences packs as well as music does. To be sure of such a file it has
 * to be decoded, so that waits until it is about to go onto a player.
 */
export async function refuseUnnoticedCode(
  open: () => Promise<ByteSource>,
  format: AudioFormat,
  seconds: number,
): Promise<void> {
  const isJudged = format.carries !== undefined || format.codec === 'pcm';
  if (isJudged || !canHoldCode(format, seconds)) return;
  const excerpt = await withSource(open(), async (source) =>
    decodedExcerpt(slice(source, (await sniff(source)).start), format, seconds),
  );
  if (findBitstream(excerpt)) throw unnoticedCode();
}

function canHoldCode(format: AudioFormat, seconds: number): boolean {
  const { codec, channels, bitsPerSample, sampleRate } = format;
  if (!isLossless(format) || channels !== 2 || ![16, 24].includes(bitsPerSample)) return false;
  return codec === 'pcm' || ([44_100, 48_000].includes(sampleRate) && seconds >= 0.5);
}

/** Code of a low bit rate has zeros between its frames, and FLAC packs each zero as one set bit. */
function hasGaps(bytes: Uint8Array): boolean {
  let full = 0;
  for (const byte of bytes) if (byte === 0xff) full++;
  return full > bytes.length / 32;
}

/** A FLAC file that was saved without compression holds its samples as they are, in runs. */
function isSmooth(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLeap = (at: number): boolean =>
    Math.abs(view.getInt16(at) - view.getInt16(at + 2)) > smoothStep;
  let leaps = 0;
  // A sample begins at one of any two bytes.
  for (let at = 0; at + 5 <= bytes.length; at += 2) if (isLeap(at) && isLeap(at + 1)) leaps++;
  return leaps < bytes.length / 200;
}

async function decodedExcerpt(
  audio: ByteSource,
  format: AudioFormat,
  seconds: number,
): Promise<Uint8Array> {
  const { prepareDecoding } = await import('./ffmpeg/decoding.ts');
  const { quickThreads } = await import('./ffmpeg/pool.ts');
  // A rip may begin with a few seconds of true silence, and not every format can seek.
  const early = Math.min(0.5, 10 / seconds);
  return firstWithSound(new Set([early, ...places]), async (place) => {
    const start = Math.floor(place * seconds * format.sampleRate);
    const span = { start, end: start + excerptBytes / frameBytes };
    const { input, decoding } = await prepareDecoding(audio, { format, durationMs: 0, span });
    const exact: ExactDecoding = { ...decoding, keepsSamples: true };
    return wordsOf(await quickThreads.run('decode', input, exact));
  });
}

/** The first excerpt with sound in both of its halves, or else one with any sound. */
async function firstWithSound(
  tried: Iterable<number>,
  excerptAt: (place: number) => Promise<Uint8Array>,
): Promise<Uint8Array> {
  let last: Uint8Array = new Uint8Array();
  for (const place of tried) {
    const bytes = await excerptAt(place);
    const half = bytes.length >> 1;
    if (bytes.subarray(0, half).some(Boolean) && bytes.subarray(half).some(Boolean)) return bytes;
    if (bytes.some(Boolean)) last = bytes;
  }
  return last;
}
