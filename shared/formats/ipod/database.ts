// iTunesDB, the file from which an iPod lists its music. See docs/formats/ipod.md.

import { CradleError } from '../../errors.ts';
import {
  concat,
  decodeChunkFile,
  encodeChunkFile,
  encodesTo,
  headOf,
  idFrom,
  isTagged,
  itemsOf,
  newChunkFile,
  newHead,
  readFields,
  sameBytes,
  withFields,
  withItems,
  type ChunkFile,
  type ChunkSet,
  type SetTags,
  type Values,
} from './chunks.ts';
import {
  decodePlaylist,
  encodePlaylist,
  fieldsOf,
  kindOf,
  nameOf,
  newPlaylist,
  trackIdsOf,
  type Playlist,
} from './playlists.ts';
import { decodeTrack, survivesEdit, type TrackRecord } from './tracks.ts';

/** Twice the memory of the largest iPod. It also bounds what a compressed database unpacks to. */
export const maxDatabaseBytes = 128 << 20;
const maxTracks = 200_000;
const maxPlaylists = 50_000;

export const setTypes = {
  tracks: 1,
  /** The playlists, for firmware that knows no podcasts. */
  flatLists: 2,
  /** The same playlists again, with episodes grouped by their show. */
  groupedLists: 3,
  albums: 4,
  menuLists: 5,
  artists: 8,
} as const;

const setTags: SetTags = {
  [setTypes.tracks]: ['mhlt', 'mhit'],
  [setTypes.flatLists]: ['mhlp', 'mhyp'],
  [setTypes.groupedLists]: ['mhlp', 'mhyp'],
  [setTypes.albums]: ['mhla', 'mhia'],
  [setTypes.menuLists]: ['mhlp', 'mhyp'],
  [setTypes.artists]: ['mhli', 'mhii'],
};

/** The two sets that hold the user's playlists. The first that is there is the one to read. */
export const listSets = [setTypes.groupedLists, setTypes.flatLists];

const headerLayout = {
  length: [0x08, 4],
  /** 1, or 2 on the models that compress it. */
  packing: [0x0c, 4],
  version: [0x10, 4],
  id: [0x18, 8],
  /** 1 for a Mac, 2 for Windows. */
  system: [0x20, 2],
  libraryId: [0x24, 8],
  /** How it is signed: 0 not at all, 1 with hash58, and more in ways that Cradle cannot. */
  scheme: [0x30, 2],
  isCompressed: [0xa8, 1],
} as const;
export type Header = Values<typeof headerLayout>;

/** Before this version, a track's record has no room to say that it is an episode or a book. */
export const mediaTypesVersion = 0x0c;

/** As much of a file as `decodeHeader` needs. */
export const headerBytes = 244;

export interface Database {
  file: ChunkFile;
  /** In the order of the file, by which the iPod counts plays. */
  tracks: TrackRecord[];
}

export function decodeHeader(bytes: Uint8Array): Header {
  return readFields(headOf(bytes), headerLayout);
}

export function decodeDatabase(bytes: Uint8Array): Database {
  const file = decodeChunkFile(bytes, 'mhbd', setTags);
  const tracks = itemsOf(file, setTypes.tracks);
  if (!tracks) throw new CradleError('damaged', 'It has no list of tracks.');
  const hasTooManyLists = listSets.some((set) => (itemsOf(file, set)?.length ?? 0) > maxPlaylists);
  if (tracks.length > maxTracks || hasTooManyLists) {
    throw new CradleError('limit', 'It has over 200,000 tracks, or over 50,000 playlists.');
  }
  const texts = new Map<string, string>();
  return { file, tracks: tracks.map((track) => decodeTrack(track, texts)) };
}

export function encodeDatabase({ file }: Database): Uint8Array {
  return encodeChunkFile(file);
}

