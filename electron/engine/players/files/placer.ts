import type { Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import type { NewTrack, Placement } from '../player.ts';
import type { Firmware } from './firmware.ts';
import { claimId } from './ids.ts';
import { namesOf } from './naming.ts';
import { FreePaths } from './paths.ts';
import type { Contents } from './scan.ts';

const extensions: Partial<Record<string, string>> = {
  flac: 'flac',
  ogg: 'ogg',
  wav: 'wav',
  asf: 'wma',
};

export function makePlacer(
  firmware: Firmware,
  contents: Contents,
  tracks: Track[],
): (track: NewTrack) => Placement {
  const paths = new FreePaths(contents, firmware);
  const ids = new Set(tracks.map(({ id }) => id));
  const topFolders = Object.values(firmware.folders).map(fold);

  const folderFor = (track: NewTrack): string => {
    const top = firmware.folders[track.category] ?? firmware.folders.music;
    const { folder } = track;
    if (!folder) return paths.folder([top, ...namesOf(track).folders]);
    if (folder === '/') return '';
    // A path from a top folder may be gone by now, as when a move is undone. "AC/DC" is one name.
    const names = folder.split('/').filter(Boolean);
    const isPath = topFolders.includes(fold(names[0] ?? ''));
    return paths.existingFolder(folder) ?? paths.folder(isPath ? names : [top, folder]);
  };

  return (track) => {
    const { codec, container } = track.format;
    const isMp2 = codec === 'mp2' && firmware.extensions.includes('mp2');
    const extension = extensions[container] ?? (isMp2 ? 'mp2' : 'mp3');
    const path = paths.file(folderFor(track), namesOf(track).stem, extension);
    return { id: claimId(path, ids), path };
  };
}
