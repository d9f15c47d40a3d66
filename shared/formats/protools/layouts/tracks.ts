import type { TrackKind } from '../session.ts';
import { list, optional, record, unverified } from './field.ts';
import { child, entries, flatLayout, layout } from './layout.ts';
import { packed, time } from './times.ts';
import { coded, flag, text, u16, u32, u8, uniqueId, unknown } from './values.ts';

export const trackList = layout(0x2519, 'Track list', {});

const reference = { unknown: unknown(5), id: uniqueId };

export const track = layout(0x251a, 'Track', {
  kind: coded(u16, {
    0: 'audio',
    1: 'midi',
    2: 'aux',
    5: 'master',
    7: 'instrument',
    8: 'video',
    9: 'vca',
    11: 'folder',
  }),
  name: text,
  /** 0 is mono and 1 stereo. */
  channelFormat: u8,
  identity: optional(record(reference)),
});

export const folderList = flatLayout(0x210c, 'Folder tracks', {
  folders: list(u32, record({ ...reference, members: list(u32, record(reference)) })),
});

/** The content types of the entries of the lists of details. */
export const detailKinds: Record<number, TrackKind> = {
  0x261c: 'audio',
  0x261d: 'master',
  0x261e: 'aux',
  0x261f: 'vca',
  0x2620: 'midi',
  0x2621: 'instrument',
  0x2623: 'video',
  0x263b: 'folder',
};
export const oldDetailKinds: Record<number, TrackKind> = {
  0x101d: 'audio',
  0x101e: 'master',
  0x200f: 'midi',
};

export const detailTypes = Object.keys({ ...detailKinds, ...oldDetailKinds }).map(Number);

export const detailList = layout(0x2624, 'Track details', { entries: entries(detailTypes) });
export const oldDetailList = layout(0x2009, 'Track details', { entries: entries(detailTypes) });

export const audioDetail = layout(0x261c, 'Audio track', {
  channelStrip: child(),
  activePlaylist: u32,
  playlists: list(u16, u32),
});
export const oldAudioDetail = layout(0x101d, 'Audio track', {
  channelStrip: child(),
  activePlaylist: u32,
  playlists: list(u32, u32),
});

/** Often stale: only for a track that nothing else names. */
export const innerName = layout(0x2619, 'Internal name', { name: text });
export const oldInnerName = layout(0x101b, 'Internal name', { name: text });

export const view = layout(0x2015, 'Track view and comment', {
  firstChild: child(),
  unknown1: u8,
  shown: unverified(flag),
  unknown2: unknown(6),
  comment: optional(text),
});

export const playlist = layout(0x1014, 'Playlist', {
  name: text,
  channelFormat: u8,
  lanes: list(u32, u16),
});
export const playlistList = layout(0x1015, 'Playlists', { entries: entries(playlist.type) });

export const placement = flatLayout(0x104f, 'Placement', {
  muted: unverified(flag),
  unknown1: u8,
  id: u32,
  unknown2: u8,
  position: time,
  unknown3: unknown(3),
  isClipGroup: optional(flag),
});
export const oldPlacement = flatLayout(0x100e, 'Placement', {
  unknown1: u16,
  id: u32,
  unknown2: u8,
  span: packed('start', 'underFade', 'length', 'fullLength'),
});

const entryFields = { placement: child(placement.type), isFade: optional(flag) };
export const entry = layout(0x1050, 'Lane entry', entryFields);
export const midiEntry = layout(0x1056, 'MIDI lane entry', { placement: entryFields.placement });
export const oldEntry = layout(0x100f, 'Lane entry', {
  ...entryFields,
  placement: child(oldPlacement.type),
});

export const lane = layout(0x1052, 'Audio lane', { name: text, entries: entries(entry.type) });
export const oldLane = layout(0x1011, 'Audio lane', {
  name: text,
  entries: entries(oldEntry.type),
});
export const midiLane = layout(0x1057, 'MIDI lane', {
  name: text,
  entries: entries(midiEntry.type),
});

export const laneList = layout(0x1054, 'Audio lanes', { entries: entries(lane.type) });
export const oldLaneList = layout(0x1012, 'Audio lanes', { entries: entries(oldLane.type) });
export const midiLaneList = layout(0x1058, 'MIDI lanes', { entries: entries(midiLane.type) });
