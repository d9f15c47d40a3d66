// The tree of chunks that iTunesDB and ArtworkDB are made of. See docs/formats/ipod.md.
//
// A chunk is kept as its bytes, and taken apart only to be read or edited. Whatever Cradle does
// not understand is therefore written back as it came.

import { CradleError } from '../../errors.ts';
import { asciiBytes, asciiOf, hasAscii } from '../binary/ascii.ts';

/** A number of 1 to 6 bytes, or an id of 8 bytes, which is given as 16 hexadecimal digits. */
type Place = readonly [offset: number, size: 1 | 2 | 3 | 4 | 6 | 8];
export type Layout = Record<string, Place>;
export type Values<L extends Layout> = {
  -readonly [Name in keyof L]: L[Name][1] extends 8 ? string : number;
};

export const noId = '0'.repeat(16);
export const noBytes: Uint8Array = new Uint8Array();

/** The tag, the header's length and the whole length. */
const startBytes = 12;
/** No chunk has more children. A playlist of that many entries takes 120 MB. */
const maxChildren = 1_000_000;

/** Headers have grown with each version of iTunes, so a field past the end counts as 0. */
export function numberAt(bytes: Uint8Array, offset: number, size = 4): number {
  if (offset + size > bytes.length) return 0;
  let value = 0;
  for (let at = offset + size - 1; at >= offset; at--) value = value * 256 + (bytes[at] ?? 0);
  return value;
}

/** Changes `bytes`. A number that is too large for its field is stored as the largest that fits. */
export function putNumber(bytes: Uint8Array, offset: number, value: number, size = 4): void {
  if (offset + size > bytes.length) return;
  let rest = Math.min(Math.max(0, Math.round(value)), 256 ** size - 1);
  for (let at = offset; at < offset + size; at++, rest = Math.floor(rest / 256)) {
    bytes[at] = rest % 256;
  }
}

function idAt(bytes: Uint8Array, offset: number): string {
  const half = (at: number): string => numberAt(bytes, at).toString(16).padStart(8, '0');
  return offset + 8 > bytes.length ? noId : half(offset + 4) + half(offset);
}

export function readFields<L extends Layout>(head: Uint8Array, layout: L): Values<L> {
  const values: Record<string, string | number> = {};
  for (const name in layout) {
    const [offset, size] = layout[name] as Place;
    values[name] = size === 8 ? idAt(head, offset) : numberAt(head, offset, size);
  }
  return values as Values<L>;
}

/** A copy of `head` with those of `values` that `layout` names and the header has room for. */
export function withFields<L extends Layout>(
  head: Uint8Array,
  layout: L,
  values: Partial<Values<NoInfer<L>>>,
): Uint8Array {
  const bytes = new Uint8Array(head);
  for (const [name, value] of Object.entries<string | number | undefined>(values)) {
    const [offset, size] = layout[name] ?? [];
    if (offset === undefined || value === undefined) continue;
    if (typeof value === 'number') putNumber(bytes, offset, value, size);
    else if (offset + 8 <= bytes.length) {
      putNumber(bytes, offset, parseInt(value.slice(8), 16));
      putNumber(bytes, offset + 4, parseInt(value.slice(0, 8), 16));
    }
  }
  return bytes;
}

/** An id that looks random, is never 0, and is the same for the same `seed`. */
export function idFrom(seed: string): string {
  const half = (start: number): string => {
    let hash = start;
    for (let at = 0; at < seed.length; at++) {
      hash = Math.imul(hash ^ seed.charCodeAt(at), 0x5bd1e995);
      hash ^= hash >>> 15;
    }
    return (Math.imul(hash, 0x85ebca6b) >>> 0 || 1).toString(16).padStart(8, '0');
  };
  return half(0x9e3779b9) + half(0x7f4a7c15);
}

/** A header of zeros, for a chunk without children. */
export function newHead(tag: string, length: number): Uint8Array {
  const head = new Uint8Array(length);
  head.set(asciiBytes(tag));
  putNumber(head, 4, length);
  putNumber(head, 8, length);
  return head;
}

export function headOf(chunk: Uint8Array): Uint8Array {
  return chunk.subarray(0, numberAt(chunk, 4));
}

export function isTagged(chunk: Uint8Array, tag: string): boolean {
  return hasAscii(chunk, 0, tag);
}

export interface Chunk {
  head: Uint8Array;
  children: Uint8Array[];
  /** What follows the last child. */
  rest: Uint8Array;
}

/** Takes apart a chunk, or a list, whose header gives a count in place of its length. */
export function split(bytes: Uint8Array, count = Infinity): Chunk {
  const head = headOf(bytes);
  const children: Uint8Array[] = [];
  let at = head.length;
  while (children.length < count && hasAscii(bytes, at, 'mh')) {
    const child = chunkAt(bytes, at);
    if (children.push(child) > maxChildren) {
      throw new CradleError('limit', 'One of its lists has over a million entries.');
    }
    at += child.length;
  }
  return { head, children, rest: bytes.subarray(at) };
}

