import type { Tags } from '../../tags.ts';
import { asciiBytes, asciiOf, hasAscii } from '../binary/ascii.ts';
import { decodeNarrow } from '../binary/narrow-text.ts';
import { encodeWide } from '../binary/wide-text.ts';
import { Writer } from '../binary/writer.ts';
import { entriesOf, valuesOf, replayGainKeys, type WrittenProperty } from '../tags/properties.ts';
import { popularityOfStars } from '../tags/scales.ts';

export interface Id3Frame {
  id: string;
  body: Uint8Array;
  flags?: number;
}

/** The 3 of ID3v2.3. */
export type Id3Version = 2 | 3 | 4;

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

/**
 * Latin-1 where the texts allow, as old firmware reads that best; else UTF-16. Several texts are
 * parted by a NUL, and `lead` stands in front of them as it is.
 */
export function textFrame(id: string, texts: string | string[], lead = ''): Id3Frame {
  const parts = [texts].flat();
  return frameOf(
    id,
    parts,
    lead,
    parts.some((text) => /[^\0-\xff]/.test(text)),
  );
}

function frameOf(id: string, parts: string[], lead: string, isWide: boolean): Id3Frame {
  const text = parts.map((part) => (isWide ? `\ufeff${part}` : part)).join('\0');
  const writer = new Writer('big').u8(Number(isWide)).bytes(asciiBytes(lead));
  return { id, body: writer.bytes(isWide ? encodeWide(text) : asciiBytes(text)).finish() };
}

/** Whether a frame holds text in Latin-1 that is not also ASCII. */
export function hasLatin1Accents({ id, body, flags }: Id3Frame): boolean {
  // Flags may say that the body is packed, or begins with something else.
  const isPlainText = /^(T|COMM?$)/.test(id) && !((flags ?? 0) & 0xff);
  return isPlainText && body[0] === 0 && body.some((byte) => byte > 0x7f);
}

/** `frame` in UTF-16, if that makes a difference to firmware which misreads Latin-1. */
export function inUnicode(frame: Id3Frame): Id3Frame {
  if (!hasLatin1Accents(frame)) return frame;
  const { id, body } = frame;
  const start = id.startsWith('COM') ? 4 : 1;
  const parts = decodeNarrow(body.subarray(start)).replace(/\0+$/, '').split('\0');
  return frameOf(id, parts, asciiOf(body.subarray(1, start)), true);
}

export function encodeId3Frames(
  frames: Id3Frame[],
  padding = 0,
  version: Id3Version = 3,
): Uint8Array {
  const body = new Writer('big');
  for (const frame of frames) {
    body.bytes(asciiBytes(frame.id));
    if (version === 4) body.bytes(sevenBitSize(frame.body.length));
    else body.unsigned(frame.body.length, frame.id.length);
    if (version > 2) body.u16(frame.flags ?? 0);
    body.bytes(frame.body);
  }
  body.zeros(padding);
  const tag = new Writer('big').bytes(asciiBytes('ID3')).u8(version).u16(0);
  return tag.bytes(sevenBitSize(body.length)).bytes(body.finish()).finish();
}

function sevenBitSize(size: number): Uint8Array {
  return Uint8Array.from([21, 14, 7, 0], (shift) => (size >> shift) & 0x7f);
}

/** An ID3v2.3 tag with all of `tags`, and no cover or lyrics. */
export function encodeId3v2(tags: Tags, { padding = 0, unicode = false } = {}): Uint8Array {
  const known = entriesOf(tags).filter(([, text]) => text);
  const frames = known.flatMap(([property, text]) => framesOf(property, text, 3));
  return encodeId3Frames(unicode ? frames.map(inUnicode) : frames, padding);
}

/** A frame's id, size and flags, and the byte that names its encoding. */
const textLeadBytes = 11;
/** More than any other frame takes beside its text. */
const otherLeadBytes = 64;

/** The length of `encodeId3v2`'s tag: exact for names in ASCII, and otherwise not too small. */
export function estimateId3v2(tags: Tags): number {
  const values = valuesOf(tags);
  let bytes = id3v2HeaderBytes;
  for (const property in values) {
    const text = values[property as WrittenProperty];
    if (!text) continue;
    const isPlain = property in frameIds && /^[ -~]*$/.test(text);
    bytes += isPlain ? textLeadBytes + text.length : otherLeadBytes + 3 * text.length;
  }
  return bytes;
}

/** Each property's frame in ID3v2.2, and in later versions. The sort frames are iTunes's. */
const frameIds = {
  title: ['TT2', 'TIT2'],
  artist: ['TP1', 'TPE1'],
  album: ['TAL', 'TALB'],
  albumArtist: ['TP2', 'TPE2'],
  genre: ['TCO', 'TCON'],
  track: ['TRK', 'TRCK'],
  disc: ['TPA', 'TPOS'],
  titleSort: ['TST', 'TSOT'],
  artistSort: ['TSP', 'TSOP'],
  albumSort: ['TSA', 'TSOA'],
  albumArtistSort: ['TS2', 'TSO2'],
  composer: ['TCM', 'TCOM'],
} as const;

export function framesOf(property: WrittenProperty, text: string, version: Id3Version): Id3Frame[] {
  const id = (old: string, later: string): string => (version === 2 ? old : later);
  switch (property) {
    case 'date': {
      if (version === 4) return [textFrame('TDRC', text)];
      const [year = '', month, day] = text.split('-');
      const rest = day ? [textFrame(id('TDA', 'TDAT'), `${day}${month}`)] : [];
      return [textFrame(id('TYE', 'TYER'), year), ...rest];
    }
    case 'rating': {
      // Windows shows only the rating stored under this name.
      const owner = asciiBytes('Windows Media Player 9 Series\0');
      const body = Uint8Array.of(...owner, popularityOfStars[Number(text)] ?? 0);
      return [{ id: id('POP', 'POPM'), body }];
    }
    case 'comment':
      return [textFrame(id('COM', 'COMM'), ['', text], 'eng')];
    case 'trackGain':
    case 'trackPeak':
    case 'albumGain':
    case 'albumPeak':
      return [textFrame(id('TXX', 'TXXX'), [replayGainKeys[property], text])];
    default:
      return [textFrame(frameIds[property][version === 2 ? 0 : 1], text)];
  }
}
