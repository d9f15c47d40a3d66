import { groupBy } from '../../../lists.ts';
import { isUsualType, type Block } from '../blocks.ts';
import * as layouts from '../layouts/tracks.ts';
import { costs } from '../limits.ts';
import type { Playlist, Session, Track, TrackKind } from '../session.ts';
import { arrange, type ReadContext } from './arrange.ts';
import type { Lane, LaneList } from './lanes.ts';
import type { PlugInList } from './mixer.ts';
import { present, type SessionReader } from './session-reader.ts';
import { readMixerSettings } from './strip.ts';
import { readTrackRecords, type ListedTrack } from './track-records.ts';

const kindOfDetail = { ...layouts.detailKinds, ...layouts.oldDetailKinds };

export interface TrackParts extends ReadContext {
  audioLanes: LaneList;
  midiLanes: Lane[];
  plugIns: PlugInList;
}

interface StoredPlaylist {
  name: string;
  lanes: number[];
}

/** A track whose name is certain, with what is known to belong to it. */
interface NamedTrack {
  name: string;
  kind: TrackKind;
  entry?: ListedTrack;
  detail?: Block;
  /** Ids of playlists. */
  active?: number;
  others: number[];
}

/** Puts the tracks together from the track list, the detail blocks, the playlists and the lanes. */
export function readTracks(parts: TrackParts): Pick<Session, 'tracks' | 'unplaced'> {
  const { reader, audioLanes, midiLanes, plugIns } = parts;
  const playlists = reader
    .listedEntriesOf(layouts.playlistList, layouts.playlist)
    .blocks.map((block) => reader.read(layouts.playlist, block));
  const named = nameTracks(reader, playlists);
  const folders = readFolders(reader, named);
  // Reversed, so that the first of a name wins.
  const midiByName = new Map(midiLanes.map((lane) => [lane.name, lane] as const).reverse());
  const placed = new Set<StoredPlaylist | Lane | undefined>();

  const audioPlaylist = (id: number, isActive: boolean): Playlist | undefined => {
    const playlist = playlists[id];
    if (!playlist) return void reader.warn('A playlist of a track is lost.');
    placed.add(playlist);
    const lanes = playlist.lanes.map((lane) => audioLanes.at(lane));
    return arrange(parts, playlist.name, lanes, isActive ? 'timeline' : 'alternate playlist');
  };

  const tracks = named.map((one, index): Track => {
    const { name, kind, entry, detail } = one;
    const hasNotes = kind === 'midi' || kind === 'instrument';
    const midiLane = hasNotes ? midiByName.get(name) : undefined;
    placed.add(midiLane);
    const active =
      one.active === undefined
        ? midiLane && arrange(parts, name, [midiLane], 'timeline')
        : audioPlaylist(one.active, true);
    const channels =
      playlists[one.active ?? -1]?.lanes.length || [1, 2][entry?.channelFormat ?? -1];
    const hasPan = kind !== 'master' && kind !== 'vca' && (channels === 1 || channels === 2);
    const lacksClips =
      !active && (kind === 'audio' || (hasNotes && reader.hasLost(layouts.midiLaneList)));
    const track: Track = {
      name,
      id: entry?.identity?.id,
      kind,
      channels,
      comment: reader.read(layouts.view, reader.find(detail, layouts.view))?.comment ?? '',
      playlist: active?.name,
      clips: active?.clips ?? [],
      fades: active?.fades ?? [],
      incomplete: active?.incomplete ?? ((lacksClips && reader.isDamaged) || undefined),
      alternates: present(one.others.map((id) => audioPlaylist(id, false))),
      inserts: plugIns.readInserts(detail, index),
      ...readMixerSettings(parts, detail, hasPan ? channels : 0),
      folder: kind === 'folder' ? 'basic' : folders.all.has(index) ? 'routing' : undefined,
      parent: folders.parents.get(index),
    };
    reader.limits.text.spend(repeatedText(track));
    return track;
  });

  const areTied =
    !reader.hasLost(layouts.detailList, layouts.oldDetailList) &&
    !reader.hasLost(layouts.playlistList) &&
    named.every(({ detail }) => detail);
  const lacksNames = named.some(({ entry }) => !entry) || reader.hasLost(layouts.trackList);
  if (!reader.isDamaged || (areTied && !lacksNames)) return { tracks };
  const loose = (name: string, lanes: (Lane | undefined)[]): Playlist =>
    arrange(parts, name, lanes, 'unknown');
  const unplaced = [
    ...present(playlists)
      .filter((playlist) => !placed.has(playlist))
      .map(({ name, lanes }) =>
        loose(
          name,
          lanes.map((id) => audioLanes.at(id)),
        ),
      ),
    ...audioLanes.unread().map((lane) => loose(lane.name, [lane])),
    ...midiLanes.filter((lane) => !placed.has(lane)).map((lane) => loose(lane.name, [lane])),
  ].filter(({ clips }) => clips.length > 0);
  return { tracks, unplaced: unplaced.length > 0 ? unplaced : undefined };
}

