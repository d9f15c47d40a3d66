import { raw, record, u16, u24, u32, u8 } from '../binary/fields.ts';

/** Where the tag entries of MTABLE.SYS start, and where its lookup table does. */
export const firstEntry = 0x20;
export const lookupStart = 0x13a104;
/** The lookup table's offsets count from behind the length word. */
export const offsetBase = 4;
export const noNode = 0xfffe;

export const entryHeader = record({
  unknown: raw(3),
  encoding: u8,
  kind: u16,
  flags: u16,
  songId: u16,
  padding: raw(10),
});

export const encodings = { deleted: 0, narrow: 1, wide: 2 };
export const deletedFlags = 0x9000;
/** Stands in for the text of an empty field. */
export const emptyField = 0xffff;

export const kinds = {
  music: 1,
  playlist: 2,
  recording: 5,
  picture: 7,
  podcast: 11,
  audiobook: 12,
};
export type EntryKind = keyof typeof kinds;

/** The firmware cuts text to these lengths. Whether they count bytes or characters is unknown. */
export const textLimits = { title: 64, artist: 32, album: 64 };

/** Each holds the id of a menu's first node in its low half. */
export const lookupHeader = record({
  artists: u32,
  albums: u32,
  titles: u32,
  genres: u32,
  unknown1: raw(8),
  audiobooks: u32,
  recordings: u32,
  unknown2: raw(8),
  recent: u32,
  podcasts: u32,
  folders: u32,
  unknown3: raw(8),
  nodeCount: u32,
});

export const menuNames = [
  'artists',
  'albums',
  'titles',
  'genres',
  'audiobooks',
  'recordings',
  'recent',
  'podcasts',
  'folders',
] as const;
export type MenuName = (typeof menuNames)[number];

/** `child` is the first node of the next level, or in a file's node its rating slot. */
export const nodeRecord = record({ offset: u24, flags: u8, child: u16, next: u16 });

/** A folder node's low four bits pick a part of the path; all four set, the file's name. */
export const nodeFlags = { narrow: 0x01, wide: 0x02, folder: 0x40, fileName: 0x4f, file: 0x80 };

/** In RES_INFO.SYS. */
export const firstSlot = 0x77c;
export const slotRecord = record({ before: u8, marker: u8, stars: u8, after: u8 });
export const slotMarker = 0x80;
