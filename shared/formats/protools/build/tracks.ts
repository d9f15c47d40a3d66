import * as mixer from '../layouts/mixer.ts';
import * as layouts from '../layouts/tracks.ts';
import type { BlockWriter } from './block-writer.ts';
import type { SessionDraft, TrackDraft } from './draft.ts';
import { LaneBuilder } from './lanes.ts';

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
    const channelStrip = out.raw(0x261b, [
      out.block(format === 'ptx' ? layouts.innerName : layouts.oldInnerName, { name }),
      ...inserts.map((plugIn) => out.block(mixer.insert, codesOf(plugIn))),
      ...(format === 'ptx' ? [buildOutput(out, track)] : []),
    ]);
    const view = out.block(layouts.view, {
      firstChild: out.raw(0x2038),
      comment: track.comment ?? '',
    });
    if (kind === 'midi' || kind === 'instrument') lanes.addMidiLane(name, clips);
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
    out.block(layouts.track, { name, kind, channelFormat: stereo ? 1 : 0 }),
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
    ...lanes.finish(),
    out.block(layouts.playlistList, { entries: playlists }),
    out.block(mixer.plugInList, { entries: plugInBlocks }),
    out.block(format === 'ptx' ? layouts.detailList : layouts.oldDetailList, { entries: details }),
  ];
}

function buildOutput(out: BlockWriter, track: TrackDraft): Uint8Array {
  const { volume = 0, pan, volumeAutomation = [] } = track;
  const fader = {
    tenthsOfDecibel: Math.round(volume * 10),
    pan: track.stereo ? -100 : pan,
    stereo: { rightPan: 100 },
  };
  const points = volumeAutomation.map((point) => ({
    sample: point.position,
    value: Math.round(point.volume * 10),
  }));
  const rest = [out.block(mixer.fader, fader), out.block(mixer.automation, { points })];
  return out.block(mixer.output, {}, { rest });
}
