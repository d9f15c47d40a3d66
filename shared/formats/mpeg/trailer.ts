import { hasAscii } from '../binary/ascii.ts';
import { Reader } from '../binary/reader.ts';
import { id3v1Bytes } from '../tags/id3v1.ts';
import { id3v2HeaderBytes, id3v2Length } from './id3.ts';

/** How much of a file's end `trailingTagLength` needs. */
export const trailerBytes = 355;

const apeFooterBytes = 32;
const apeHasHeader = 0x80000000;
const lyricsFooterBytes = 15;

/** The length of the tag that `tail` ends with: ID3v1, ID3v2, APE or Lyrics3. Else 0. */
export function trailingTagLength(tail: Uint8Array): number {
  const endsWith = (text: string, distance: number): boolean =>
    hasAscii(tail, tail.length - distance, text);

  if (endsWith('APETAGEX', apeFooterBytes)) {
    const footer = new Reader(tail, 'little').seek(tail.length - 20);
    const size = footer.u32();
    return size + (footer.skip(4).u32() & apeHasHeader ? apeFooterBytes : 0);
  }
  if (endsWith('LYRICS200', 9)) {
    const digits = String.fromCharCode(...tail.subarray(-lyricsFooterBytes, -9));
    return /^\d{6}$/.test(digits) ? Number(digits) + lyricsFooterBytes : 0;
  }
  if (endsWith('TAG', id3v1Bytes))
    return endsWith('TAG+', trailerBytes) ? trailerBytes : id3v1Bytes;
  return id3v2Length(tail, tail.length - id3v2HeaderBytes, '3DI');
}
