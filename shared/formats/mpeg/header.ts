export interface FrameHeader {
  layer: 1 | 2 | 3;
  sampleRate: number;
  channels: 1 | 2;
  samples: number;
  /** In kbit/s. 0 in a free-format stream. */
  bitrate: number;
  /** Of the whole frame, in bytes. In a free-format stream, only its padding. */
  length: number;
  /** Equal for the frames of one stream: version, layer, sample rate and whether it is free. */
  stream: number;
}

const mpeg1Bitrates = {
  1: [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  3: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
};
const mpeg2Bitrates = {
  1: [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  2: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
  3: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const mpeg1SampleRates = [44100, 48000, 32000];
/** By the two version bits: MPEG-2.5, reserved, MPEG-2, MPEG-1. */
const rateDivisors = [4, undefined, 2, 1];
const layers = [undefined, 3, 2, 1] as const;

function decodeHeader(second: number, third: number, mono: boolean): FrameHeader | null {
  const divisor = rateDivisors[(second >> 3) & 3];
  const layer = layers[(second >> 1) & 3];
  const baseRate = mpeg1SampleRates[(third >> 2) & 3];
  if (!divisor || !layer || !baseRate) return null;
  const bitrate = (divisor === 1 ? mpeg1Bitrates : mpeg2Bitrates)[layer][third >> 4];
  if (bitrate === undefined) return null;
  const sampleRate = baseRate / divisor;
  const samples = layer === 1 ? 384 : layer === 3 && divisor > 1 ? 576 : 1152;
  const slotBytes = layer === 1 ? 4 : 1;
  const slots = Math.floor((samples * bitrate * 125) / slotBytes / sampleRate) + ((third >> 1) & 1);
  return {
    layer,
    sampleRate,
    channels: mono ? 1 : 2,
    samples,
    bitrate,
    length: slots * slotBytes,
    stream: ((second & 0x1e) << 8) | (third & 0x0c) | Number(bitrate === 0),
  };
}

/** Where a Layer III frame's side information ends, not counting a checksum. */
export function sideInfoEnd({ samples, channels }: FrameHeader): number {
  const [mono, stereo] = samples === 1152 ? [17, 32] : [9, 17];
  return 4 + (channels === 1 ? mono : stereo);
}

// A gigabyte holds millions of frames but only a few distinct headers.
const decoded = new Array<FrameHeader | null | undefined>(1 << 14).fill(undefined);

export function frameHeaderAt(bytes: Uint8Array, offset: number): FrameHeader | undefined {
  if (offset + 4 > bytes.length || bytes[offset] !== 0xff) return undefined;
  const second = bytes[offset + 1] ?? 0;
  if (second < 0xe0) return undefined;
  const third = bytes[offset + 2] ?? 0;
  const mono = (bytes[offset + 3] ?? 0) >= 0xc0;
  const key = ((second & 0x1f) << 9) | (third << 1) | Number(mono);
  if (decoded[key] === undefined) decoded[key] = decodeHeader(second, third, mono);
  return decoded[key] ?? undefined;
}
