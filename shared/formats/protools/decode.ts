import { caveatsOf } from './caveats.ts';
import { groupContents } from './layouts/audio.ts';
import { songStartTick } from './layouts/times.ts';
import { laneList, midiLaneList } from './layouts/tracks.ts';
import { placeNotes, type ReadContext } from './read/arrange.ts';
import { readClipLists, type StoredClip } from './read/clip-lists.ts';
import { lengthAt, readConductor } from './read/conductor.ts';
import { audioLanesIn, audioLanesOf, readMidiLanes } from './read/lanes.ts';
import { lostParts } from './read/losses.ts';
import { readMetadata } from './read/metadata.ts';
import { PlugInList, readIoPaths } from './read/mixer.ts';
import { readSettings } from './read/settings.ts';
import { present, SessionReader } from './read/session-reader.ts';
import { readTracks } from './read/tracks.ts';
import { sessionParts, type Clip, type Fade, type Session, type Track } from './session.ts';

const songStart = { inTicks: true, value: songStartTick };

/** Reads a session file, masked or not. What damage hides is named in `warnings`. */
export function decodeSession(file: Uint8Array): Session {
  const reader = new SessionReader(file);
  const { knowsRate, ...settings } = readSettings(reader);
  const { map, knowsTicks, lost, ...conductor } = readConductor(
    reader,
    settings.sampleRate,
    knowsRate,
  );
  const context = { reader, map, knowsTicks, lists: readClipLists(reader) };
  const audioLanes = audioLanesOf(reader);
  const plugIns = new PlugInList(reader);

  noteFilesInGroups(context);
  const midiLanes = readMidiLanes(reader);
  const { tracks, unplaced } = readTracks({ ...context, audioLanes, midiLanes, plugIns });

  const session = {
    ...settings,
    byteOrder: reader.container.finder.order,
    masked: reader.container.masked,
    length: endOf(tracks),
    counts: { ...audioLanes.count(), midiNotes: context.lists.noteCount },
    audioFiles: present(context.lists.files),
    ...describeClipLists(context),
    tracks,
    unplaced,
    ...conductor,
    plugIns: plugIns.plugIns,
    ioPaths: readIoPaths(reader),
    metadata: readMetadata(reader),
    warnings: reader.warnings(),
  };
  const unverified = caveatsOf(session, reader.cursor.metLegacyText);
  if (!reader.isDamaged) return { ...session, unverified };
  // What is lost may have played any file.
  for (const file of session.audioFiles) if (file.use !== 'timeline') file.use = 'unknown';
  const parts = new Set([...lost, ...lostParts(reader, session)]);
  return { ...session, unverified, lost: sessionParts.filter((part) => parts.has(part)) };
}

/** Which group holds which lanes is not decoded, but a file in any of them is not unused. */
function noteFilesInGroups({ reader, lists }: ReadContext): void {
  for (const list of reader.findAll(reader.top(groupContents), laneList)) {
    for (const { placements } of audioLanesIn(reader, list).all()) {
      for (const placement of placements) {
        const file = placement?.list === 'audio' ? lists.audio[placement.id]?.file : undefined;
        if (file) file.use = 'clip group';
      }
    }
  }
}

function describeClipLists({
  reader,
  map,
  knowsTicks,
  lists,
}: ReadContext): Pick<Session, 'regions' | 'clipGroups' | 'midiClips'> {
  const lengthOf = ({ length }: StoredClip): number => lengthAt(map, songStart, length);
  const measurable = (clips: (StoredClip | undefined)[]): StoredClip[] =>
    present(clips).filter(({ length }) => knowsTicks || !length.inTicks);
  const hasMidiLanes = reader.top(midiLaneList) !== undefined;
  return {
    regions: measurable(lists.audio).map((clip) => {
      const { name, file, fileIndex, fileChannel, offset, gain } = clip;
      const length = lengthOf(clip);
      return { name, file: file?.name ?? '', fileIndex, fileChannel, offset, length, gain };
    }),
    clipGroups: measurable(lists.groups).map((clip) => ({
      name: clip.name,
      length: lengthOf(clip),
    })),
    midiClips: measurable(lists.midi).map((clip) => {
      const noteCount = clip.notes?.length ?? 0;
      if (!hasMidiLanes) reader.limits.events.spend(noteCount);
      const notes = hasMidiLanes ? undefined : placeNotes(map, clip, songStart);
      return { name: clip.name, length: lengthOf(clip), noteCount, notes };
    }),
  };
}

function endOf(tracks: Track[]): number {
  const later = (end: number, item: Clip | Fade): number => Math.max(end, item.start + item.length);
  return tracks.reduce((end, { clips, fades }) => fades.reduce(later, clips.reduce(later, end)), 0);
}
