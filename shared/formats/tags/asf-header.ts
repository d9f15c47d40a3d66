// The header of a WMA file, whose tags lie in up to four of its objects.

import { CradleError } from '../../errors.ts';
import { Reader } from '../binary/reader.ts';
import { decodeWide, encodeWide } from '../binary/wide-text.ts';
import { Writer } from '../binary/writer.ts';
import { editItems, type TagEdit } from './edit.ts';
import { checkedCount, maxTextBytes, type TagItem } from './item.ts';
import { replayGainKeys, type WrittenProperty } from './properties.ts';

/** GUIDs in hexadecimal, in the order of the file's bytes. */
export const asfIds = {
  header: '3026b2758e66cf11a6d900aa0062ce6c',
  data: '3626b2758e66cf11a6d900aa0062ce6c',
  fileProperties: 'a1dcab8c47a9cf118ee400c00c205365',
  description: '3326b2758e66cf11a6d900aa0062ce6c',
  extendedDescription: '40a4d0d207e3d21197f000a0c95ea850',
  extension: 'b503bf5f2ea9cf118ee300c00c205365',
  metadata: 'eacbf8c5af5b77488467aa8c44fa4cca',
  library: '941c23449894d149a1411d134e457054',
  padding: '74d40618dfca0945a4ba9aabcb96aae8',
};

interface AsfObject {
  id: string;
  body: Uint8Array;
}

interface AsfItem extends TagItem {
  /** The id of the object that holds it. */
  holder: string;
}

const headerLeadBytes = 30;
const objectHeadBytes = 24;
const maxValueBytes = 0xffff;
/** A GUID and a number that are both fixed, in front of the size of the extension's objects. */
const extensionLeadBytes = 18;
const descriptionKeys = ['Title', 'Author', 'Copyright', 'Description', 'Rating'];
const valueTypes = { text: 0, u32: 3 };
const sharedRatings = [0, 1, 25, 50, 75, 99];

const keys: Record<WrittenProperty, string> = {
  title: 'Title',
  artist: 'Author',
  album: 'WM/AlbumTitle',
  albumArtist: 'WM/AlbumArtist',
  genre: 'WM/Genre',
  date: 'WM/Year',
  track: 'WM/TrackNumber',
  disc: 'WM/PartOfSet',
  rating: 'WM/SharedUserRating',
  titleSort: 'WM/TitleSortOrder',
  artistSort: 'WM/ArtistSortOrder',
  albumSort: 'WM/AlbumSortOrder',
  albumArtistSort: 'WM/AlbumArtistSortOrder',
  composer: 'WM/Composer',
  comment: 'Description',
  ...replayGainKeys,
};

/** `header` as `edit` wants it, for a file with `restBytes` behind it. Itself if it is. */
export function editAsfHeader(header: Uint8Array, restBytes: number, edit: TagEdit): Uint8Array {
  const outer = objectsIn(header.subarray(headerLeadBytes));
  const extension = outer.find(({ id }) => id === asfIds.extension);
  const inner = extension ? objectsIn(extension.body.subarray(extensionLeadBytes + 4)) : [];
  const items: AsfItem[] = [];
  for (const object of [...outer, ...inner]) checkedCount(items.push(...itemsOf(object)));
  const edited = editItems(items, makeItem, edit);
  const padding = [...outer, ...inner].filter(({ id }) => id === asfIds.padding);
  const isLean = padding.every(({ body }) => body.length <= (edit.maxBytes ?? Infinity));
  if (edited === items && isLean) return header;

  const rebuilt = (objects: AsfObject[], holders: string[]): AsfObject[] => [
    ...objects.filter(({ id }) => id !== asfIds.padding && !holders.includes(id)),
    ...holders.flatMap((id) =>
      holderOf(
        id,
        edited.filter(({ holder }) => holder === id),
      ),
    ),
  ];
  const objects = rebuilt(outer, [asfIds.description, asfIds.extendedDescription]).map((object) => {
    if (object !== extension) return object;
    const content = encodeObjects(rebuilt(inner, [asfIds.metadata, asfIds.library]));
    const lead = new Writer('little').bytes(object.body.subarray(0, extensionLeadBytes));
    return { id: object.id, body: lead.u32(content.length).bytes(content).finish() };
  });
  return encodeHeader(objects, restBytes);
}

