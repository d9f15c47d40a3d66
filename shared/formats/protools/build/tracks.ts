import * as mixer from '../layouts/mixer.ts';
import * as layouts from '../layouts/tracks.ts';
import type { BlockWriter } from './block-writer.ts';
import type { SessionDraft, TrackDraft } from './draft.ts';
import { LaneBuilder } from './lanes.ts';
import { idOf, innerNameOf, stripOf } from './strip.ts';

/** The blocks of the tracks, their playlists, their clips and their plug-ins. */
export function buildTracks(out: BlockWriter, draft: SessionDraft): Uint8Array[] {
  const { tracks = [], format = 'ptx' } = draft;
  const lanes = new LaneBuilder(out, draft);
  const playlists: Uint8Array[] = [];
  const plugIns = [...new Set(tracks.flatMap(({ inserts = [] }) => inserts))];
  const codesOf = (name: string): { maker: string; product: string; variant: string } => {
    const product = `P${String(plugIns.indexOf(name)).padStart(3, '0')}`;
    return { maker: 'Crdl', product, variant: 'Mono' };
  };

  const details = tracks.map((track) => {
    const { name, kind = 'audio', stereo, clips = [], alternates = [], inserts = [] } = track;
    const insertBlocks = inserts.map((plugIn) => out.block(mixer.insert, codesOf(plugIn)));
    const channelStrip =
      format === 'ptx'
        ? out.block(mixer.channelStrip, stripOf(out, track, insertBlocks))
        : out.raw(0x101c, [innerNameOf(out, layouts.oldInnerName, name), ...insertBlocks]);
    const view = out.block(layouts.view, {
      firstChild: out.raw(0x2038),
      shown: true,
      comment: track.comment ?? '',
    });
    if (kind === 'midi' || kind === 'instrument') lanes.addMidiLane(name, clips);
    if (kind === 'instrument' && format === 'ptx') {
      return out.block(mixer.instrumentDetail, stripOf(out, track, insertBlocks), { rest: [view] });
    }
    if (kind !== 'audio') {
      const types = format === 'ptx' ? layouts.detailKinds : layouts.oldDetailKinds;
      const type = Object.entries(types).find((pair) => pair[1] === kind)?.[0];
      return out.raw(Number(type ?? 0x101f), [channelStrip, view]);
    }
    const ids = [{ name, clips }, ...alternates].map((playlist) => {
      const channels = (stereo ? ['.L', '.R'] : ['']).map((suffix) =>
        lanes.addAudioLane(playlist.name, playlist.clips, suffix),
      );
      return (
        playlists.push(out.block(layouts.playlist, { name: playlist.name, lanes: channels })) - 1
      );
    });
    const layout = format === 'ptx' ? layouts.audioDetail : layouts.oldAudioDetail;
    return out.block(
      layout,
      { channelStrip, activePlaylist: ids[0], playlists: ids },
      { rest: [view] },
    );
  });

  const listed = tracks.map(({ name, kind = 'audio', stereo }) =>
    out.block(layouts.track, {
      name,
      kind,
      channelFormat: stereo ? 1 : 0,
      identity: { id: idOf(name) },
    }),
  );
  const plugInBlocks = plugIns.map((name) =>
    out.block(mixer.plugIn, {
      kind: 'plug-in',
      details: { name, ...codesOf(name), inputs: 1, outputs: 1 },
    }),
  );
  return [
    ...(format === 'pts'
      ? []
      : [out.block(layouts.trackList, {}, { rest: [...listed, ...listed] })]),
    ...(format === 'ptx' ? [buildFolders(out, tracks)] : []),
    ...lanes.finish(),
    out.block(layouts.playlistList, { entries: playlists }),
    out.block(mixer.plugInList, { entries: plugInBlocks }),
    out.block(format === 'ptx' ? layouts.detailList : layouts.oldDetailList, { entries: details }),
  ];
}

function buildFolders(out: BlockWriter, tracks: TrackDraft[]): Uint8Array {
  const names = new Set(tracks.flatMap(({ folder }) => folder ?? []));
  const folders = [...names].map((name) => ({
    id: idOf(name),
    members: tracks.filter(({ folder }) => folder === name).map((one) => ({ id: idOf(one.name) })),
  }));
  return out.block(layouts.folderList, { folders });
}
