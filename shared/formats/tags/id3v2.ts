// Edits an ID3v2.2, 2.3 or 2.4 tag, keeping its version and every frame that is not concerned.

import { CradleError } from '../../errors.ts';
import { asciiOf } from '../binary/ascii.ts';
import { decodeNarrow } from '../binary/narrow-text.ts';
import { Reader } from '../binary/reader.ts';
import { decodeWide } from '../binary/wide-text.ts';
import {
  encodeId3Frames,
  framesOf,
  id3v2HeaderBytes,
  id3v2Length,
  inUnicode,
} from '../mpeg/id3.ts';
import type { Id3Frame, Id3Version } from '../mpeg/id3.ts';
import { editItems, type TagEdit } from './edit.ts';
import { checkedCount, maxTextBytes, type TagItem, type TagValue } from './item.ts';

interface FrameItem extends TagItem {
  frame: Id3Frame;
}

interface Id3Content {
  frames: Id3Frame[];
  /** What follows the last frame that could be read, unless that is only padding. */
  unread: Uint8Array;
}

const tagFlags = { unsynchronised: 0x80, extendedHeader: 0x40, footer: 0x10 };
/** ID3v2.2 has none. In ID3v2.3, a compressed frame always states its length. */
const frameFlags = {
  3: { compressed: 0x80, encrypted: 0x40, grouped: 0x20, unsynchronised: 0, statesLength: 0x80 },
  4: { compressed: 0x08, encrypted: 0x04, grouped: 0x40, unsynchronised: 0x02, statesLength: 0x01 },
};
/** Text, sort names, comments, ratings and lyrics. */
const readFrames = /^(T|XSO|(COMM?|POPM?|US?LT|SY?LT)$)/;
const millisecondTimes = 2;
const textEncodings = { utf16: 1, utf16BigEndian: 2 };

/** `tag`, which may be empty, as `edit` wants it. Itself if it says the right thing. */
export function editId3v2(tag: Uint8Array, edit: TagEdit): Uint8Array {
  const { version, frames, unread } = decodeId3v2(tag.length > 0 ? tag : encodeId3Frames([]));
  const itemOf = (frame: Id3Frame): FrameItem => ({
    ...valueOf(frame, version),
    bytes: frame.body,
    frame,
  });
  const items = frames.map(itemOf);
  const edited = editItems(
    items,
    (property, text) => framesOf(property, text, version).map(itemOf),
    edit,
  );
  const newFrames = edited.map((item) =>
    edit.unicode === 'all' || (edit.unicode && !items.includes(item))
      ? inUnicode(item.frame)
      : item.frame,
  );
  const isSame = edited === items && newFrames.every((frame, at) => frame === frames[at]);
  if (isSame && tag.length <= (edit.maxBytes ?? Infinity)) return tag;
  // What cannot be read here may be a cover that another program can, and only a copy may lose it.
  const kept = edit.maxBytes === undefined ? unread : new Uint8Array();
  // A tag must not be empty.
  const result = encodeId3Frames(newFrames, kept.length || Number(edited.length === 0), version);
  result.set(kept, result.length - kept.length);
  return result;
}

export function decodeId3v2(tag: Uint8Array): Id3Content & { version: Id3Version } {
  if (!id3v2Length(tag)) throw new CradleError('damaged', 'Its ID3 tag is damaged.');
  const [version, , flags = 0] = tag.subarray(3, 6) as unknown as [Id3Version, number, number];
  const isUnsynchronised = (flags & tagFlags.unsynchronised) !== 0;
  const footerBytes = version === 4 && flags & tagFlags.footer ? id3v2HeaderBytes : 0;
  let content = tag.subarray(id3v2HeaderBytes, id3v2Length(tag) - footerBytes);
  if (isUnsynchronised && version < 4) content = resynchronised(content);
  if (flags & tagFlags.extendedHeader && !isFrameId(content.subarray(0, 4))) {
    const size = new Reader(content, 'big').u32();
    content = content.subarray(version === 4 ? fromSevenBits(size) : size + 4);
  }
  const plain = framesIn(content, version, (size) => size);
  if (version < 4) return { version, ...plain };

  // iTunes wrote the sizes of ID3v2.3 into ID3v2.4. The right reading gets further.
  const proper = framesIn(content, version, fromSevenBits);
  const moreFrames = plain.frames.length - proper.frames.length;
  const readsMore = plain.unread.length === 0 && proper.unread.length > 0;
  const { frames, unread } = moreFrames > 0 || (moreFrames === 0 && readsMore) ? plain : proper;
  const inherited = isUnsynchronised ? frameFlags[4].unsynchronised : 0;
  return {
    version,
    frames: frames.map((frame) => ({ ...frame, flags: (frame.flags ?? 0) | inherited })),
    unread,
  };
}

