import { lookupStart } from '../../../../shared/formats/sansa/layout.ts';
import type { Track } from '../../../../shared/model.ts';
import { countOf } from '../../../../shared/units.ts';
import { findEntry } from '../../storage/lookup.ts';
import type { Entry } from '../../storage/volume.ts';
import { beyondAscii, playing, type Firmware } from '../files/firmware.ts';
import type { SansaRow } from './models.ts';

/** `root` is the volume's top folder. */
export function sansaFirmware({ formats, folders, showsArt }: SansaRow, root: Entry[]): Firmware {
  // Some models name this folder in the singular.
  const podcast = findEntry(root, 'PODCASTS') ? undefined : findEntry(root, 'PODCAST')?.name;
  return {
    ...playing(formats),
    folders: { ...folders, ...(podcast && { podcast }) },
    // The code page of its playlists and its table is unknown, and ASCII is the same in all.
    foreignCharacters: beyondAscii,
    // The Clip+'s table counts the parts of a path in four bits.
    maxDepth: 14,
    showsArt: showsArt ?? false,
    // The Fuze's list of albums ignores the pictures inside files.
    cover: showsArt
      ? { fileName: 'folder.jpg', pixels: 200, otherNames: /^album art\.jpg$/i }
      : undefined,
    // The same files are played by Rockbox, if that is installed too.
    needsUnicode: findEntry(root, '.rockbox') !== undefined,
  };
}

const reportedTrackLimit = 8000;
/** An entry's header, drive, terminators, year and numbers. */
const entryOverheadBytes = 56;

/** No limit here has been confirmed on a player, so each gives a warning and not a refusal. */
export function capacityNotices(
  { maxTracks, hasKnownTables }: SansaRow,
  tracks: Track[],
): string[] {
  const start = `The player may not list all ${countOf(tracks.length, 'track')}`;
  if (maxTracks && tracks.length > maxTracks) {
    return [`${start}: it lists ${countOf(maxTracks, 'file')} on each drive.`];
  }
  if (!hasKnownTables) return [];
  const tableBytes = tracks.reduce(
    (sum, { path, title, artist, album, genre }) =>
      sum + entryOverheadBytes + 2 * title.length + (path + artist + album + genre).length,
    0,
  );
  if (tracks.length <= reportedTrackLimit && tableBytes <= lookupStart) return [];
  return [`${start}: its table is said to hold about 8,000, and fewer with long names.`];
}
