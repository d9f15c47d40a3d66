// Edits an iTunesDB in place, and brings up to date all that depends on what changed.

import { CradleError } from '../../errors.ts';
import { groupBy } from '../../lists.ts';
import {
  headOf,
  idFrom,
  itemsOf,
  join,
  newHead,
  noBytes,
  noId,
  readFields,
  withFields,
  withItems,
  type ChunkFile,
} from './chunks.ts';
import {
  decodeHeader,
  listSets,
  playlistsIn,
  setTypes,
  type Database,
  type Header,
} from './database.ts';
import { encodeIndexes, isIndex } from './indexes.ts';
import {
  decodePlaylist,
  encodePlaylist,
  entryField,
  groupNameOf,
  kindOf,
  newEntry,
  newGroupEntry,
  newPlaylist,
  positionOf,
  renamed,
  withManualOrder,
  type Playlist,
} from './playlists.ts';
import { withText } from './texts.ts';
import {
  decodeTrack,
  editTrack,
  isEpisode,
  type TrackChanges,
  type TrackRecord,
} from './tracks.ts';

/** Tracks are named by their `id`. New ones go to the end, in this order. */
export interface TrackEdits {
  changed?: Map<number, TrackChanges>;
  removed?: Set<number>;
  added?: TrackChanges[];
}

/** A plain or smart list as it is to be. What is left out of a known list stays as it is. */
export interface WantedList {
  /** Its `ListRecord.key`. A new list has none. */
  key?: string;
  name?: string;
  tracks?: number[];
}

/** What the menus sort and group by. */
const menuFields = [
  ...['title', 'artist', 'album', 'albumArtist', 'genre', 'composer', 'mediaType', 'releasedAt'],
  ...['trackNumber', 'discNumber', 'titleSort', 'artistSort', 'albumSort'],
];
const newTrackHeadBytes = 584;

/** `now` is an iPod's time. */
export function editTracks(database: Database, edits: TrackEdits, now: number): Database {
  const { changed = new Map<number, TrackChanges>(), removed = new Set(), added = [] } = edits;
  const maker = new RecordMaker(database, now);
  const old = itemsOf(database.file, setTypes.tracks) ?? [];
  const rows: Row[] = database.tracks.flatMap((track, at) => {
    const [bytes = noBytes, changes] = [old[at], changed.get(track.id)];
    if (removed.has(track.id)) return [];
    return changes ? rowOf(editTrack(bytes, changes)) : { track, bytes };
  });
  const headBytes = old[0] ? headOf(old[0]).length : newTrackHeadBytes;
  const arrivals = added.map((fields) => rowOf(maker.track(headBytes, fields)));
  const refiled = rows.filter(({ track }) =>
    menuFields.some((field) => field in (changed.get(track.id) ?? {})),
  );
  const all = [...rows, ...arrivals];
  const unfiled = new Set([...refiled, ...arrivals]);

  let { file } = database;
  if (unfiled.size + removed.size > 0) {
    for (const kind of groupKinds) file = regrouped(file, kind, database, all, unfiled, maker);
    const tracks = all.map(({ track }) => track);
    file = withoutEntries(file, removed);
    file = withMaster(file, tracks, tracks.slice(rows.length), maker);
    file = withEpisodes(file, database.tracks, tracks, maker);
  }
  const items = all.map(({ bytes }) => bytes);
  return { file: withItems(file, setTypes.tracks, items), tracks: all.map(({ track }) => track) };
}

interface Row {
  track: TrackRecord;
  bytes: Uint8Array;
}

function rowOf(bytes: Uint8Array): Row {
  return { track: decodeTrack(bytes), bytes };
}

const maxId = 2 ** 32 - 1;

/** Makes new records. Tracks, albums, artists and entries share one run of ids, as in iTunes. */
class RecordMaker {
  private readonly header: Header;
  private lastId?: number;

  constructor(
    private readonly database: Database,
    private readonly now: number,
  ) {
    this.header = decodeHeader(database.file.head);
  }

  nextId(): number {
    this.lastId = (this.lastId ?? highestId(this.database)) + 1;
    if (this.lastId > maxId) throw new CradleError('limit', 'Its database has no id left.');
    return this.lastId;
  }

  lastingId(seed: string): string {
    return idFrom(`${this.header.id} ${seed} ${this.nextId()}`);
  }

  track(headBytes: number, fields: TrackChanges): Uint8Array {
    return editTrack(newHead('mhit', headBytes), {
      id: this.nextId(),
      isVisible: 1,
      addedAt: this.now,
      modifiedAt: this.now,
      lastingIdAgain: fields.lastingId,
      libraryId: this.header.libraryId,
      coverMark: 2,
      filler: 0x808080808080,
      one: 1,
      ...fields,
    });
  }

