// The tag at the end of Monkey's Audio, WavPack and Musepack files, and of some MP3s.

import { CradleError } from '../../errors.ts';
import { asciiBytes, hasAscii } from '../binary/ascii.ts';
import { decodeNarrow } from '../binary/narrow-text.ts';
import { Reader } from '../binary/reader.ts';
import { Writer } from '../binary/writer.ts';
import { editItems, type TagEdit } from './edit.ts';
import { checkedCount, maxTextBytes, storedText, type TagItem, type TagValue } from './item.ts';
import { replayGainKeys, type WrittenProperty } from './properties.ts';

const footerBytes = 32;
const hasHeader = 0x80000000;
const isHeader = 0x20000000;

const keys: Partial<Record<WrittenProperty, string>> = {
  albumArtist: 'Album Artist',
  date: 'Year',
  ...replayGainKeys,
};

/** `tag`, which may be empty, as an APEv2 tag that says what `edit` wants. Itself if it does. */
export function editApeTag(tag: Uint8Array, edit: TagEdit): Uint8Array {
  const items = tag.length > 0 ? itemsOf(tag) : [];
  const edited = editItems(items, makeItem, edit);
  if (edited === items) return tag;
  const size = edited.reduce((sum, { bytes }) => sum + bytes.length, footerBytes);
  const writer = new Writer('little');
  const headerOrFooter = (flags: number): Writer =>
    writer.bytes(asciiBytes('APETAGEX')).u32(2000).u32(size).u32(edited.length).u32(flags).zeros(8);
  headerOrFooter(hasHeader + isHeader);
  for (const { bytes } of edited) writer.bytes(bytes);
  return headerOrFooter(hasHeader).finish();
}

/** The entries of an APE tag, as far as they can be followed. Those of pictures are their bytes. */
export function readApeTag(tag: Uint8Array): TagValue[] {
  const entries: TagValue[] = [];
  const reader = new Reader(tag.subarray(0, -footerBytes), 'little');
  try {
    const footer = new Reader(tag, 'little').seek(tag.length - 20);
    reader.seek(tag.length - footer.u32());
    for (let left = checkedCount(footer.u32()); left > 0; left--) {
      entries.push(readItem(reader));
    }
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
  }
  return entries;
}

function itemsOf(tag: Uint8Array): TagItem[] {
  const reader = new Reader(tag, 'little').seek(tag.length - 20);
  const size = reader.u32();
  const count = checkedCount(reader.u32());
  // Where the footer promises a header that is not there, those bytes are the end of the sound.
  if (size < tag.length && !hasAscii(tag, 0, 'APETAGEX')) {
    throw new CradleError('damaged', 'Its APE tag is damaged.');
  }
  reader.seek(tag.length - size);
  return Array.from({ length: count }, () => readItem(reader));
}

function readItem(reader: Reader): TagItem {
  const start = reader.offset;
  const length = reader.u32();
  reader.skip(4);
  const key = decodeNarrow(reader.bytes(reader.data.indexOf(0, reader.offset) - reader.offset));
  const content = reader.skip(1).bytes(length);
  const value = /^cover art/i.test(key) ? content : decodeNarrow(content.subarray(0, maxTextBytes));
  return { key, value, bytes: reader.data.subarray(start, reader.offset) };
}

function makeItem(property: WrittenProperty, text: string): TagItem[] {
  const key = keys[property] ?? property.replace(/^./, (first) => first.toUpperCase());
  const value = new TextEncoder().encode(storedText(property, text));
  const writer = new Writer('little').u32(value.length).u32(0).bytes(asciiBytes(key)).u8(0);
  return [{ key, value: text, bytes: writer.bytes(value).finish() }];
}
