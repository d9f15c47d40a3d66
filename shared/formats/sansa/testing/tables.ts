// Writes the tables as the descriptions give them, sharing no layout with the decoder.
import { groupBy } from '../../../lists.ts';
import { Writer } from '../../binary/writer.ts';

export interface FakeEntry {
  /** From the root, with `/`. */
  path: string;
  title?: string;
  artist?: string;
  album?: string;
  genre?: string;
  year?: number;
  discNumber?: number;
  trackNumber?: number;
  kind?: number;
  drive?: number;
  /** The entry's encoding byte. Without it, UTF-16 only where the text needs it. */
  encoding?: number;
  flags?: number;
  yearFirst?: boolean;
  /** Without it, the entry's place in the table. */
  slot?: number;
}

export const lookupAt = 0x13a104;
const noId = 0xfffe;

interface Line {
  offset: number;
  flags: number;
  below?: Line[];
  slot?: number;
}

type Written = ReturnType<typeof writeEntry> & { entry: FakeEntry; slot: number };

export function fakeTable(entries: FakeEntry[], { headerBytes = 32 } = {}) {
  const tags = new Writer('little').zeros(headerBytes);
  const written = entries.map((entry, index) => ({
    ...writeEntry(tags, entry),
    entry,
    slot: entry.slot ?? index,
  }));
  const lookup = fakeLookup(written);
  const table = new Uint8Array(lookupAt + lookup.length);
  table.set(tags.finish());
  new DataView(table.buffer).setUint32(0, tags.length - 4, true);
  table.set(lookup, lookupAt);
  return table;
}

function writeEntry(tags: Writer, entry: FakeEntry) {
  const { title = '', artist = '', album = '', genre = '', year = 0 } = entry;
  const encoding = entry.encoding ?? (/[^ -~]/.test(artist + album + genre) ? 2 : 1);
  tags
    .zeros(3)
    .u8(encoding)
    .u16(entry.kind ?? 1)
    .u16(entry.flags ?? 0)
    .zeros(12);
  const field = (text: string, wide = encoding === 2) => {
    const offset = tags.length - 4;
    if (text === '') tags.u16(0xffff);
    for (let index = 0; index < text.length; index++) {
      tags.unsigned(text.charCodeAt(index) % (wide ? 0x10000 : 0x100), wide ? 2 : 1);
    }
    tags.align(2).u16(0);
    return { offset, flags: wide ? 2 : 1 };
  };
  const names = entry.path.split('/');
  const places = {
    folder: field([`mmc:${entry.drive ?? 0}:`, ...names.slice(0, -1), ''].join('\\'), false),
    file: field(names.at(-1)!, false),
    title: field(title.slice(0, 64), true),
    artist: field(artist.slice(0, 32)),
    album: field(album.slice(0, 64)),
  };
  const writeYear = () => field(year ? String(year) : '', false);
  if (entry.yearFirst) writeYear();
  const genrePlace = field(genre);
  if (!entry.yearFirst) writeYear();
  const numbers = [entry.discNumber ?? 0, entry.trackNumber ?? 0];
  field(
    numbers.some(Boolean) ? numbers.map((n) => String(n).padStart(4, '0')).join('') : '0',
    false,
  );
  return { ...places, genre: genrePlace };
}

function fakeLookup(written: Written[]) {
  const file = (item: Written): Line[] => [{ ...item.folder, flags: 0x80, slot: item.slot }];
  const titles = (items: Written[]) => items.map((item) => ({ ...item.title, below: file(item) }));
  const by = (name: 'artist' | 'album' | 'genre', items: Written[]): Line[] =>
    [...groupBy(items, ({ entry }) => entry[name]).values()].map((group) => ({
      ...group[0]![name],
      below: titles(group),
    }));
  const folders = (items: Written[], depth: number): Line[] =>
    [...groupBy(items, ({ entry }) => entry.path.split('/')[depth]).values()].map((group) => {
      const first = group[0]!;
      return first.entry.path.split('/').length === depth + 1
        ? { ...first.folder, flags: 0x4f, below: file(first) }
        : { ...first.folder, flags: 0x41 + depth, below: folders(group, depth + 1) };
    });
  const ofKind = (kind: number) => written.filter(({ entry }) => (entry.kind ?? 1) === kind);
  const music = ofKind(1);

  const records: { line: Line; child: number; next: number }[] = [];
  const number = (lines: Line[] = []) => {
    const first = records.length;
    const added = lines.map((line, index) => ({
      line,
      child: noId,
      next: index + 1 < lines.length ? first + index + 1 : noId,
    }));
    for (const record of added) records.push(record);
    for (const record of added) record.child = record.line.slot ?? number(record.line.below);
    return lines.length > 0 ? first : noId;
  };
  // A table of thousands has room for its nodes only without the longer ways to each track.
  const few = written.length <= 2000;
  const menus = {
    0: few ? by('artist', music) : [],
    1: few ? by('album', music) : [],
    2: titles(music),
    3: few ? by('genre', music) : [],
    6: titles(ofKind(12)),
    7: titles(ofKind(5)),
    11: titles(ofKind(11)),
    12: folders(written, 0),
  } as Record<number, Line[]>;
  const lookup = new Writer('little');
  for (let word = 0; word < 15; word++) lookup.u32(number(menus[word]));
  lookup.u32(records.length);
  for (const { line, child, next } of records)
    lookup.unsigned(line.offset, 3).u8(line.flags).u16(child).u16(next);
  return lookup.finish();
}

/** A RES_INFO.SYS whose first slots hold `stars`, between bytes that must never change. */
export function fakeResInfo(stars: number[]) {
  const file = new Writer('little').bytes(new Uint8Array(0x77c).fill(0x5a));
  for (const rating of stars) file.u8(0).u8(0x80).u8(rating).u8(0);
  return file.zeros(64).finish();
}
