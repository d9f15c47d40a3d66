// The INFO list of a WAV file. It is all that firmware reads there, and holds few properties.

import { asciiBytes, asciiOf } from '../binary/ascii.ts';
import { decodeNarrow } from '../binary/narrow-text.ts';
import { Reader } from '../binary/reader.ts';
import { Writer } from '../binary/writer.ts';
import { editItems, type TagEdit } from './edit.ts';
import { checkedCount, maxTextBytes, type TagItem } from './item.ts';
import type { WrittenProperty } from './properties.ts';

const keys: Partial<Record<WrittenProperty, string[]>> = {
  title: ['INAM'],
  artist: ['IART'],
  album: ['IPRD'],
  genre: ['IGNR'],
  date: ['ICRD'],
  // Programs disagree on this one.
  track: ['ITRK', 'IPRT'],
  comment: ['ICMT'],
};

export function fitsInfo(property: WrittenProperty): boolean {
  return property in keys;
}

/** `entries`, the list's content behind its name, as `edit` wants them. Themselves if they are. */
export function editInfo(entries: Uint8Array, edit: TagEdit): Uint8Array {
  const reader = new Reader(entries, 'little');
  const items: TagItem[] = [];
  while (reader.remaining >= 8) {
    const key = asciiOf(reader.bytes(4));
    const value = reader.bytes(reader.u32());
    // Some programs leave out the spare byte behind a value of odd length.
    if (value.length % 2 === 1 && entries[reader.offset] === 0) reader.skip(1);
    checkedCount(items.push(itemOf(key, value)));
  }
  const edited = editItems(items, makeItems, edit);
  if (edited === items) return entries;
  return edited.reduce((writer, { bytes }) => writer.bytes(bytes), new Writer('little')).finish();
}

function itemOf(key: string, value: Uint8Array): TagItem {
  const writer = new Writer('little').bytes(asciiBytes(key)).u32(value.length).bytes(value);
  return {
    key,
    value: decodeNarrow(value.subarray(0, maxTextBytes)),
    bytes: writer.align(2).finish(),
  };
}

function makeItems(property: WrittenProperty, text: string): TagItem[] {
  return (keys[property] ?? []).map((key) => itemOf(key, new TextEncoder().encode(`${text}\0`)));
}