/**
 * An audio track has the name of its active playlist, so either can stand in for the other when
 * one is lost. A track that nothing names for certain is left out.
 */
function nameTracks(
  reader: SessionReader,
  playlists: (StoredPlaylist | undefined)[],
): NamedTrack[] {
  const records = readTrackRecords(reader);
  const idsByName = groupBy([...playlists.keys()], (id) => playlists[id]?.name);
  const onlyPlaylistNamed = (name = ''): number | undefined => {
    const [id, another] = idsByName.get(name) ?? [];
    return another === undefined ? id : undefined;
  };
  const listedNames = new Set(records.map(({ entry }) => entry?.name));
  const hasOwnNames = !reader.top(layouts.trackList) && (!reader.isDamaged || isOldest(reader));
  return records.flatMap(({ entry, detail }): NamedTrack[] => {
    reader.limits.records.spend(costs.track);
    const kind = entry?.kind ?? kindOfDetail[detail?.type ?? 0] ?? 'unknown';
    const link = readPlaylistLink(reader, detail);
    const namesake = kind === 'audio' ? onlyPlaylistNamed(entry?.name) : undefined;
    const active = link?.activePlaylist ?? namesake;
    // Where the two disagree in a damaged file, the details have come from somewhere else.
    if (entry && reader.isDamaged && namesake !== undefined && namesake !== active)
      return [{ name: entry.name, kind, entry, active: namesake, others: [] }];
    const isNamedInside = hasOwnNames && (kind !== 'audio' || !reader.isDamaged);
    const name =
      entry?.name ??
      playlists[active ?? -1]?.name ??
      (isNamedInside ? readInnerName(reader, detail) : undefined);
    // Details that could not be joined to their entry would show the track a second time.
    if (name === undefined || (!entry && listedNames.has(name))) return [];
    if (!entry && kind === 'unknown' && detail && !isUsualType(detail.type)) return [];
    const others = [...new Set(link?.playlists)].filter((id) => id !== active);
    return [{ name, kind, entry, detail, active, others }];
  });
}

/** A `.pts` has no track list. */
function isOldest(reader: SessionReader): boolean {
  return reader.top(layouts.oldLaneList) !== undefined;
}

/** By position among the tracks. A member follows its folder, so no folder can hold itself. */
function readFolders(
  reader: SessionReader,
  tracks: NamedTrack[],
): { all: Set<number>; parents: Map<number, number> } {
  const positions = new Map(tracks.map(({ entry }, index) => [entry?.identity?.id, index]));
  positions.delete(undefined);
  const all = new Set<number>();
  const parents = new Map<number, number>();
  for (const { id, members } of reader.readTop(layouts.folderList)?.folders ?? []) {
    const folder = positions.get(id);
    if (folder === undefined) continue;
    all.add(folder);
    for (const member of members) {
      const position = positions.get(member.id) ?? -1;
      if (position > folder) parents.set(position, folder);
    }
  }
  return { all, parents };
}

/** Tables and exports name the track, and the playlist, beside each clip and insert. */
function repeatedText(track: Track): number {
  return track.alternates.reduce(
    (sum, { name, clips }) => sum + (track.name.length + name.length) * clips.length,
    track.name.length * (1 + track.clips.length + track.inserts.length),
  );
}

function readPlaylistLink(
  reader: SessionReader,
  detail: Block | undefined,
): { activePlaylist: number; playlists: number[] } | undefined {
  const layout = [layouts.audioDetail, layouts.oldAudioDetail].find(
    ({ type }) => type === detail?.type,
  );
  return layout && reader.read(layout, detail);
}

function readInnerName(reader: SessionReader, detail: Block | undefined): string | undefined {
  const block = reader.find(detail, layouts.innerName) ?? reader.find(detail, layouts.oldInnerName);
  return reader.read(layouts.innerName, block)?.name ?? (reader.isDamaged ? undefined : '');
}
