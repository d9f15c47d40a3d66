import { CradleError } from '../../errors.ts';
import { isAscii } from '../../names.ts';
import { readMany, u16, u32 } from '../binary/fields.ts';
import { Reader } from '../binary/reader.ts';
import { decodeNarrow } from '../binary/narrow-text.ts';
import {
  chunkHeader,
  fileRecord,
  header,
  listRecord,
  maxItems,
  none,
  versions,
  type ArcFile,
  type ArcLibrary,
  type ArcList,
} from './layout.ts';

/** Twice what the larger player takes, so that an overfull library can still be read. */
export const maxLibraryBytes = 4 * 1024 * 1024;
const maxStringBytes = 4096;
/** Records may share entries and text, so a small file could otherwise decode to gigabytes. */
const maxUnfolding = 16;

const damaged = (message: string): CradleError => new CradleError('damaged', message);

/** Reads a `lib.jbm`. Sections may stand in any order. */
export function decodeLibrary(bytes: Uint8Array): ArcLibrary {
  if (bytes.length > maxLibraryBytes) throw damaged('It is far bigger than any Gmini library.');
  const at = (offset: number): Reader => new Reader(bytes, 'little').seek(offset);
  const head = header.read(at(0));
  if (!Object.values(versions).includes(head.version)) {
    const version = `0x${head.version.toString(16)}`;
    throw new CradleError('unsupported', `Its version, ${version}, is not a Gmini 120 or 220’s.`);
  }
  if (head.fileCount + head.listCount > maxItems + 1) throw damaged('It counts too many items.');

  let budget = bytes.length * maxUnfolding;
  const spend = (amount: number): void => {
    budget -= amount;
    if (budget < 0) throw damaged('Its records overlap.');
  };
  // A character for each byte. Slicing this is several times quicker than decoding each string.
  const characters = new TextDecoder('latin1').decode(bytes);
  const strings = at(0);
  const textAt = cached((offset) => {
    const start = strings.seek(head.strings + offset).offset;
    const length = characters.indexOf('\0', start) - start;
    if (length < 0 || length > maxStringBytes) {
      throw damaged('One of its strings is cut short or has no end.');
    }
    spend(length);
    const text = characters.slice(start, start + length);
    return isAscii(text) ? text : decodeNarrow(strings.bytes(length));
  });
  const tagAt = (offset: number): string | undefined =>
    offset === none ? undefined : textAt(offset);
  const foldersAt = cached((offset) => {
    if (offset === none) return [];
    const reader = at(head.paths + offset);
    const folders = readMany(reader, u32, reader.u32()).map(textAt);
    const length = folders.reduce((sum, folder) => sum + folder.length + 1, 0);
    if (length > maxStringBytes) throw damaged('One of its paths has no end.');
    spend(folders.length);
    return folders;
  });

  const fileRecords = head.fileCount ? readMany(at(head.files), fileRecord, head.fileCount) : [];
  const files = fileRecords.map((file): ArcFile => ({
    type: file.type,
    track: file.track,
    genre: file.genre,
    year: file.year,
    folders: foldersAt(file.path),
    name: textAt(file.name),
    artist: tagAt(file.artist),
    album: tagAt(file.album),
    title: tagAt(file.title),
  }));
  const lists = readMany(at(head.lists), listRecord, head.listCount).map(
    ({ first, count, ...list }): ArcList => {
      spend(count * u16.size);
      const entries = count ? readMany(at(head.entries + first * u16.size), u16, count) : [];
      return { ...list, name: tagAt(list.name) ?? '', entries };
    },
  );
  checkTree(files.length, lists, head.searchList);
  const { version, searchList, reserved } = head;
  return { version, files, lists, searchList, reserved, chunks: chunksAt(bytes, head.privateData) };
}

function cached<Value>(read: (offset: number) => Value): (offset: number) => Value {
  const known = new Map<number, Value>();
  return (offset) => {
    let value = known.get(offset);
    if (value === undefined) known.set(offset, (value = read(offset)));
    return value;
  };
}

/** Goes by the entries alone: writers disagree on what `parent` holds. */
function checkTree(fileCount: number, lists: ArcList[], searchList: number): void {
  if (!lists[searchList - fileCount]) throw damaged('Its search list is out of range.');
  const linked = new Set<number>();
  const listsIn = (list: ArcList): number[] => list.entries.filter((id) => id >= fileCount);
  for (const id of lists.flatMap(listsIn)) {
    if (id >= fileCount + lists.length)
      throw damaged(`It lists item ${id}, which is out of range.`);
    if (id === fileCount || linked.has(id)) throw damaged('Its lists form a cycle, not a tree.');
    linked.add(id);
  }
  // Each list has one parent at most, so a list that no parentless list leads to is in a cycle.
  const reached = lists.filter((_, index) => !linked.has(fileCount + index));
  for (const list of reached) {
    for (const id of listsIn(list)) reached.push(lists[id - fileCount] as ArcList);
  }
  if (reached.length < lists.length) throw damaged('Its lists form a cycle, not a tree.');
}

/** For "none", writers have pointed at the end, past the end, at padding and at 0. */
function chunksAt(bytes: Uint8Array, start: number): Uint8Array[] {
  if (start < header.size || bytes.subarray(start).every((byte) => byte === 0)) return [];
  const chunks: Uint8Array[] = [];
  const reader = new Reader(bytes, 'little').seek(start);
  while (reader.remaining > 0) {
    const { next } = chunkHeader.read(reader);
    if (next < reader.offset) throw damaged('Its private data forms a cycle.');
    chunks.push(new Uint8Array(reader.bytes(next - reader.offset)));
    if (bytes.subarray(next).every((byte) => byte === 0)) break;
  }
  return chunks;
}
