// The tags of FLAC, Vorbis, Opus and Speex: https://xiph.org/vorbis/doc/v-comment.html

import { decodeNarrow } from '../binary/narrow-text.ts';
import { Reader } from '../binary/reader.ts';
import { Writer } from '../binary/writer.ts';
import { editItems, type TagEdit } from './edit.ts';
import { checkedCount, maxTextBytes, storedText, type TagItem } from './item.ts';
import { replayGainKeys, type WrittenProperty } from './properties.ts';

const keys: Partial<Record<WrittenProperty, string>> = {
  track: 'tracknumber',
  disc: 'discnumber',
  ...replayGainKeys,
};

/** A comment with no vendor and no entries. */
export const emptyComment = new Uint8Array(8);

/** The comment that `bytes` start with, if `edit` changes it, and what follows it. */
export function editVorbisComment(
  bytes: Uint8Array,
  edit: TagEdit,
): { comment?: Uint8Array; rest: Uint8Array } {
  const reader = new Reader(bytes, 'little');
  const vendor = reader.bytes(reader.u32());
  const items = Array.from({ length: checkedCount(reader.u32()) }, () =>
    itemOf(reader.bytes(reader.u32())),
  );
  const rest = reader.bytes(reader.remaining);
  const edited = editItems(items, makeItem, edit);
  if (edited === items) return { rest };
  const writer = new Writer('little').u32(vendor.length).bytes(vendor).u32(edited.length);
  for (const item of edited) writer.u32(item.bytes.length).bytes(item.bytes);
  return { comment: writer.finish(), rest };
}

function itemOf(bytes: Uint8Array): TagItem {
  const text = decodeNarrow(bytes.subarray(0, maxTextBytes));
  const equals = text.indexOf('=');
  return { key: text.slice(0, Math.max(0, equals)), value: text.slice(equals + 1), bytes };
}

function makeItem(property: WrittenProperty, text: string): TagItem[] {
  const key = (keys[property] ?? property).toUpperCase();
  return [itemOf(new TextEncoder().encode(`${key}=${storedText(property, text)}`))];
}
