import { frameBytesOf, type SampleFormat } from './format.ts';

/** One channel of interleaved samples: every `step`th from `at`. */
export interface Destination {
  samples: Float32Array;
  at: number;
  step: number;
}

/**
 * Decodes one channel, counted from 0, of the whole frames in `bytes`. Full scale is 1, and
 * samples of up to 24 bits and floats of 32 come out exactly.
 */
export function decodeChannel(
  bytes: Uint8Array,
  format: SampleFormat,
  channel: number,
  into: Destination,
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { sampleBytes, coding } = format;
  const little = format.order === 'little';
  const stride = frameBytesOf(format);
  const end = bytes.length - (bytes.length % stride);
  const isPacked = stride === 3 && sampleBytes === 3 && little && bytes.byteOffset % 4 === 0;
  const done = isPacked ? decodePacked24(bytes, into) : 0;
  const { samples, step } = into;
  let at = into.at + done * step;
  let from = channel * sampleBytes + done * stride;
  // A loop for each coding, because a choice made for every sample doubles the time.
  if (coding === 'float' && sampleBytes === 4) {
    for (; from < end; from += stride, at += step) samples[at] = view.getFloat32(from, little);
  } else if (coding === 'float') {
    for (; from < end; from += stride, at += step) samples[at] = view.getFloat64(from, little);
  } else if (sampleBytes === 4) {
    for (; from < end; from += stride, at += step)
      samples[at] = view.getInt32(from, little) * 2 ** -31;
  } else if (sampleBytes === 3) {
    const [high, low] = little ? [2, 0] : [0, 1];
    for (; from < end; from += stride, at += step) {
      samples[at] =
        ((view.getInt8(from + high) << 16) | view.getUint16(from + low, little)) * 2 ** -23;
    }
  } else if (sampleBytes === 2) {
    for (; from < end; from += stride, at += step)
      samples[at] = view.getInt16(from, little) * 2 ** -15;
  } else {
    const flip = coding === 'unsigned' ? -128 : 0;
    for (; from < end; from += stride, at += step)
      samples[at] = (view.getInt8(from) ^ flip) * 2 ** -7;
  }
}

/**
 * The commonest audio of all, at twice the speed: three words hold four samples. Returns how many
 * it has decoded.
 */
function decodePacked24(bytes: Uint8Array, { samples, at, step }: Destination): number {
  const groups = Math.floor(bytes.length / 12);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, groups * 3);
  for (let from = 0; from < words.length; from += 3, at += 4 * step) {
    const first = words[from] as number;
    const second = words[from + 1] as number;
    const third = words[from + 2] as number;
    samples[at] = (first << 8) * 2 ** -31;
    samples[at + step] = (((first >>> 24) << 8) | (second << 16)) * 2 ** -31;
    samples[at + 2 * step] = (((second >>> 16) << 8) | (third << 24)) * 2 ** -31;
    samples[at + 3 * step] = (third & ~0xff) * 2 ** -31;
  }
  return groups * 4;
}