  playlist(name: string, isPodcasts = 0): Playlist {
    const { file } = this.database;
    const [master = noBytes] = listSets.flatMap((set) => itemsOf(file, set)?.slice(0, 1) ?? []);
    const fields = { lastingId: this.lastingId(name), createdAt: this.now, isPodcasts };
    return newPlaylist(headOf(master).length, name, fields);
  }

  entry({ id, lastingId }: TrackRecord, position: number, groupId = 0): Uint8Array {
    const fields = { trackId: id, lastingTrackId: lastingId, addedAt: this.now, groupId };
    return newEntry({ ...fields, id: this.nextId() }, position, this.header.version);
  }
}

/** Also of entries whose track is gone, which must not come to mean a new track. */
function highestId({ file, tracks }: Database): number {
  let highest = 0;
  for (const { id, albumId, artistId } of tracks)
    highest = Math.max(highest, id, albumId, artistId);
  for (const item of groupKinds.flatMap(({ set }) => itemsOf(file, set) ?? [])) {
    highest = Math.max(highest, readFields(headOf(item), groupLayout).id);
  }
  for (const list of [...listSets, setTypes.menuLists].flatMap((set) => itemsOf(file, set) ?? [])) {
    for (const entry of decodePlaylist(list).entries) {
      highest = Math.max(highest, entryField(entry, 'id'), entryField(entry, 'trackId'));
    }
  }
  return highest;
}

const groupLayout = {
  textCount: [12, 4],
  id: [16, 4],
  lastingId: [20, 8],
  kind: [28, 2],
  /** iTunes names a track whose cover stands for the album. */
  coverTrack: [32, 8],
} as const;

/** Albums and artists have records of their own, which their tracks refer to. */
interface GroupKind {
  set: number;
  tag: string;
  headBytes: number;
  field: 'albumId' | 'artistId';
  /** The type and text of each `mhod`. Tracks for which these are equal share a record. */
  textsOf(track: TrackRecord): [number, string][];
}

const groupKinds: GroupKind[] = [
  {
    set: setTypes.albums,
    tag: 'mhia',
    headBytes: 88,
    field: 'albumId',
    textsOf: ({ album, albumArtist, artist }) => [
      [200, album],
      [201, albumArtist || artist],
    ],
  },
  {
    set: setTypes.artists,
    tag: 'mhii',
    headBytes: 80,
    field: 'artistId',
    textsOf: ({ artist }) => [[300, artist]],
  },
];

/** Changes the `unfiled` among `rows`, so that each refers to the record of its album or artist. */
function regrouped(
  file: ChunkFile,
  { set, tag, headBytes, field, textsOf }: GroupKind,
  before: Database,
  rows: Row[],
  unfiled: Set<Row>,
  maker: RecordMaker,
): ChunkFile {
  const keyOf = (track: TrackRecord): string => JSON.stringify(textsOf(track));
  const ids = new Map(before.tracks.map((track) => [keyOf(track), track[field]]));
  const items = [...(itemsOf(file, set) ?? [])];
  for (const row of unfiled) {
    const key = keyOf(row.track);
    const id = ids.get(key) || maker.nextId();
    if (id !== ids.get(key)) {
      const children = textsOf(row.track).flatMap(([type, text]) => withText([], type, text));
      const fields = { id, lastingId: maker.lastingId(key), kind: 2, textCount: children.length };
      const blank = newHead(tag, items[0] ? headOf(items[0]).length : headBytes);
      items.push(join({ head: withFields(blank, groupLayout, fields), children, rest: noBytes }));
      ids.set(key, id);
    }
    Object.assign(row, rowOf(editTrack(row.bytes, { [field]: id })));
  }

  const members = groupBy(rows, ({ track }) => track[field]);
  const wasUsed = new Set(before.tracks.map((track) => track[field]));
  const kept = items.flatMap((item) => {
    const { id, coverTrack } = readFields(headOf(item), groupLayout);
    const tracks = members.get(id)?.map(({ track }) => track.lastingId);
    if (!tracks) return wasUsed.has(id) ? [] : item;
    if (coverTrack === noId || tracks.includes(coverTrack)) return item;
    return withFields(item, groupLayout, { coverTrack: tracks[0] });
  });
  return withItems(file, set, kept);
}

function withPlaylists(file: ChunkFile, set: number, lists: Playlist[]): ChunkFile {
  return withItems(file, set, lists.map(encodePlaylist));
}

function withoutEntries(file: ChunkFile, removed: Set<number>): ChunkFile {
  if (removed.size === 0) return file;
  return [...listSets, setTypes.menuLists].reduce((file, set) => {
    const lists = [...playlistsIn(file, set).values()].map((list) => ({
      ...list,
      entries: list.entries.filter((entry) => !removed.has(entryField(entry, 'trackId'))),
    }));
    return withPlaylists(file, set, lists);
  }, file);
}

