import type { Sound } from '../tasks.ts';

const channelsOffset = 22;
const chunkHeadBytes = 8;
const sampleBytes = 4;
/** Floating-point files can hold any value, and LAME hangs or aborts on wild ones. */
const loudest = 2;

/** Returns a function that takes a floating-point WAV file in pieces of any length. */
export function readWavStream(onSound: (sound: Sound) => void): (bytes: Uint8Array) => void {
  let channels = 0;
  let rest: Buffer = Buffer.alloc(0);
  return (bytes) => {
    rest = Buffer.concat([rest, bytes]);
    if (channels === 0) {
      const data = rest.indexOf('data');
      if (data < 0 || rest.length < data + chunkHeadBytes) return;
      channels = rest.readUInt16LE(channelsOffset);
      rest = rest.subarray(data + chunkHeadBytes);
    }
    const length = Math.floor(rest.length / sampleBytes / channels);
    const view = new DataView(rest.buffer, rest.byteOffset, rest.length);
    onSound(Array.from({ length: channels }, (_, at) => channelOf(view, at, channels, length)));
    rest = rest.subarray(length * channels * sampleBytes);
  };
}

function channelOf(
  view: DataView,
  channel: number,
  channels: number,
  length: number,
): Float32Array {
  const samples = new Float32Array(length);
  for (let at = 0; at < length; at++) {
    const sample = view.getFloat32((at * channels + channel) * sampleBytes, true);
    samples[at] = Math.abs(sample) <= loudest ? sample : Math.sign(sample) * loudest || 0;
  }
  return samples;
}
