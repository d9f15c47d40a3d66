import type { Tags } from '../../tags.ts';
import { hasAscii } from '../binary/ascii.ts';
import { Writer } from '../binary/writer.ts';

export interface Id3Frame {
  id: string;
  body: Uint8Array;
}

export const id3v2HeaderBytes = 10;
const hasFooter = 0x10;

/** The length of the ID3v2 tag whose header (or with `3DI`, footer) is at `offset`, else 0. */
export function id3v2Length(bytes: Uint8Array, offset = 0, marker = 'ID3'): number {
  if (!hasAscii(bytes, offset, marker) || offset + id3v2HeaderBytes > bytes.length) return 0;
  const [version = 0, revision, flags = 0, ...size] = bytes.subarray(offset + 3, offset + 10);
  if (version < 2 || version > 4 || revision === 0xff || size.some((byte) => byte > 0x7f)) return 0;
  const frame = version === 4 && flags & hasFooter ? 2 * id3v2HeaderBytes : id3v2HeaderBytes;
  return frame + size.reduce((sum, byte) => sum * 128 + byte, 0);
}

/** Latin-1 where the text allows, as old firmware reads that best; else UTF-16. */
export function textFrame(id: string, text: string): Id3Frame {
  const wide = /[^\0-\xff]/.test(text);
  const writer = new Writer('little').u8(Number(wide));
  if (wide) writer.u16(0xfeff);
  for (let index = 0; index < text.length; index++) {
    writer.unsigned(text.charCodeAt(index), wide ? 2 : 1);
  }
  return { id, body: writer.finish() };
}

/** An ID3v2.3 tag. */
export function encodeId3Frames(frames: Id3Frame[], padding = 0): Uint8Array {
  const ascii = new TextEncoder();
  const body = new Writer('big');
  for (const frame of frames) {
    body.bytes(ascii.encode(frame.id)).u32(frame.body.length).u16(0).bytes(frame.body);
  }
  body.zeros(padding);
  const tag = new Writer('big').bytes(ascii.encode('ID3')).u8(3).u8(0).u8(0);
  for (const shift of [21, 14, 7, 0]) tag.u8((body.length >> shift) & 0x7f);
  return tag.bytes(body.finish()).finish();
}

/** What Windows and most players write for one to five stars. */
const popularityOfStars = [0, 1, 64, 128, 196, 255];

export function starsOfPopularity(byte: number): number {
  return [1, 32, 96, 160, 224].filter((least) => byte >= least).length;
}

/** An ID3v2.3 tag with the fields that players show: no art, comments or lyrics. */
export function encodeId3v2(tags: Tags, { padding = 0 } = {}): Uint8Array {
  const fields = {
    TIT2: tags.title,
    TPE1: tags.artist,
    TALB: tags.album,
    TPE2: tags.albumArtist,
    TCON: tags.genre,
    TYER: tags.year,
    TRCK: tags.trackNumber,
    TPOS: tags.discNumber,
  };
  const frames = Object.entries(fields)
    .filter(([, value]) => value)
    .map(([id, value]) => textFrame(id, String(value)));
  if (tags.rating > 0) {
    // Windows shows only the rating stored under this name.
    const owner = new TextEncoder().encode('Windows Media Player 9 Series\0');
    frames.push({ id: 'POPM', body: Uint8Array.of(...owner, popularityOfStars[tags.rating] ?? 0) });
  }
  return encodeId3Frames(frames, padding);
}
