// The entries of an MP4 file's `ilst` box, as iTunes writes them.

import { asciiBytes, asciiOf } from '../binary/ascii.ts';
import { decodeNarrow } from '../binary/narrow-text.ts';
import { Reader } from '../binary/reader.ts';
import { Writer } from '../binary/writer.ts';
import { winampGenres } from '../mpeg/genres.ts';
import { editItems, type TagEdit } from './edit.ts';
import { checkedCount, maxTextBytes, storedText, type TagItem } from './item.ts';
import { replayGainKeys, type WrittenProperty } from './properties.ts';

export interface Box {
  id: string;
  body: Uint8Array;
  /** All of it. */
  bytes: Uint8Array;
}

/** A name of more than four letters goes into a free-form entry. */
const keys: Record<WrittenProperty, string> = {
  title: '©nam',
  artist: '©ART',
  album: '©alb',
  albumArtist: 'aART',
  genre: '©gen',
  date: '©day',
  track: 'trkn',
  disc: 'disk',
  rating: 'rate',
  titleSort: 'sonm',
  artistSort: 'soar',
  albumSort: 'soal',
  albumArtistSort: 'soaa',
  composer: '©wrt',
  comment: '©cmt',
  ...replayGainKeys,
};
const freeForm = '----';
const dataTypes = { implied: 0, utf8: 1 };

/** The boxes that fill `bytes`. QuickTime may end a list of them with four zero bytes. */
export function boxesIn(bytes: Uint8Array): Box[] {
  const reader = new Reader(bytes, 'big');
  const boxes: Box[] = [];
  while (reader.remaining >= 8) {
    const start = reader.offset;
    const stated = reader.u32();
    const id = asciiOf(reader.bytes(4));
    const size = stated === 1 ? Number(reader.i64()) : stated || bytes.length - start;
    const body = reader.bytes(start + size - reader.offset);
    checkedCount(boxes.push({ id, body, bytes: bytes.subarray(start, reader.offset) }));
  }
  return boxes;
}

export function encodeBox(id: string, ...parts: Uint8Array[]): Uint8Array {
  const size = parts.reduce((sum, { length }) => sum + length, 8);
  const head = new Writer('big').u32(size).bytes(asciiBytes(id));
  return parts.reduce((writer, part) => writer.bytes(part), head).finish();
}

/** The `ilst` box with `content` as `edit` wants it. Undefined where nothing changes. */
export function editItemList(content: Uint8Array, edit: TagEdit): Uint8Array | undefined {
  const items = boxesIn(content).map(itemOf);
  const edited = editItems(items, makeItem, edit);
  return edited === items ? undefined : encodeBox('ilst', ...edited.map(({ bytes }) => bytes));
}

function itemOf({ id, body, bytes }: Box): TagItem {
  const parts = boxesIn(body);
  const content = (part: string, leadBytes: number): Uint8Array =>
    parts.find((box) => box.id === part)?.body.subarray(leadBytes, maxTextBytes) ??
    new Uint8Array();
  const data = content('data', 8);
  const numberAt = (offset: number): number => 256 * (data[offset] ?? 0) + (data[offset + 1] ?? 0);
  if (id === 'trkn' || id === 'disk') return { key: id, value: numberAt(2), bytes };
  if (id === 'gnre') return { key: id, value: winampGenres[numberAt(0) - 1], bytes };
  const key = id === freeForm ? decodeNarrow(content('name', 4)) : id;
  return { key, value: decodeNarrow(data), bytes };
}

function makeItem(property: WrittenProperty, text: string): TagItem[] {
  const key = keys[property];
  const isNumber = property === 'track' || property === 'disc';
  const content = new Writer('big').u32(isNumber ? dataTypes.implied : dataTypes.utf8).u32(0);
  if (isNumber) content.u32(Number(text)).zeros(property === 'track' ? 4 : 2);
  else content.bytes(new TextEncoder().encode(storedText(property, text)));
  const data = encodeBox('data', content.finish());
  const named = (id: string, name: string): Uint8Array =>
    encodeBox(id, asciiBytes(`\0\0\0\0${name}`));
  const bytes =
    key.length === 4
      ? encodeBox(key, data)
      : encodeBox(freeForm, named('mean', 'com.apple.iTunes'), named('name', key), data);
  return [{ key, value: text, bytes }];
}