/** The plain form of an iTunesCDB, which is a header and then one zlib stream. */
export function unpacked(
  bytes: Uint8Array,
  inflate: (stream: Uint8Array) => Uint8Array,
): Uint8Array {
  const head = headOf(bytes);
  if (decodeHeader(head).isCompressed !== 1) return bytes;
  const body = inflate(bytes.subarray(head.length));
  const plain = { length: head.length + body.length, isCompressed: 0 };
  return concat([withFields(head, headerLayout, plain), body]);
}

/** New records get the header length of their siblings, which must have room for the basics. */
const oldestHeadBytes = { track: 156, playlist: 48 };

/**
 * Whether Cradle understands `bytes` well enough to edit them: taking every record apart and
 * putting it together again changes nothing, and the things that an edit relies on are there.
 */
export function survivesRewrite({ file, tracks }: Database, bytes: Uint8Array): boolean {
  const keepsTrack = (track: Uint8Array): boolean =>
    headOf(track).length >= oldestHeadBytes.track && survivesEdit(track);
  // Records that an edit could not reach would be left naming tracks that are gone.
  const isReadWhole = ({ type, listHead, rest }: ChunkSet): boolean =>
    !setTags[type] || (listHead ? !isTagged(rest, 'mh') : rest.length === 0);
  const keepsLists = (set: number): boolean =>
    (itemsOf(file, set) ?? []).every((item, at) => {
      const list = decodePlaylist(item);
      const isMaster = kindOf(list) === 'master' && list.head.length >= oldestHeadBytes.playlist;
      const mustBeMaster = at === 0 && set !== setTypes.menuLists;
      return (isMaster || !mustBeMaster) && sameBytes(encodePlaylist(list), item);
    });
  return (
    listSets.some((set) => itemsOf(file, set)?.length) &&
    [...listSets, setTypes.menuLists].every(keepsLists) &&
    (itemsOf(file, setTypes.tracks) ?? []).every(keepsTrack) &&
    new Set(tracks.map(({ id }) => id)).size === tracks.length &&
    file.sets.every(isReadWhole) &&
    encodesTo(file, bytes)
  );
}

/** The version that libgpod writes, which iPods of every model are reported to take. */
const newVersion = 0x30;
const newPlaylistHeadBytes = 108;

/** A database without tracks. `seed` decides its ids. */
export function newDatabase(name: string, seed: string): Database {
  const head = withFields(newHead('mhbd', headerBytes), headerLayout, {
    packing: 1,
    version: newVersion,
    id: idFrom(`database ${seed}`),
    system: 2,
    libraryId: idFrom(`library ${seed}`),
  });
  const fields = { isMaster: 1, lastingId: idFrom(`master ${seed}`) };
  const master = encodePlaylist(newPlaylist(newPlaylistHeadBytes, name, fields));
  const empty = newChunkFile(head, [setTypes.tracks, ...listSets, setTypes.albums], setTags);
  return {
    file: listSets.reduce((file, set) => withItems(file, set, [master]), empty),
    tracks: [],
  };
}

/** A set's playlists, by a key that is the same for the same list in both sets. */
export function playlistsIn(file: ChunkFile, set: number): Map<string, Playlist> {
  const timesSeen = new Map<string, number>();
  return new Map(
    (itemsOf(file, set) ?? []).map(decodePlaylist).map((list) => {
      // Some programs leave every list's id at 0.
      const { lastingId } = fieldsOf(list);
      const times = timesSeen.get(lastingId) ?? 0;
      timesSeen.set(lastingId, times + 1);
      return [`${lastingId}/${times}`, list];
    }),
  );
}

export interface ListRecord {
  key: string;
  name: string;
  kind: ReturnType<typeof kindOf>;
  /** By their `id`. */
  tracks: number[];
}

export function listsIn({ file }: Database, kinds?: ListRecord['kind'][]): ListRecord[] {
  const set = listSets.find((set) => itemsOf(file, set)?.length) ?? setTypes.flatLists;
  return [...playlistsIn(file, set)]
    .filter(([, list]) => kinds?.includes(kindOf(list)) ?? true)
    .map(([key, list]) => ({
      key,
      name: nameOf(list),
      kind: kindOf(list),
      tracks: trackIdsOf(list),
    }));
}
