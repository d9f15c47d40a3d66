import * as audio from '../layouts/audio.ts';
import type { Layout } from '../layouts/layout.ts';
import * as mixer from '../layouts/mixer.ts';
import * as music from '../layouts/music.ts';
import * as settings from '../layouts/settings.ts';
import * as tracks from '../layouts/tracks.ts';
import type { Session, SessionPart } from '../session.ts';
import type { SessionReader } from './session-reader.ts';

const formats = ['pts', 'ptf', 'ptx'];

/** A part, the oldest format that stores it, and the forms of the top-level block that holds it. */
const sources: [SessionPart, Session['format'], ...Layout[]][] = [
  ['timecode', 'pts', settings.timecode],
  ['keys', 'ptf', music.keyList],
  ['markers', 'pts', music.markerList],
  ['tracks', 'ptx', tracks.folderList],
  ['clips', 'pts', audio.clipList, audio.oldClipList],
  ['clips', 'pts', tracks.laneList, tracks.oldLaneList],
  ['clips', 'pts', tracks.playlistList],
  ['clips', 'pts', music.midiClipList, music.oldMidiClipList],
  ['clips', 'ptf', tracks.midiLaneList],
  ['clips', 'ptx', audio.groupList],
  ['fades', 'pts', audio.fadeList, audio.oldFadeList],
  ['clip gain', 'ptx', audio.gainList],
  ['notes', 'pts', music.midiData],
  ['audio files', 'pts', audio.fileList],
  ['track settings', 'pts', tracks.detailList, tracks.oldDetailList],
  ['plug-ins', 'pts', mixer.plugInList],
  ['I/O paths', 'pts', mixer.ioPathList],
  ['metadata', 'ptx', settings.metadataList],
];

/** Once all has been read: the parts that damage has taken something from, or may have. */
export function lostParts(
  reader: SessionReader,
  { format = 'ptx', tracks: shown }: Pick<Session, 'format' | 'tracks'>,
): SessionPart[] {
  const isStored = (since = 'pts'): boolean => formats.indexOf(since) <= formats.indexOf(format);
  const lost = sources
    .filter(([, since, ...forms]) => isStored(since) && reader.hasLost(...forms))
    .map(([part]) => part);
  const names = format === 'pts' ? [tracks.oldDetailList, tracks.playlistList] : [tracks.trackList];
  if (names.some((list) => reader.hasLost(list))) lost.push('tracks');
  if (shown.some(({ incomplete }) => incomplete)) lost.push('clips');
  return lost;
}
