import { extensionOf, folderOf } from '../../../../shared/names.ts';
import { pathOn, pathOnVolume, volumeOf } from '../../../../shared/pair.ts';
import { audioExtensions } from '../../audio/extensions.ts';
import { pruneFolders } from '../../storage/durable.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Player } from '../player.ts';
import { encodeTrack } from './encode.ts';
import { exportTrack } from './export.ts';
import type { Firmware } from './firmware.ts';
import { namesIn } from './paths.ts';
import { makePlacer } from './placer.ts';
import { rewriteTrack } from './rewrite.ts';
import { without } from './scan.ts';
import { isPlayable, type TrackFiles } from './track-files.ts';

type FileHandling = Pick<
  Player,
  | 'offerCover'
  | 'pruneFolders'
  | 'strays'
  | 'plays'
  | 'placer'
  | 'encode'
  | 'rewrite'
  | 'openAudio'
  | 'exportOf'
>;

/** The part of a player that is the same wherever tracks are ordinary files. */
export function fileHandling(volume: Volume, firmware: Firmware, onDisk: TrackFiles): FileHandling {
  const isStray = (path: string): boolean =>
    audioExtensions.has(extensionOf(path)) && !isPlayable(path, firmware) && !onDisk.find(path);
  return {
    strays: () => Promise.resolve(onDisk.listing.files.filter(isStray)),
    offerCover: () => Promise.resolve(),
    pruneFolders: (paths) => pruneTrackFolders(volume, paths, firmware),
    plays: (format) => firmware.plays(format),
    placer: (leftovers) => makePlacer(firmware, without(onDisk.listing, leftovers), onDisk.tracks),
    encode: (track, audio) => encodeTrack(track, audio, firmware),
    rewrite: (from, to) => rewriteTrack(volume, from, to, firmware),
    openAudio: (track) => volume.open(track.path),
    exportOf: (track) => exportTrack(volume, track, firmware.folders.music),
  };
}

/** Folders in the root are the firmware's, except on a player that keeps its music there. */
export async function pruneTrackFolders(
  volume: Volume,
  paths: string[],
  firmware: Firmware,
): Promise<void> {
  await pruneFolders(volume, paths);
  if (firmware.folders.music) return;
  for (const top of new Set(paths.flatMap(topFolderOf))) {
    if (await volume.removeFolder(top)) await volume.flushFolder(folderOf(top));
  }
}

function topFolderOf(path: string): string[] {
  const [top] = namesIn(folderOf(pathOnVolume(path)));
  return top === undefined ? [] : [pathOn(volumeOf(path), top)];
}
