// Bare AAC frames. Their header is MPEG's, with the reserved layer.
import type { AudioFormat } from '../../../shared/audio-format.ts';
import { readAt } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { withoutTrailingTags } from './payload/mpeg.ts';

const headerBytes = 7;
/** Holds three of the longest frames. */
const tailBytes = 3 << 13;

/** Two frames in a row rule out chance. */
export function isAdts(head: Uint8Array): boolean {
  const length = frameLengthAt(head, 0);
  return length > 0 && frameLengthAt(head, length) > 0;
}

/** How much of a file's start `findAac` needs. */
export const aacSearchBytes = 20 << 10;
const framesInRow = 4;

/**
 * Where AAC's frames begin in a recording of a broadcast, which may start anywhere. LOAS is the
 * framing of digital radio and television.
 */
export function findAac(
  head: Uint8Array,
): { container: 'adts' | 'loas'; offset: number } | undefined {
  for (let offset = 0; offset < head.length; offset++) {
    const container = head[offset] === 0xff ? 'adts' : head[offset] === 0x56 && 'loas';
    if (!container) continue;
    const lengthAt = container === 'adts' ? frameLengthAt : loasLengthAt;
    let [at, frames] = [offset, 0];
    for (let length; frames < framesInRow && (length = lengthAt(head, at)); frames++) at += length;
    if (frames === framesInRow) return { container, offset };
  }
  return undefined;
}

function loasLengthAt(bytes: Uint8Array, offset: number): number {
  const [sync, high = 0, low = 0] = bytes.subarray(offset, offset + 3);
  const length = ((high & 0x1f) << 8) | low;
  return sync === 0x56 && high >= 0xe0 && length > 0 ? 3 + length : 0;
}

/** By MPEG-4's object type, which an ADTS header holds less one. 2 is the usual profile, LC. */
export function detailsOfProfile(objectType: number): Partial<AudioFormat> {
  return [1, 3, 4].includes(objectType) ? { aacPrediction: true } : {};
}

/** Follows the first row of frames that reaches the end of the file. */
export async function endsInsideAdtsFrame(source: ByteSource): Promise<boolean> {
  const { end } = await withoutTrailingTags(source, { start: 0, end: source.size });
  const tail = await readAt(source, Math.max(0, end - tailBytes), Math.min(end, tailBytes));
  for (let start = 0; (start = tail.indexOf(0xff, start)) >= 0; start++) {
    let [at, frames] = [start, 0];
    for (let length; (length = frameLengthAt(tail, at)); frames++) at += length;
    if (frames >= 3 && at > tail.length - headerBytes) return at !== tail.length;
  }
  return false;
}

/** 0 where no frame begins. */
function frameLengthAt(bytes: Uint8Array, offset: number): number {
  if (bytes[offset] !== 0xff) return 0;
  const [, layer = 0, , high = 0, middle = 0, low = 0] = bytes.subarray(offset, offset + 6);
  const length = ((high & 3) << 11) | (middle << 3) | (low >> 5);
  return (layer & 0xf6) === 0xf0 && length >= headerBytes ? length : 0;
}
