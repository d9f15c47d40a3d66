// WAV and AIFF files for tests, written and read without the code that they test.

import { seededRandom } from '../../testing/mutate.ts';

export type Depth = 16 | 24 | 32 | 'float';

export interface FileOptions {
  depth?: Depth;
  /** In hex, for a `umid` chunk after the samples. */
  id?: string;
  /** More chunks, after the samples. */
  trailer?: Uint8Array[];
}

/** Noise that 16 bits hold exactly, or `bits` do. */
export function noise(seed: number, frames: number, bits = 16) {
  const random = seededRandom(seed);
  return Float32Array.from(
    { length: frames },
    () => (random(2 ** bits) - 2 ** (bits - 1)) / 2 ** (bits - 1),
  );
}

export function chunk(name: string, body: Uint8Array, little = true) {
  const head = Buffer.from(`${name}....`, 'latin1');
  head[little ? 'writeUInt32LE' : 'writeUInt32BE'](body.length, 4);
  return Buffer.concat([head, body, Buffer.alloc(body.length % 2)]);
}

function interleave(channels: Float32Array[], depth: Depth, little: boolean) {
  const size = depth === 'float' ? 4 : depth / 8;
  const bytes = Buffer.alloc(channels.length * channels[0]!.length * size);
  channels.forEach((samples, channel) =>
    samples.forEach((sample, frame) => {
      const at = (frame * channels.length + channel) * size;
      if (depth === 'float') bytes[little ? 'writeFloatLE' : 'writeFloatBE'](sample, at);
      else bytes[little ? 'writeIntLE' : 'writeIntBE'](sample * 2 ** (depth - 1), at, size);
    }),
  );
  return { bytes, size };
}

export function wavOf(
  channels: Float32Array[],
  { depth = 24, id, trailer = [] }: FileOptions = {},
) {
  const { bytes, size } = interleave(channels, depth, true);
  const frameBytes = channels.length * size;
  const format = Buffer.alloc(16);
  format.writeUInt16LE(depth === 'float' ? 3 : 1, 0);
  format.writeUInt16LE(channels.length, 2);
  format.writeUInt32LE(48_000, 4);
  format.writeUInt32LE(48_000 * frameBytes, 8);
  format.writeUInt16LE(frameBytes, 12);
  format.writeUInt16LE(size * 8, 14);
  const umid = id ? [chunk('umid', Buffer.from(`00000000${id}`.padEnd(48, '0'), 'hex'))] : [];
  const chunks = [chunk('JUNK', Buffer.alloc(5)), chunk('fmt ', format), chunk('data', bytes)];
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks, ...trailer, ...umid]));
}

/** With a `coding`, it is an AIFF-C. */
export function aiffOf(
  channels: Float32Array[],
  depth: Depth = 24,
  coding = depth === 'float' ? 'fl32' : '',
) {
  const { bytes, size } = interleave(channels, depth, coding === 'sowt');
  const format = Buffer.from(`0000000000000000400ebb80000000000000`, 'hex');
  format.writeUInt16BE(channels.length, 0);
  format.writeUInt32BE(channels[0]!.length, 2);
  format.writeUInt16BE(size * 8, 6);
  // The samples start six bytes after where they could.
  const sound = Buffer.concat([Buffer.from([0, 0, 0, 6]), Buffer.alloc(10), bytes]);
  const chunks = [
    chunk('SSND', sound, false),
    chunk('COMM', Buffer.concat([format, Buffer.from(coding)]), false),
  ];
  return chunk('FORM', Buffer.concat([Buffer.from(coding ? 'AIFC' : 'AIFF'), ...chunks]), false);
}

/** The channels of a 32-bit float WAV whose samples come last. */
export function channelsOfWav(file: Buffer) {
  const count = file.readUInt16LE(file.indexOf('fmt ') + 10);
  const start = file.indexOf('data') + 8;
  const length = file.readUInt32LE(start - 4) / 4 / count;
  return Array.from({ length: count }, (_, channel) =>
    Float32Array.from({ length }, (_, frame) =>
      file.readFloatLE(start + (frame * count + channel) * 4),
    ),
  );
}

export function inMemory(bytes: Uint8Array) {
  return {
    size: bytes.length,
    read: async (at: number, length: number) => bytes.subarray(at, at + length),
  };
}
