import type { Codec, Container } from '../../../../shared/audio-format.ts';
import type { Track } from '../../../../shared/model.ts';
import { cutText, extensionOf, fold } from '../../../../shared/names.ts';
import type { NewTrack, Placement } from '../player.ts';
import type { Firmware } from './firmware.ts';
import { claimId } from './ids.ts';
import { namesOf } from './naming.ts';
import { FreePaths, namesIn } from './paths.ts';
import type { VolumeListing } from './scan.ts';

/** Where a file's extension is not the name of its container. */
const extensionsByContainer: Partial<Record<Container, string>> = {
  mpeg: 'mp3',
  asf: 'wma',
  mp4: 'm4a',
  adts: 'aac',
  wavpack: 'wv',
  musepack7: 'mpc',
  musepack8: 'mpc',
};
const extensionsByCodec: Partial<Record<Codec, string>> = {
  mp2: 'mp2',
  opus: 'opus',
  speex: 'spx',
};

const otherSpellings: Partial<Record<string, string>> = {
  m4b: 'm4a',
  mp4: 'm4a',
  oga: 'ogg',
  aif: 'aiff',
};

export function makePlacer(
  firmware: Firmware,
  listing: VolumeListing,
  tracks: Track[],
): (track: NewTrack) => Placement {
  const paths = new FreePaths(listing, firmware);
  const ids = new Set(tracks.map(({ id }) => id));
  const topFolders = Object.values(firmware.folders);

  const folderFor = (track: NewTrack): string => {
    const top = firmware.folders[track.category] ?? firmware.folders.music;
    const { folder } = track;
    if (!folder) return paths.folder(top, albumFolders(track, firmware));
    if (folder === '/') return '';
    // A path from a top folder may be gone by now, as when a move is undone. "AC/DC" is one name.
    const names = namesIn(folder);
    const start = topFolders.find((top) => fold(`${names.join('/')}/`).startsWith(fold(`${top}/`)));
    return (
      paths.existingFolder(folder) ??
      (start
        ? paths.folder(start, names.slice(namesIn(start).length))
        : paths.folder(top, [folder]))
    );
  };

  return (track) => {
    const { formerPath = '' } = track;
    const extension = extensionFor(track, firmware);
    const path =
      (isSameKind(extensionOf(formerPath), extension) ? paths.exactFile(formerPath) : undefined) ??
      paths.file(folderFor(track), stemOf(track, firmware), extension);
    return { id: claimId(path, ids), path };
  };
}

function isSameKind(extension: string, usual: string): boolean {
  return (otherSpellings[extension] ?? extension) === (otherSpellings[usual] ?? usual);
}

/** Artist and album, joined into one name for a player that looks only one folder deep. */
function albumFolders(track: NewTrack, { albumDepth = Infinity }: Firmware): string[] {
  const { folders } = namesOf(track);
  if (albumDepth >= folders.length) return folders;
  return albumDepth > 0 ? [joined(folders)] : [];
}

/** On a player without folders, the album goes in front so that its tracks sort together. */
function stemOf(track: NewTrack, { albumDepth }: Firmware): string {
  const { folders, stem } = namesOf(track);
  return albumDepth === 0 ? `${joined(folders)} - ${stem}` : stem;
}

/** Cut short, so that a long artist leaves room for the album and the track's number. */
function joined(names: string[]): string {
  return names.map((name) => cutText(name, 28)).join(' - ');
}

function extensionFor({ format }: NewTrack, firmware: Firmware): string {
  if ('extension' in format) return format.extension;
  const { codec, container } = format;
  const special = extensionsByCodec[codec];
  if (special && firmware.extensions.includes(special)) return special;
  return extensionsByContainer[container] ?? container;
}
