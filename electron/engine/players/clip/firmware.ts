import type { Track } from '../../../../shared/model.ts';
import type { Category } from '../../../../shared/tags.ts';
import { fold } from '../../../../shared/names.ts';
import { lookupStart } from '../../../../shared/formats/sansa/layout.ts';
import { countOf } from '../../../../shared/units.ts';
import { isPlainStereo } from '../files/firmware.ts';
import type { Firmware } from '../files/firmware.ts';

const playable = ['mp3 in mpeg', 'wma in asf', 'vorbis in ogg', 'flac in flac', 'pcm in wav'];

export const clipFirmware: Firmware = {
  extensions: ['mp3', 'wma', 'ogg', 'flac', 'wav'],
  folders: { music: 'MUSIC', podcast: 'PODCASTS', audiobook: 'AUDIOBOOKS', recording: 'RECORD' },
  // Nobody knows the code page of its playlists and its table. ASCII avoids the question.
  foreignCharacters: /[^\0-\x7f]+/g,
  // The table counts the parts of a path in four bits.
  maxDepth: 14,
  plays: (format) =>
    playable.includes(`${format.codec} in ${format.container}`) && isPlainStereo(format),
};

const categoryOfFolder = new Map<string, Category>([
  ['podcasts', 'podcast'],
  ['audiobooks', 'audiobook'],
  ['audible', 'audiobook'],
  ['record', 'recording'],
]);

/** The top folder decides in which menu the player shows a track. */
export function categoryOf(path: string): Category {
  return categoryOfFolder.get(fold(path.slice(0, Math.max(0, path.indexOf('/'))))) ?? 'music';
}

const reportedTrackLimit = 8000;
/** An entry's header, drive, terminators, year and numbers. */
const entryOverheadBytes = 56;

/** Both limits are hearsay, so they give a warning and not a refusal. */
export function capacityNotices(tracks: Track[]): string[] {
  const tableBytes = tracks.reduce(
    (sum, { path, title, artist, album, genre }) =>
      sum + entryOverheadBytes + 2 * title.length + (path + artist + album + genre).length,
    0,
  );
  if (tracks.length <= reportedTrackLimit && tableBytes <= lookupStart) return [];
  return [
    `The player may not list all ${countOf(tracks.length, 'track')}: its table is said to hold about 8,000, and fewer with long names.`,
  ];
}
