import type { Cursor } from '../cursor.ts';
import { list, optional, readItems, record, sized, unverified, type Field } from './field.ts';
import { child, entries, flatLayout, layout } from './layout.ts';
import { packed } from './times.ts';
import {
  code,
  coded,
  f32,
  flag,
  i32,
  i64,
  text,
  u16,
  u32,
  u8,
  uniqueId,
  unknown,
} from './values.ts';

export const folderTree = flatLayout(0x103a, 'Folder tree', {
  nodes: list(
    u32,
    record({
      kind: coded(u8, { 0: 'volume', 1: 'folder', 2: 'file' }),
      parentNode: i32,
      name: text,
      typeCode: code,
    }),
  ),
});

export const fileFormat = flatLayout(0x1001, 'Audio file format', {
  sampleRate: u32,
  channels: u8,
  bitDepth: u8,
  frames: i64,
  type: coded(u8, { 3: 'WAV', 4: 'AIFF' }),
  identity: optional(record({ unknown: u32, id: uniqueId })),
});

export const file = layout(0x1003, 'Audio file', { node: u32, format: child(fileFormat.type) });
export const fileList = layout(0x1004, 'Audio files', {
  entries: entries(file.type, child(folderTree.type)),
});

/** How far before the end of a clip's span block its link stands, by revision. */
const gainLinkFromEnd: Record<number, number> = { 1: 4, 2: 4, 4: 6, 5: 22 };

/** A position in the clip gain list, or -1. Leaves the cursor where it was. */
const gainLink: Field<number> = {
  read(cursor: Cursor) {
    const { offset, end, rows } = cursor;
    const distance = gainLinkFromEnd[cursor.revision];
    if (distance === undefined || distance > cursor.remaining) return -1;
    cursor.refuseHoles(end - distance + 4);
    const link = cursor.seek(end - distance).i32();
    const row = { label: 'Clip gain entry', value: String(link), depth: 0, unverified: false };
    rows?.push({ ...row, start: end - distance, end: cursor.offset });
    cursor.seek(offset);
    return link;
  },
  write: (writer, link = -1) => i32.write(writer, link),
};

const spanFields = {
  name: text,
  namedAutomatically: unverified(flag),
  span: packed('offset', 'syncPoint', 'length', 'timeStamp', 'secondTimeStamp'),
};

/** The stretch of its source that a clip of any kind shows. */
export const clipSpan = layout(0x2628, 'Clip name and span', { ...spanFields, gainLink });
export const oldClipSpan = layout(0x1007, 'Clip name and span', spanFields);

export const clip = layout(0x2629, 'Audio clip', {
  window: child(clipSpan.type),
  source: u32,
  /** Of an interleaved file, from 0. */
  channel: optional(u16),
});
export const oldClip = layout(0x1008, 'Audio clip', {
  window: child(oldClipSpan.type),
  source: u32,
});
export const clipList = layout(0x262a, 'Audio clips', { entries: entries(clip.type) });
export const oldClipList = layout(0x100b, 'Audio clips', { entries: entries(oldClip.type) });

export const group = layout(0x262b, 'Clip group', { window: child(clipSpan.type) });
export const groupList = layout(0x262c, 'Clip groups', { entries: entries(group.type) });
export const groupContents = layout(0x2428, 'Lanes inside clip groups', {});
export const groupName = layout(0x2423, 'Clip group name', { id: unverified(u32), name: text });
export const groupNames = layout(0x2424, 'Clip group names', { entries: entries(groupName.type) });

const gainPoint = record({ sample: u32, decibels: unverified(f32) });

/** Points fill the entry after its header. A lone one is a constant gain. */
const gainPoints: Field<{ sample: number; decibels: number }[]> = {
  read: (cursor) => readItems(cursor.skip(14), Math.floor(cursor.remaining / 8), gainPoint),
  write(writer, points = []) {
    writer.u16(0).u32(points.length).zeros(8);
    for (const point of points) gainPoint.write(writer, point);
  },
};

export const gainList = flatLayout(0x2637, 'Clip gain', {
  entries: list(u32, record({ tag: unknown(4), points: sized(gainPoints) })),
});

/** Up to three shapes stand among zeros, and the plain curve's is zeros too. */
const isShaped: Field<boolean> = {
  read: (cursor) => cursor.bytes(Math.min(cursor.remaining, 20)).some(Boolean),
  write: (writer, shaped) =>
    void writer
      .zeros(4)
      .u8(shaped ? 2 : 0)
      .zeros(5),
  show: flag.show,
};

export const fade = flatLayout(0x262f, 'Fade', {
  name: text,
  span: packed('unused', 'beforeAnchor', 'length'),
  kind: coded(u8, { 1: 'cross', 2: 'out', 3: 'in' }),
  curve: unverified(coded(u8, { 1: 'equal power', 2: 'linear' })),
  shaped: unverified(isShaped),
});
export const fadeList = layout(0x2630, 'Fades', { entries: entries(fade.type) });

export const oldFade = layout(0x100a, 'Rendered fade', { clip: child(oldClip.type) });
export const oldFadeList = layout(0x100d, 'Fades', { entries: entries(oldFade.type) });
