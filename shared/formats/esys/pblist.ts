import { CradleError } from '../../errors.ts';
import { readMany, record, signed, u16, u32, type Field, type ValueOf } from '../binary/fields.ts';
import { Reader } from '../binary/reader.ts';
import { Writer } from '../binary/writer.ts';

/** The Walkman's index, PBLIST1.DAT. See docs/formats/walkman.md. */
export interface Pblist {
  timestamp: number;
  serial: number;
  /** Unexplained; probably the capacity in KiB. */
  capacity: number;
  folders: PblistFolder[];
}

export interface PblistFolder {
  name: string;
  tracks: PblistEntry[];
}

export type PblistEntry = { id: number } & ValueOf<typeof textBlock>;

export const maxTrackId = 0xffff;
/** In UTF-16 units, leaving room for a terminator. */
export const maxFolderName = 125;
export const maxTrackText = 127;

function utf16(units: number): Field<string> {
  const codes = new Array<number>(units).fill(0);
  return {
    size: units * 2,
    read(reader) {
      const { data, offset } = reader;
      reader.skip(units * 2);
      let length = 0;
      for (let at = offset; length < units; at += 2, length++) {
        codes[length] = ((data[at] as number) << 8) | (data[at + 1] as number);
        if (codes[length] === 0) break;
      }
      return String.fromCharCode(...codes.slice(0, length));
    },
    write(writer, text) {
      const length = Math.min(text.length, units);
      for (let index = 0; index < length; index++) writer.u16(text.charCodeAt(index));
      writer.zeros((units - length) * 2);
    },
  };
}

const header = signed(
  'WMPLESYS',
  record({ timestamp: u32, serial: u32, capacity: u32, folderCount: u32, trackCount: u32 }),
);
const folderBlock = record({ name: utf16(maxFolderName + 1), firstEntryAt: u32 });
const text = utf16(maxTrackText + 1);
const textBlock = record({ fileName: text, title: text, artist: text });
const idListAlignment = 16;

function checksumOf(bytes: Uint8Array): number {
  const words = readMany(new Reader(bytes, 'big'), u32, header.size / u32.size);
  return words.reduce((sum, word) => sum ^ word) >>> 0;
}

export function decodePblist(bytes: Uint8Array): Pblist {
  const reader = new Reader(bytes, 'big');
  const { folderCount, trackCount, ...kept } = header.read(reader);
  if (reader.u32() !== checksumOf(bytes)) throw damaged('Its checksum is wrong.');
  const blocks = readMany(reader, folderBlock, folderCount);
  const idListAt = reader.offset;
  const ids = readMany(reader, u16, trackCount);
  reader.seek(Math.ceil(reader.offset / idListAlignment) * idListAlignment);
  const entries = readMany(reader, textBlock, trackCount).map((block, entry) => {
    const id = ids[entry];
    if (!id) throw damaged('It lists a track without an id.');
    return { id, ...block };
  });

  // A folder has no count: it ends where the next one that has tracks begins.
  let end = trackCount;
  const folders = blocks.reverse().map(({ name, firstEntryAt }) => {
    const start = firstEntryAt === 0 ? end : (firstEntryAt - idListAt) / u16.size;
    if (!Number.isInteger(start) || start < 0 || start > end) {
      throw damaged(`Its folder “${name}” points outside the track list.`);
    }
    const tracks = entries.slice(start, end);
    end = start;
    return { name, tracks };
  });
  if (end > 0) throw damaged('It lists tracks that are in no folder.');
  return { ...kept, folders: folders.reverse() };
}

export function encodePblist({ folders, ...kept }: Pblist): Uint8Array {
  const entries = folders.flatMap((folder) => folder.tracks);
  const writer = new Writer('big');
  header.write(writer, { ...kept, folderCount: folders.length, trackCount: entries.length });
  writer.u32(checksumOf(writer.finish()));
  let entryAt = writer.length + folders.length * folderBlock.size;
  for (const { name, tracks } of folders) {
    folderBlock.write(writer, { name, firstEntryAt: tracks.length > 0 ? entryAt : 0 });
    entryAt += tracks.length * u16.size;
  }
  for (const { id } of entries) writer.u16(id);
  writer.align(idListAlignment);
  for (const entry of entries) textBlock.write(writer, entry);
  return writer.finish();
}

/** The size of an index, give or take the padding of its id list, which is counted in full. */
export function pblistBytes(folders: number, entries: number): number {
  const fixed = header.size + u32.size + idListAlignment;
  return fixed + folders * folderBlock.size + entries * (u16.size + textBlock.size);
}

function damaged(message: string): CradleError {
  return new CradleError('damaged', message);
}
