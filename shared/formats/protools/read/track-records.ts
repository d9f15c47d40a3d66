// A track is stored in two lists: the track list has its name, and the list of details has all
// the rest. This file says which entry of one belongs to which entry of the other.

import { payloadOf, type Block } from '../blocks.ts';
import * as layouts from '../layouts/tracks.ts';
import type { TrackKind } from '../session.ts';
import { uniqueIdOf } from '../unique-id.ts';
import { present, survivorsOf, type SessionReader } from './session-reader.ts';

const idSize = 12;
/** How far into the block of a track's inner name its id is sought. */
const idSearchSize = 512;

export interface ListedTrack {
  name: string;
  kind?: TrackKind;
  channelFormat: number;
  identity?: { id?: string };
}

export interface TrackRecords {
  entry?: ListedTrack;
  detail?: Block;
}

/** The two lists are paired by position only while both are whole, and otherwise by id. */
export function readTrackRecords(reader: SessionReader): TrackRecords[] {
  const detailList = reader.top(layouts.detailList) ? layouts.detailList : layouts.oldDetailList;
  const details = reader.entriesOf(detailList);
  const list = reader.top(layouts.trackList);
  // The track list holds every track twice over.
  const blocks = [
    ...reader.orphans((type) => type === layouts.track.type),
    ...reader.findAll(list, layouts.track),
  ];
  const count = blocks.length / 2;
  const agree = count === details.blocks.length && details.lost === 0;
  if (list && count > 0 && !agree && !reader.hasLost(detailList))
    reader.reject(layouts.trackList, list);
  if (agree && list && reader.isWhole(list)) {
    const entries = blocks.slice(0, count).map((block) => reader.read(layouts.track, block));
    if (reader.isWhole(list))
      return entries.map((entry, index) => ({ entry, detail: details.blocks[index] }));
  }
  const orphans = reader.orphans((type) => layouts.detailTypes.includes(type));
  return joinedById(reader, onceEach(reader, blocks), [...survivorsOf(details), ...orphans]);
}

/** What is left of both copies, in the order of the one that is whole. */
function onceEach(reader: SessionReader, blocks: Block[]): ListedTrack[] {
  const entries = present(blocks.map((block) => reader.read(layouts.track, block)));
  const firstOfEach = (all: ListedTrack[]): ListedTrack[] => [
    ...new Map(all.map((entry) => [`${entry.identity?.id} ${entry.name}`, entry])).values(),
  ];
  const forwards = firstOfEach(entries);
  const isFirstWhole = firstOfEach(entries.slice(0, forwards.length)).length === forwards.length;
  return isFirstWhole ? forwards : firstOfEach(entries.reverse()).reverse();
}

function joinedById(
  reader: SessionReader,
  entries: ListedTrack[],
  details: Block[],
): TrackRecords[] {
  const listed = entries.map((entry): TrackRecords => ({ entry }));
  const byId = new Map<string | undefined, TrackRecords | undefined>();
  for (const records of listed) {
    const id = records.entry?.identity?.id;
    // An id that two tracks share proves nothing.
    if (id) byId.set(id, byId.has(id) ? undefined : records);
  }
  // Details without an entry stand after the track whose details precede them.
  const following = new Map<TrackRecords | undefined, TrackRecords[]>();
  let previous: TrackRecords | undefined;
  for (const detail of details) {
    const own = byId.size > 0 ? byId.get(idIn(reader, detail, byId)) : undefined;
    if (own && !own.detail) previous = Object.assign(own, { detail });
    else if (!following.get(previous)?.push({ detail })) following.set(previous, [{ detail }]);
  }
  return [undefined, ...listed].flatMap((records) => [
    ...(records ? [records] : []),
    ...(following.get(records) ?? []),
  ]);
}

/** The block of a track's inner name also holds its id, at a place that differs by version. */
function idIn(
  reader: SessionReader,
  detail: Block,
  known: Map<string | undefined, unknown>,
): string | undefined {
  const block = reader.find(detail, layouts.innerName) ?? reader.find(detail, layouts.oldInnerName);
  if (!block) return undefined;
  const { bytes } = reader.container.finder;
  const end = Math.min(block.end, block.offset + idSearchSize);
  for (let at = payloadOf(block); at + idSize <= end; at++) {
    const id = uniqueIdOf(bytes.subarray(at, at + idSize));
    if (known.has(id)) return id;
  }
  return undefined;
}
