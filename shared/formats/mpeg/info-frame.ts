// A stream's first frame may hold no sound, but say how long the stream is: Xing's header (named
// Info at a constant bit rate), often with LAME's tag behind it, or Fraunhofer's VBRI.
import { hasAscii } from '../binary/ascii.ts';
import { raw, record, u16, u24, u32 } from '../binary/fields.ts';
import { Reader } from '../binary/reader.ts';
import { Writer } from '../binary/writer.ts';
import { crc16 } from './crc.ts';
import { frameHeaderAt, sideInfoEnd, type FrameHeader } from './header.ts';

/** The samples that an encoder added before and behind the sound. */
export interface Gaps {
  delay: number;
  padding: number;
}

export interface StreamInfo {
  /** Those behind this frame. */
  frames?: number;
  /** With this frame. */
  bytes?: number;
  gaps?: Gaps;
}

/** What an Info frame is made from. */
export interface StreamFacts {
  /** The four bytes that begin the first frame of sound. */
  header: Uint8Array;
  frames: number;
  /** Of the frames of sound. */
  bytes: number;
  /** At a variable bit rate, the share of `bytes` that lies before a share of the time. */
  seek?(share: number): number;
  gaps?: Gaps;
  /** The `crc16` of the frames of sound. */
  checksum?: number;
}

/** Every decoder's output lags this many samples, which come on top of `Gaps.delay`. */
export const decoderDelay = 529;

const has = { frames: 1, bytes: 2, seekTable: 4, quality: 8 };
const seekPoints = 100;
const xingBytes = 20 + seekPoints;
const vbriOffset = 36;
const lameTag = record({
  encoder: raw(9),
  settings: raw(12),
  gaps: u24,
  moreSettings: raw(4),
  bytes: u32,
  checksum: u16,
});

/** Undefined if `bytes` begin with an ordinary frame, or with none. */
export function readInfoFrame(bytes: Uint8Array): StreamInfo | undefined {
  const header = frameHeaderAt(bytes, 0);
  if (header?.layer !== 3) return undefined;
  const frame = header.bitrate ? bytes.subarray(0, header.length) : bytes;
  const reader = new Reader(frame, 'big');
  if (hasAscii(frame, vbriOffset, 'VBRI') && frame.length >= vbriOffset + 18) {
    return { bytes: reader.seek(vbriOffset + 10).u32(), frames: reader.u32() };
  }
  const start = sideInfoEnd(header);
  const isXing = hasAscii(frame, start, 'Xing') || hasAscii(frame, start, 'Info');
  if (!isXing || frame.length < start + 16) return undefined;
  const flags = reader.seek(start + 4).u32();
  const counts = {
    frames: flags & has.frames ? reader.u32() : undefined,
    bytes: flags & has.bytes ? reader.u32() : undefined,
  };
  const lame = lameTagStart(frame, start);
  if (lame === undefined) return counts;
  const { gaps } = lameTag.read(reader.seek(lame));
  return { ...counts, gaps: { delay: gaps >> 12, padding: gaps & 0xfff } };
}

/** `xing` is where the frame's Xing header starts. */
function lameTagStart(frame: Uint8Array, xing: number): number | undefined {
  const flags = frame[xing + 7] ?? 0;
  const sizes = { frames: 4, bytes: 4, seekTable: seekPoints, quality: 4 };
  const start = (Object.keys(sizes) as (keyof typeof sizes)[]).reduce(
    (end, field) => end + (flags & has[field] ? sizes[field] : 0),
    xing + 8,
  );
  const isLame = ['LAME', 'Lavc', 'Lavf'].some((name) => hasAscii(frame, start, name));
  return isLame && frame.length >= start + lameTag.size ? start : undefined;
}

/** An Info frame for sound whose gain has changed. It loses LAME's own peak and ReplayGain. */
export function withOtherSound(frame: Uint8Array, checksum: number): Uint8Array {
  const header = frameHeaderAt(frame, 0);
  const start = header && lameTagStart(frame, sideInfoEnd(header));
  if (!start || frame.length < start + lameTag.size + 2) return frame;
  const tag = lameTag.read(new Reader(frame, 'big').seek(start));
  const writer = new Writer('big').bytes(frame.subarray(0, start));
  const settings = Uint8Array.from(tag.settings).fill(0, 2, 10);
  lameTag.write(writer, { ...tag, settings, checksum });
  writer.u16(crc16(writer.finish()));
  return writer.bytes(frame.subarray(writer.length)).finish();
}

/** Its length depends only on `header`, and on whether the bit rate varies. */
export function encodeInfoFrame(facts: StreamFacts): Uint8Array {
  const { frames, seek, gaps, checksum = 0 } = facts;
  const { head, header } = headerForInfo(facts.header, seek !== undefined);
  const bytes = Math.min(header.length + facts.bytes, 0xffffffff);
  const writer = new Writer('big').bytes(head).zeros(sideInfoEnd(header) - head.length);
  writer.bytes(new TextEncoder().encode(seek ? 'Xing' : 'Info'));
  writer.u32(has.frames | has.bytes | has.seekTable | has.quality);
  writer.u32(frames).u32(bytes);
  for (let point = 0; point < seekPoints; point++) {
    const share = point / seekPoints;
    writer.u8(Math.min(255, Math.floor(256 * (seek?.(share) ?? share))));
  }
  writer.u32(0);
  if (gaps) {
    const isConstant = Number(!seek);
    lameTag.write(writer, {
      encoder: new TextEncoder().encode('LAME3.100'),
      settings: Uint8Array.of(isConstant),
      gaps: (gaps.delay << 12) | gaps.padding,
      moreSettings: new Uint8Array(),
      bytes,
      checksum,
    });
    writer.u16(crc16(writer.finish()));
  }
  return writer.zeros(header.length - writer.length).finish();
}

/**
 * Like `first`, without checksum and padding, and with a higher bit rate if the tag needs one. Where
 * the bit rate varies anyway, it has the lowest that will do.
 */
function headerForInfo(
  first: Uint8Array,
  varies: boolean,
): { head: Uint8Array; header: FrameHeader } {
  const [sync = 0, version = 0, rates = 0, mode = 0] = first;
  for (let bitrate = varies ? 1 : rates >> 4; bitrate < 15; bitrate++) {
    const head = Uint8Array.of(sync, version | 1, (bitrate << 4) | (rates & 0x0c), mode);
    const header = frameHeaderAt(head, 0);
    if (header && header.length >= sideInfoEnd(header) + xingBytes + lameTag.size + 2) {
      return { head, header };
    }
  }
  throw new RangeError('An Info frame needs the header of an MPEG frame');
}
