import { idFrom } from '../../../../../shared/formats/ipod/chunks.ts';
import { encodeDatabase, newDatabase } from '../../../../../shared/formats/ipod/database.ts';
import { editLists, editTracks } from '../../../../../shared/formats/ipod/edit.ts';
import type { TrackChanges } from '../../../../../shared/formats/ipod/tracks.ts';
import { mp3 } from '../../../testing/music.ts';
import { paths } from '../device.ts';
import { sign } from '../signature.ts';

export const testGuid = '000A2700C0FFEE01';

export const sysInfos = {
  video: 'ModelNumStr: MA002\n',
  classic: `ModelNumStr: MB029\nFirewireGuid: 0x${testGuid}\n`,
};

let made = 0;

/** The files of an iPod that another program has filled. Its tracks' files have no tags. */
export function filledIpod(model: keyof typeof sysInfos, more: TrackChanges[] = []) {
  const files: Record<string, Uint8Array | string> = { [paths.sysInfo]: sysInfos[model] };
  const songs = ['A', 'B', 'C'].map((title, at) => ({ title, trackNumber: at + 1 }));
  const added = [...songs, ...more].map((fields: TrackChanges, at) => {
    const path = `${paths.music}/F00/SNG${String.fromCharCode(65 + at)}.mp3`;
    const { length } = (files[path] = mp3({ seed: 900 + at, frames: 4 }));
    const location = `:${path.replaceAll('/', ':')}`;
    const tags = { artist: 'Band', album: 'Old', mediaType: 1, durationMs: 200_000 };
    return { ...tags, lastingId: idFrom(path), location, bytes: length, ...fields };
  });
  const filled = editTracks(newDatabase('Pod', String(++made)), { added }, 3.8e9);
  const tracks = [2, 0].map((at) => filled.tracks[at]!.id);
  const bytes = encodeDatabase(editLists(filled, new Set(), [{ name: 'Mix', tracks }], 3.8e9));
  if (model === 'classic') sign(bytes, 244, testGuid);
  return { ...files, [paths.database]: bytes };
}
