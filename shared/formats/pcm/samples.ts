import { frameBytesOf, type SampleFormat } from './format.ts';

/** One channel of interleaved samples: every `step`th from `at`. */
export interface Lane {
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
  { samples, at, step }: Lane,
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { sampleBytes, coding } = format;
  const little = format.order === 'little';
  const stride = frameBytesOf(format);
  const end = bytes.length - (bytes.length % stride);
  let from = channel * sampleBytes;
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