function chunkAt(bytes: Uint8Array, at: number): Uint8Array {
  const [headLength, length] = [numberAt(bytes, at + 4), numberAt(bytes, at + 8)];
  if (headLength < startBytes || length < headLength || at + length > bytes.length) {
    const tag = asciiOf(bytes.subarray(at, at + 4)).replace(/\W/g, '?');
    throw new CradleError('damaged', `It is cut short, or an “${tag}” record has a wrong length.`);
  }
  return bytes.subarray(at, at + length);
}

/** Puts a chunk together, and gives it its new length. */
export function join({ head, children, rest }: Chunk): Uint8Array {
  const bytes = concat([head, ...children, rest]);
  putNumber(bytes, 8, bytes.length);
  return bytes;
}

export function concat(pieces: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(lengthOf(pieces));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

function lengthOf(pieces: Uint8Array[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** A whole file: a header, and sets that each hold one list. */
export interface ChunkFile {
  head: Uint8Array;
  sets: ChunkSet[];
  /** What follows the last set, within the length that the header gives and beyond it. */
  rest: Uint8Array;
  beyond: Uint8Array;
}

/** A set that is not understood has no `listHead` and no items: its body is all in `rest`. */
export interface ChunkSet {
  type: number;
  head: Uint8Array;
  listHead?: Uint8Array;
  items: Uint8Array[];
  rest: Uint8Array;
}

/** The tags of the list and of its items, for each type of set that is understood. */
export type SetTags = Record<number, readonly [list: string, item: string]>;

const setCountOffset = 0x14;
const maxSets = 64;

export function decodeChunkFile(bytes: Uint8Array, tag: string, tags: SetTags): ChunkFile {
  if (!isTagged(bytes, tag)) throw new CradleError('damaged', `It lacks the ${tag} signature.`);
  const root = chunkAt(bytes, 0);
  const { head, children, rest } = split(root, maxSets);
  const sets = children.map((set) => decodeSet(set, tags));
  return { head, sets, rest, beyond: bytes.subarray(root.length) };
}

function decodeSet(bytes: Uint8Array, tags: SetTags): ChunkSet {
  const head = headOf(bytes);
  const type = numberAt(head, 12, 2);
  const body = bytes.subarray(head.length);
  const [listTag, itemTag] = tags[type] ?? [];
  if (!listTag || !itemTag || !isTagged(body, listTag))
    return { type, head, items: [], rest: body };
  const count = numberAt(body, 8);
  const { head: listHead, children, rest } = split(body, count);
  const isWhole =
    listHead.length === Math.max(startBytes, numberAt(body, 4)) &&
    children.length === count &&
    children.every((item) => isTagged(item, itemTag));
  if (!isWhole) throw new CradleError('damaged', `Its “${listTag}” list is not whole.`);
  return { type, head, listHead, items: children, rest };
}

export function encodeChunkFile(file: ChunkFile): Uint8Array {
  return concat(piecesOf(file));
}

/** Whether encoding `file` would give `bytes`. It makes no copy of a large file to find out. */
export function encodesTo(file: ChunkFile, bytes: Uint8Array): boolean {
  let at = 0;
  const fits = (piece: Uint8Array): boolean =>
    sameBytes(piece, bytes.subarray(at, (at += piece.length)));
  return piecesOf(file).every(fits) && at === bytes.length;
}

/** Works out every length and count anew, down to the lists. */
function piecesOf({ head, sets, rest, beyond }: ChunkFile): Uint8Array[] {
  const fileHead = new Uint8Array(head);
  const body = sets.flatMap((set) => {
    const listHead = new Uint8Array(set.listHead ?? noBytes);
    putNumber(listHead, 8, set.items.length);
    const setHead = new Uint8Array(set.head);
    const all = [setHead, listHead, ...set.items, set.rest];
    putNumber(setHead, 8, lengthOf(all));
    return all;
  });
  putNumber(fileHead, 8, head.length + lengthOf(body) + rest.length);
  putNumber(fileHead, setCountOffset, sets.length);
  return [fileHead, ...body, rest, beyond];
}

/** A file whose sets, of these types in this order, are all empty. */
export function newChunkFile(head: Uint8Array, types: number[], tags: SetTags): ChunkFile {
  const sets = types.map((type) => ({
    type,
    head: withFields(newHead('mhsd', 96), { type: [12, 2] }, { type }),
    listHead: newHead(tags[type]?.[0] ?? '', 92),
    items: [],
    rest: noBytes,
  }));
  return { head, sets, rest: noBytes, beyond: noBytes };
}

/** Undefined when the file has no such set. */
export function itemsOf({ sets }: ChunkFile, type: number): Uint8Array[] | undefined {
  return sets.find((set) => set.type === type && set.listHead)?.items;
}

/** A file without such a set stays as it is. */
export function withItems(file: ChunkFile, type: number, items: Uint8Array[]): ChunkFile {
  const old = file.sets.find((set) => set.type === type && set.listHead);
  return { ...file, sets: file.sets.map((set) => (set === old ? { ...set, items } : set)) };
}