function encodeHeader(objects: AsfObject[], restBytes: number): Uint8Array {
  const properties = objects.find(({ id }) => id === asfIds.fileProperties);
  if (!properties) throw new CradleError('damaged', 'Its header is damaged.');
  const fileBytes = objects.reduce(
    (sum, { body }) => sum + objectHeadBytes + body.length,
    headerLeadBytes + restBytes,
  );
  const old = new Reader(properties.body, 'little');
  const body = new Writer('little').bytes(old.bytes(16)).unsigned(fileBytes, 8);
  const sized = { ...properties, body: body.bytes(old.skip(8).bytes(old.remaining)).finish() };
  const content = encodeObjects(objects.map((object) => (object === properties ? sized : object)));
  const lead = new Writer('little').u32(objects.length).u8(1).u8(2);
  return encodeObjects([{ id: asfIds.header, body: lead.bytes(content).finish() }]);
}

function objectsIn(bytes: Uint8Array): AsfObject[] {
  const reader = new Reader(bytes, 'little');
  const objects: AsfObject[] = [];
  while (reader.remaining >= objectHeadBytes) {
    const id = Array.from(reader.bytes(16), (byte) => byte.toString(16).padStart(2, '0')).join('');
    checkedCount(objects.push({ id, body: reader.bytes(Number(reader.i64()) - objectHeadBytes) }));
  }
  return objects;
}

function encodeObjects(objects: AsfObject[]): Uint8Array {
  const writer = new Writer('little');
  for (const { id, body } of objects) {
    for (const digits of id.match(/../g) ?? []) writer.u8(parseInt(digits, 16));
    writer.unsigned(objectHeadBytes + body.length, 8).bytes(body);
  }
  return writer.finish();
}

function itemsOf({ id: holder, body }: AsfObject): AsfItem[] {
  const reader = new Reader(body, 'little');
  if (holder === asfIds.description) {
    return descriptionKeys
      .map((key) => ({ key, length: reader.u16() }))
      .map(({ key, length }) => ({ key, holder, bytes: reader.bytes(length) }))
      .filter(({ bytes }) => bytes.length > 0)
      .map((item) => ({ ...item, value: textOf(item.bytes) }));
  }
  if (![asfIds.extendedDescription, asfIds.metadata, asfIds.library].includes(holder)) return [];
  return Array.from({ length: checkedCount(reader.u16()) }, () => {
    const start = reader.offset;
    const { name, type, data } =
      holder === asfIds.extendedDescription ? readDescriptor(reader) : readRecord(reader);
    const value = type === valueTypes.text ? textOf(data) : (data[0] ?? 0) + 256 * (data[1] ?? 0);
    return { key: textOf(name), value, holder, bytes: body.subarray(start, reader.offset) };
  });
}

interface Attribute {
  name: Uint8Array;
  type: number;
  data: Uint8Array;
}

function readDescriptor(reader: Reader): Attribute {
  return { name: reader.bytes(reader.u16()), type: reader.u16(), data: reader.bytes(reader.u16()) };
}

function readRecord(reader: Reader): Attribute {
  const [nameBytes, type, dataBytes] = [reader.skip(4).u16(), reader.u16(), reader.u32()];
  return { name: reader.bytes(nameBytes), type, data: reader.bytes(dataBytes) };
}

function textOf(bytes: Uint8Array): string {
  return decodeWide(bytes.subarray(0, maxTextBytes)).replace(/\0+$/, '');
}

function holderOf(id: string, items: AsfItem[]): AsfObject[] {
  if (items.length === 0) return [];
  const writer = new Writer('little');
  let parts = items.map(({ bytes }) => bytes);
  if (id === asfIds.description) {
    parts = descriptionKeys.map(
      (name) => items.find(({ key }) => key === name)?.bytes ?? new Uint8Array(),
    );
    for (const { length } of parts) writer.u16(length);
  } else {
    writer.u16(parts.length);
  }
  return [{ id, body: parts.reduce((all, part) => all.bytes(part), writer).finish() }];
}

function makeItem(property: WrittenProperty, text: string): AsfItem[] {
  const key = keys[property];
  const [name, wide] = [encodeWide(`${key}\0`), encodeWide(`${text}\0`)];
  if (wide.length > maxValueBytes) throw new CradleError('limit', 'The text is too long for WMA.');
  if (descriptionKeys.includes(key))
    return [{ key, value: text, holder: asfIds.description, bytes: wide }];
  const writer = new Writer('little').u16(name.length).bytes(name);
  if (property === 'rating')
    writer
      .u16(valueTypes.u32)
      .u16(4)
      .u32(sharedRatings[Number(text)] ?? 0);
  else writer.u16(valueTypes.text).u16(wide.length).bytes(wide);
  return [{ key, value: text, holder: asfIds.extendedDescription, bytes: writer.finish() }];
}
