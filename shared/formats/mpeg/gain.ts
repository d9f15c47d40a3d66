// Makes Layer III audio louder or quieter without decoding it. Each granule of each channel has a
// `global_gain` of 8 bits in its frame's side information, by which all its samples are scaled.

import { frameHeaderAt, sideInfoEnd, type FrameHeader } from './header.ts';

/** One step scales the samples by the fourth root of 2. */
export const gainStepDb = 5 * Math.log10(2);

/** Where the gains lie in the side information, in bits, by the samples in a frame and channels. */
const gainOffsets: Record<number, Record<1 | 2, number[]>> = {
  1152: { 1: [39, 98], 2: [41, 100, 159, 218] },
  576: { 1: [30], 2: [31, 94] },
};

/** Shifts the whole frames that `bytes` begin with, in place. Returns where they end. */
export function shiftFrames(bytes: Uint8Array, steps: number): number {
  for (let at = 0; ;) {
    const header = frameHeaderAt(bytes, at);
    if (header?.layer !== 3 || !header.bitrate || at + header.length > bytes.length) return at;
    shiftFrame(bytes.subarray(at, (at += header.length)), header, steps);
  }
}

function shiftFrame(frame: Uint8Array, header: FrameHeader, steps: number): void {
  const hasChecksum = !((frame[1] ?? 0) & 1);
  const [start, length] = [hasChecksum ? 6 : 4, sideInfoEnd(header) - 4];
  if (frame.length < start + length) return;
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const checksum = (): number =>
    checksumOf([...frame.subarray(2, 4), ...frame.subarray(start, start + length)]);
  // A frame whose checksum was wrong is damaged, and has to go on saying so.
  const error = hasChecksum ? view.getUint16(4) ^ checksum() : 0;
  for (const offset of gainOffsets[header.samples]?.[header.channels] ?? []) {
    const [at, shift] = [start + (offset >> 3), 8 - (offset & 7)];
    const word = view.getUint16(at);
    const gain = (word >> shift) & 0xff;
    // 0 marks a granule that is silent.
    const shifted = gain && Math.max(0, Math.min(255, gain + steps));
    view.setUint16(at, (word & ~(0xff << shift)) | (shifted << shift));
  }
  if (hasChecksum) view.setUint16(4, checksum() ^ error);
}

function checksumOf(bytes: number[]): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++)
      crc = (crc & 0x8000 ? (crc << 1) ^ 0x8005 : crc << 1) & 0xffff;
  }
  return crc;
}