/** Up to the padding, or to bytes that are no frame. */
function framesIn(
  content: Uint8Array,
  version: Id3Version,
  sizeOf: (stated: number) => number,
): Id3Content {
  const reader = new Reader(content, 'big');
  const frames: Id3Frame[] = [];
  let end = 0;
  while (reader.remaining >= (version === 2 ? 6 : 10)) {
    const id = reader.bytes(version === 2 ? 3 : 4);
    const size = sizeOf(version === 2 ? reader.u24() : reader.u32());
    const flags = version === 2 ? 0 : reader.u16();
    if (!isFrameId(id) || size > reader.remaining) break;
    checkedCount(frames.push({ id: asciiOf(id), flags, body: reader.bytes(size) }));
    end = reader.offset;
  }
  const rest = content.subarray(end);
  return { frames, unread: rest.some(Boolean) ? rest : new Uint8Array() };
}

/** Some taggers pad an id of ID3v2.2 to four bytes. */
function isFrameId(id: Uint8Array): boolean {
  return /^[A-Za-z0-9]{3}[A-Za-z0-9 \0]?$/.test(asciiOf(id));
}

function fromSevenBits(stated: number): number {
  return [24, 16, 8, 0].reduce((size, shift) => size * 128 + ((stated >>> shift) & 0x7f), 0);
}

/** Unsynchronisation puts a zero behind each FF, so that no decoder takes the tag for a frame. */
function resynchronised(bytes: Uint8Array): Uint8Array {
  return bytes.filter((byte, index) => byte !== 0 || bytes[index - 1] !== 0xff);
}

/** Unpacks zlib data to at most `maxBytes`. Undefined where that fails. */
export type Inflate = (packed: Uint8Array, maxBytes: number) => Uint8Array | undefined;

/**
 * Several values of a text frame come with a NUL between them. Without `inflate`, a compressed
 * frame has no value.
 */
export function valueOf(frame: Id3Frame, version: Id3Version, inflate?: Inflate): TagValue {
  const { id } = frame;
  const body = readFrames.test(id) && contentOf(frame, version, inflate);
  if (!body) return { key: id, value: undefined };
  if (/^POPM?$/.test(id)) return { key: id, value: { rating: body[body.indexOf(0) + 1] } };
  if (/^SY?LT$/.test(id)) return { key: id, value: timedLyricsOf(body) };
  const [isComment, isLyrics] = [/^COMM?$/.test(id), /^US?LT$/.test(id)];
  const text = decodeText(body.subarray(isComment || isLyrics ? 4 : 1), body[0]);
  if (!isComment && !isLyrics && !id.startsWith('TXX')) return { key: id, value: text };
  // Programs keep their own data in comments that have a description.
  const [description = '', ...values] = text.split('\0');
  const value = /^artists$/i.test(description) ? values.join('\0') : values[0];
  return { key: description && !isLyrics ? `${id}:${description}` : id, value };
}

/** A frame's body without what its flags add to it. */
function contentOf(
  { body: stored, flags = 0 }: Id3Frame,
  version: Id3Version,
  inflate?: Inflate,
): Uint8Array | undefined {
  const { compressed, encrypted, grouped, unsynchronised, statesLength } =
    frameFlags[version === 4 ? 4 : 3];
  if (flags & encrypted) return undefined;
  let body = stored.subarray(0, maxTextBytes);
  if (flags & unsynchronised) body = resynchronised(body);
  body = body.subarray((flags & grouped ? 1 : 0) + (flags & statesLength ? 4 : 0));
  return flags & compressed ? inflate?.(body, maxTextBytes) : body;
}

/** A SYLT frame as the lines of an LRC file. Undefined unless its times are in milliseconds. */
function timedLyricsOf(body: Uint8Array): string | undefined {
  const [encoding, , , , timeFormat] = body;
  if (timeFormat !== millisecondTimes) return undefined;
  const width =
    encoding === textEncodings.utf16 || encoding === textEncodings.utf16BigEndian ? 2 : 1;
  let at = 6;
  function nextText(): string {
    const start = at;
    while (at < body.length && (body[at] || body[at + width - 1])) at += width;
    at += width;
    return decodeText(body.subarray(start, at - width), encoding).replace('\ufeff', '');
  }
  nextText();
  const pieces: { text: string; ms: number }[] = [];
  for (let text = nextText(); at + 4 <= body.length; at += 4, text = nextText()) {
    pieces.push({ text, ms: new Reader(body, 'big').seek(at).u32() });
  }
  // Where the pieces are syllables, the first of each line begins with a line end.
  const hasLineEnds = pieces.some(({ text }) => /^[\r\n]/.test(text));
  const lines = pieces.map(({ text, ms }, index) => {
    if (hasLineEnds && index > 0 && !/^[\r\n]/.test(text)) return text;
    const parts = [ms / 60_000, (ms / 1000) % 60, (ms / 10) % 100];
    const [minutes, seconds, hundredths] = parts.map((n) => String(Math.floor(n)).padStart(2, '0'));
    return `\n[${minutes}:${seconds}.${hundredths}]${text.replace(/[\r\n]/g, '')}`;
  });
  return lines.join('').trim();
}

function decodeText(bytes: Uint8Array, encoding: number | undefined): string {
  if (encoding === textEncodings.utf16) return decodeWide(bytes);
  return encoding === textEncodings.utf16BigEndian ? decodeWide(bytes, 'be') : decodeNarrow(bytes);
}
