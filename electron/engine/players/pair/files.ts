import type { Track } from '../../../../shared/model.ts';
import { fold, folderOf } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { pathOn, pathOnVolume, volumeOf, type VolumeName } from '../../../../shared/pair.ts';
import { cardIsOut } from '../../storage/paired-volume.ts';
import type { Volume } from '../../storage/volume.ts';
import { exportTrack } from '../files/export.ts';
import type { Firmware } from '../files/firmware.ts';
import { claimId } from '../files/ids.ts';
import { makePlacer } from '../files/placer.ts';
import { without, type VolumeListing } from '../files/scan.ts';
import type { TrackFiles } from '../files/track-files.ts';
import type { NewTrack, Placement, Player } from '../player.ts';

/** On a paired player, each volume has the firmware's folders in its own root. */
export function pairedFileHandling(
  volume: Volume,
  firmware: Firmware,
  { listing, tracks }: TrackFiles,
): Pick<Player, 'placer' | 'exportOf'> {
  function placerFor(
    { files, folders }: VolumeListing,
    name: VolumeName,
  ): (track: NewTrack) => Placement {
    const own = (paths: string[]): string[] =>
      paths.filter((path) => volumeOf(path) === name).map(pathOnVolume);
    return makePlacer(firmware, { files: own(files), folders: own(folders) }, []);
  }
  const folders = once(() => new Set(tracks.map(({ path }) => fold(folderOf(path) || '/'))));
  return {
    placer(leftovers) {
      const staying = without(listing, leftovers);
      const placers = {
        memory: once(() => placerFor(staying, 'memory')),
        card: once(() => placerFor(staying, 'card')),
      };
      const ids = new Set(tracks.map(({ id }) => id));
      return (track) => {
        const { folder, formerPath } = track;
        const isNamed = folder && (volumeOf(folder) === 'card' || folders().has(fold(folder)));
        const name = isNamed ? volumeOf(folder) : (track.volume ?? volumeOf(formerPath ?? ''));
        if (name === 'card' && !volume.parts?.card) throw cardIsOut(folder ?? formerPath);
        const placed = placers[name]()({
          ...track,
          folder: folder && (pathOnVolume(folder) || '/'),
          formerPath: formerPath && pathOnVolume(formerPath),
        });
        const path = pathOn(name, placed.path);
        return { id: claimId(path, ids), path };
      };
    },
    exportOf(track) {
      const asOnVolume: Track = { ...track, path: pathOnVolume(track.path) };
      const { path } = exportTrack(volume, asOnVolume, firmware.folders.music);
      return { path, chunks: exportTrack(volume, track, firmware.folders.music).chunks };
    },
  };
}
