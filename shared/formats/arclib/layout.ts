import { raw, record, signed, u16, u24, u32, u8 } from '../binary/fields.ts';

export const sectorBytes = 512;
/** In place of a string or a path. */
export const none = 0xffff_ffff;
export const noGenre = 255;
/** Files and lists share one 16-bit numbering, and a list counts its entries in 16 bits. */
export const maxItems = 65_535;
/** Archos's own reader has buffers of this size, less the NUL, for a string and for a path. */
export const maxTextBytes = 255;
export const maxDepth = 10;

/** The specification gives the first; the second is the one known to have run on a player. */
export const versions = { specified: 0x101, proven: 0x102 };

/** A file's type is its place in this list. The library stores no extensions. */
export const fileTypes = ['mp3', 'mp2', 'wav', 'wma'];

export const listTypes = { root: 0, artist: 1, album: 2, song: 3, playlist: 4, genre: 5, year: 6 };

export const header = signed(
  'JBML',
  record({
    version: u32,
    fileCount: u32,
    listCount: u32,
    files: u32,
    lists: u32,
    entries: u32,
    paths: u32,
    strings: u32,
    privateData: u32,
    searchList: u32,
    reserved: raw(468),
  }),
);

export const fileRecord = record({
  path: u32,
  name: u32,
  artist: u32,
  album: u32,
  title: u32,
  flags: u8,
  track: u8,
  type: u8,
  genre: u8,
  year: u16,
  reserved: u16,
});

export const listRecord = record({ type: u8, first: u24, count: u16, parent: u16, name: u32 });

export const chunkHeader = signed('CHNK', record({ next: u32 }));

export interface ArcFile {
  /** Outermost first. */
  folders: string[];
  /** Without its extension. */
  name: string;
  type: number;
  artist?: string;
  album?: string;
  title?: string;
  track: number;
  genre: number;
  year: number;
}

export interface ArcList {
  type: number;
  name: string;
  parent: number;
  entries: number[];
}

/** Ids count through the files and then on through the lists, of which the first is the root. */
export interface ArcLibrary {
  version: number;
  files: ArcFile[];
  lists: ArcList[];
  searchList: number;
  /** The header's unused bytes. */
  reserved: Uint8Array;
  /** The payloads of other programs' private data. */
  chunks: Uint8Array[];
}
