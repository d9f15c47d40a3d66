// A playlist's record in iTunesDB: the `mhyp` chunk, and its entries, the `mhip` chunks.

import {
  concat,
  headOf,
  isTagged,
  join,
  newHead,
  noBytes,
  numberAt,
  putNumber,
  readFields,
  split,
  withFields,
  type Values,
} from './chunks.ts';
import { newMhod, textIn, typeOf, withText } from './texts.ts';

const playlistLayout = {
  detailCount: [12, 4],
  entryCount: [16, 4],
  isMaster: [20, 1],
  createdAt: [24, 4],
  lastingId: [28, 8],
  one: [40, 2],
  isPodcasts: [42, 1],
  isFolder: [43, 1],
  order: [44, 4],
} as const;
type PlaylistFields = Values<typeof playlistLayout>;

const entryLayout = {
  detailCount: [12, 4],
  groupMark: [16, 2],
  id: [20, 4],
  /** 0 in the entry that heads a podcast's episodes. */
  trackId: [24, 4],
  addedAt: [28, 4],
  groupId: [32, 4],
  lastingTrackId: [44, 8],
} as const;
type EntryFields = Values<typeof entryLayout>;

const types = { name: 1, smartSettings: 50, smartRules: 51, position: 100 };
const positionOffset = 24;
const positionBytes = 44;
const entryHeadBytes = 76;
const groupMark = 0x100;
/** The value of `order` for a list that plays as its entries stand. */
export const manualOrder = 1;

export interface Playlist {
  head: Uint8Array;
  /** Its own `mhod` chunks: the name, smart rules, indexes and iTunes' view settings. */
  details: Uint8Array[];
  /** Each with its `mhod`, which the oldest databases put behind the entry and not inside it. */
  entries: Uint8Array[];
  rest: Uint8Array;
}

export function decodePlaylist(bytes: Uint8Array): Playlist {
  const { head, children, rest } = split(bytes);
  const details: Uint8Array[] = [];
  const starts: number[] = [];
  let end = head.length;
  for (const child of children) {
    if (isTagged(child, 'mhip')) starts.push(end);
    else if (starts.length === 0) details.push(child);
    end += child.length;
  }
  const entries = starts.map((start, at) => bytes.subarray(start, starts[at + 1] ?? end));
  return { head, details, entries, rest };
}

export function encodePlaylist({ head, details, entries, rest }: Playlist): Uint8Array {
  const counts = { detailCount: details.length, entryCount: entries.length };
  const children = [...details, ...entries];
  return join({ head: withFields(head, playlistLayout, counts), children, rest });
}

export function newPlaylist(
  headBytes: number,
  name: string,
  fields: Partial<PlaylistFields>,
): Playlist {
  const values = { one: 1, order: manualOrder, ...fields };
  const head = withFields(newHead('mhyp', headBytes), playlistLayout, values);
  return renamed({ head, details: [], entries: [], rest: noBytes }, name);
}

export function fieldsOf({ head }: Playlist): PlaylistFields {
  return readFields(head, playlistLayout);
}

export function withManualOrder(list: Playlist): Playlist {
  return { ...list, head: withFields(list.head, playlistLayout, { order: manualOrder }) };
}

export function nameOf({ details }: Playlist): string {
  return textIn(details, types.name);
}

export function renamed(list: Playlist, name: string): Playlist {
  return { ...list, details: withText(list.details, types.name, name) };
}

/** The master list holds every track, and a folder only repeats the lists inside it. */
export function kindOf(list: Playlist): 'master' | 'podcasts' | 'folder' | 'smart' | 'plain' {
  const { isMaster, isPodcasts, isFolder } = fieldsOf(list);
  if (isMaster) return 'master';
  if (isPodcasts) return 'podcasts';
  if (isFolder) return 'folder';
  const isRule = (detail: Uint8Array): boolean =>
    typeOf(detail) === types.smartSettings || typeOf(detail) === types.smartRules;
  return list.details.some(isRule) ? 'smart' : 'plain';
}

export function entryField(entry: Uint8Array, name: 'id' | 'trackId' | 'groupId'): number {
  return numberAt(headOf(entry), entryLayout[name][0]);
}

export function positionOf(entry: Uint8Array): number {
  const detail = entry.subarray(headOf(entry).length);
  return typeOf(detail) === types.position ? numberAt(detail, positionOffset) : 0;
}

/** The name of the show, in an entry that heads a podcast's episodes. */
export function groupNameOf(entry: Uint8Array): string {
  return textIn(split(entry).children, types.name);
}

/** The ids of its tracks in the order of their positions, which need not be that of the file. */
export function trackIdsOf({ entries }: Playlist): number[] {
  return entries
    .map((entry) => ({ id: entryField(entry, 'trackId'), position: positionOf(entry) }))
    .filter(({ id }) => id !== 0)
    .sort((a, b) => a.position - b.position)
    .map(({ id }) => id);
}

/** The first version of the database that keeps an entry's `mhod` inside the entry. */
const nestingVersion = 0x0d;

export function newEntry(
  fields: Partial<EntryFields>,
  position: number,
  version: number,
): Uint8Array {
  const head = entryHead(fields);
  const detail = newMhod(types.position, positionBytes);
  putNumber(detail, positionOffset, position);
  if (version < nestingVersion) return concat([head, detail]);
  return join({ head, children: [detail], rest: noBytes });
}

export function newGroupEntry(id: number, name: string): Uint8Array {
  const children = withText([], types.name, name);
  return join({ head: entryHead({ id, groupMark }), children, rest: noBytes });
}

function entryHead(fields: Partial<EntryFields>): Uint8Array {
  return withFields(newHead('mhip', entryHeadBytes), entryLayout, { detailCount: 1, ...fields });
}