function withMaster(
  file: ChunkFile,
  tracks: TrackRecord[],
  added: TrackRecord[],
  maker: RecordMaker,
): ChunkFile {
  const masters = listSets.flatMap((set) => {
    const [first, ...others] = itemsOf(file, set) ?? [];
    return first ? { set, master: decodePlaylist(first), others } : [];
  });
  const lastPosition = masters
    .flatMap(({ master }) => master.entries)
    .reduce((last, entry) => Math.max(last, positionOf(entry)), 0);
  const entries = added.map((track, at) => maker.entry(track, lastPosition + 1 + at));
  const indexes = encodeIndexes(tracks);
  return masters.reduce((file, { set, master, others }) => {
    const details = [...master.details.filter((detail) => !isIndex(detail)), ...indexes];
    const edited = { ...master, details, entries: [...master.entries, ...entries] };
    return withItems(file, set, [encodePlaylist(edited), ...others]);
  }, file);
}

/** Keeps the list behind the Podcasts menu in step with the tracks that are episodes. */
function withEpisodes(
  file: ChunkFile,
  before: TrackRecord[],
  tracks: TrackRecord[],
  maker: RecordMaker,
): ChunkFile {
  const factsOf = ({ id, album, releasedAt }: TrackRecord): string =>
    `${id} ${releasedAt} ${album}`;
  const unchanged = new Set(before.filter(isEpisode).map(factsOf));
  const episodes = tracks.filter(isEpisode);
  const isSame = (episode: TrackRecord): boolean => unchanged.has(factsOf(episode));
  if (episodes.length === unchanged.size && episodes.every(isSame)) return file;

  const isPodcasts = (list: Playlist): boolean => kindOf(list) === 'podcasts';
  const grouped = [...playlistsIn(file, setTypes.groupedLists).values()].find(isPodcasts);
  const [oldGroups, oldEpisodes] = [new Map<number, Uint8Array>(), new Map<number, number>()];
  for (const entry of grouped?.entries ?? []) {
    const trackId = entryField(entry, 'trackId');
    if (trackId) oldEpisodes.set(trackId, entryField(entry, 'groupId'));
    else oldGroups.set(entryField(entry, 'id'), entry);
  }
  // iTunes names a show as its feed does, which need not be as the episodes' album.
  const groupOfShow = new Map(
    before.filter(isEpisode).map(({ id, album }) => [album, oldEpisodes.get(id) ?? 0]),
  );
  const groupsByName = new Map([...oldGroups.values()].map((entry) => [groupNameOf(entry), entry]));
  const shows = groupBy(
    episodes.toSorted((a, b) => a.releasedAt - b.releasedAt),
    ({ album }) => oldGroups.get(groupOfShow.get(album) ?? 0) ?? groupsByName.get(album) ?? album,
  );

  let position = 0;
  const [flat, inGroups]: [Uint8Array[], Uint8Array[]] = [[], []];
  for (const [show, members] of shows) {
    const group =
      typeof show === 'string' ? newGroupEntry(maker.nextId(), show || 'Unknown Show') : show;
    inGroups.push(group);
    for (const episode of members) {
      inGroups.push(maker.entry(episode, ++position, entryField(group, 'id')));
      flat.push(maker.entry(episode, position));
    }
  }
  const blank = maker.playlist('Podcasts', 1);
  return listSets.reduce((file, set) => {
    const lists = [...playlistsIn(file, set).values()];
    const old = lists.find(isPodcasts);
    const list = { ...(old ?? blank), entries: set === setTypes.groupedLists ? inGroups : flat };
    const all = old ? lists.with(lists.indexOf(old), list) : [...lists, list];
    return lists.length > 0 ? withPlaylists(file, set, all) : file;
  }, file);
}

/**
 * Makes `wanted` the plain and smart lists, in that order, in place of those with the keys `old`.
 * Every other list keeps its place.
 */
export function editLists(
  database: Database,
  old: Set<string>,
  wanted: WantedList[],
  now: number,
): Database {
  const maker = new RecordMaker(database, now);
  const byId = new Map(database.tracks.map((track) => [track.id, track]));
  // Made once for both sets, so that they agree in their ids.
  const edits = wanted.map(({ key, name, tracks }) => ({
    key,
    name,
    blank: key === undefined ? maker.playlist(name ?? '') : undefined,
    entries: tracks
      ?.flatMap((id) => byId.get(id) ?? [])
      .map((track, at) => maker.entry(track, at + 1)),
  }));
  const file = listSets.reduce((file, set) => {
    const lists = playlistsIn(file, set);
    if (lists.size === 0) return file;
    const edited = edits.flatMap(({ key = '', name, blank, entries }) => {
      let list = blank ?? lists.get(key);
      if (list && name !== undefined) list = renamed(list, name);
      if (list && entries) list = withManualOrder({ ...list, entries });
      return list ?? [];
    });
    let next = 0;
    const inPlace = [...lists].flatMap(([key, list]) =>
      old.has(key) ? (edited[next++] ?? []) : list,
    );
    return withPlaylists(file, set, [...inPlace, ...edited.slice(next)]);
  }, database.file);
  return { ...database, file };
}
