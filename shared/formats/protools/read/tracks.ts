import type { Block } from '../blocks.ts';
import * as layouts from '../layouts/tracks.ts';
import { costs } from '../limits.ts';
import type { Playlist, Track, TrackKind } from '../session.ts';
import { arrange, type ReadContext } from './arrange.ts';
import type { Lane, LaneList } from './lanes.ts';
import type { PlugInList } from './mixer.ts';
import { present, type SessionReader } from './session-reader.ts';
import { readMixerSettings } from './strip.ts';

const kindOfDetail = { ...layouts.detailKinds, ...layouts.oldDetailKinds };

export interface TrackParts extends ReadContext {
  audioLanes: LaneList;
  midiLanes: Lane[];
  plugIns: PlugInList;
}

interface Listed {
  name: string;
  kind?: TrackKind;
  channelFormat: number;
  identity?: { id?: string };
}

/** Joins the track list, the detail blocks, the playlists and the lanes. */
export function readTracks(parts: TrackParts): Track[] {
  const { reader, audioLanes, midiLanes, plugIns } = parts;
  const playlists = reader.readList(layouts.playlistList, layouts.playlist);
  const details = reader.entriesOf(
    reader.top(layouts.detailList) ? layouts.detailList : layouts.oldDetailList,
  );
  let listed = readTrackList(reader, details.length);
  if (listed.length + details.length === 0 && playlists.length > 0) {
    reader.warn('The tracks are lost, so each playlist is shown as one.');
    listed = present(playlists).map((playlist) => ({ ...playlist, kind: 'audio' }));
  }
  // Reversed, so that the first of a name wins.
  const playlistIds = new Map(playlists.map((list, id) => [list?.name, id] as const).reverse());
  const midiByName = new Map(midiLanes.map((lane) => [lane.name, lane] as const).reverse());

  const audioPlaylist = (id: number, isActive: boolean): Playlist | undefined => {
    const playlist = playlists[id];
    if (!playlist) return void reader.warn('A playlist of a track is lost.');
    const lanes = playlist.lanes.map((lane) => audioLanes.at(lane));
    return arrange(parts, playlist.name, lanes, isActive ? 'timeline' : 'alternate playlist');
  };

  const folders = readFolders(reader, listed);

  return Array.from({ length: Math.max(listed.length, details.length) }, (_, index): Track => {
    reader.limits.records.spend(costs.track);
    const [entry, detail] = [listed[index], details[index]];
    const kind = entry?.kind ?? kindOfDetail[detail?.type ?? 0] ?? 'unknown';
    const link = readPlaylistLink(reader, detail);
    const activeId =
      link?.activePlaylist ?? (kind === 'audio' ? playlistIds.get(entry?.name) : undefined);
    const stored = playlists[activeId ?? -1];
    const name = entry?.name ?? stored?.name ?? readInnerName(reader, detail);
    const midiLane = kind === 'midi' || kind === 'instrument' ? midiByName.get(name) : undefined;
    const active =
      activeId === undefined
        ? midiLane && arrange(parts, name, [midiLane], 'timeline')
        : audioPlaylist(activeId, true);
    const others = [...new Set(link?.playlists)].filter((id) => id !== activeId);
    const channels = stored?.lanes.length || [1, 2][entry?.channelFormat ?? -1];
    const hasPan = kind !== 'master' && kind !== 'vca' && (channels === 1 || channels === 2);
    const track: Track = {
      name,
      kind,
      channels,
      comment: reader.read(layouts.view, reader.find(detail, layouts.view))?.comment ?? '',
      playlist: active?.name,
      clips: active?.clips ?? [],
      fades: active?.fades ?? [],
      alternates: present(others.map((id) => audioPlaylist(id, false))),
      inserts: plugIns.readInserts(detail, index),
      ...readMixerSettings(parts, detail, hasPan ? channels : 0),
      folder: kind === 'folder' ? 'basic' : folders.all.has(index) ? 'routing' : undefined,
      parent: folders.parents.get(index),
    };
    reader.limits.text.spend(repeatedText(track));
    return track;
  });
}

/** By position in the track list. A member follows its folder, so no folder can hold itself. */
function readFolders(
  reader: SessionReader,
  listed: (Listed | undefined)[],
): { all: Set<number>; parents: Map<number, number> } {
  const positions = new Map(listed.map((entry, index) => [entry?.identity?.id, index]));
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

/** The list holds every track twice over. */
function readTrackList(reader: SessionReader, detailCount: number): (Listed | undefined)[] {
  const blocks = reader.findAll(reader.top(layouts.trackList), layouts.track);
  const count = blocks.length / 2;
  if (blocks.length > 0 && count !== detailCount) {
    reader.warn('The track list and the details of the tracks do not agree.');
    // With an entry lost, the names after it would fall on the wrong tracks.
    if (!Number.isInteger(count) && detailCount > 0) return [];
  }
  return blocks.slice(0, count).map((block) => reader.read(layouts.track, block));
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

function readInnerName(reader: SessionReader, detail: Block | undefined): string {
  const block = reader.find(detail, layouts.innerName) ?? reader.find(detail, layouts.oldInnerName);
  return reader.read(layouts.innerName, block)?.name ?? '';
}
