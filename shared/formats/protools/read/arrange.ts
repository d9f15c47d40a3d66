import type { Time } from '../layouts/times.ts';
import type { Clip, Fade, FileUse, Note, Playlist } from '../session.ts';
import { firstIndex } from '../first-index.ts';
import type { TempoMap } from '../tempo-map.ts';
import type { ClipLists, StoredClip, StoredFade } from './clip-lists.ts';
import { lengthAt, sampleAfter, sampleOf } from './conductor.ts';
import type { Lane, Placement } from './lanes.ts';
import type { SessionReader } from './session-reader.ts';

export interface ReadContext {
  reader: SessionReader;
  map: TempoMap;
  lists: ClipLists;
}

const byStart = (one: { start: number }, other: { start: number }): number =>
  one.start - other.start;

/** Puts a playlist's lanes on the timeline, and notes the `use` of the files they play. */
export function arrange(
  context: ReadContext,
  name: string,
  lanes: (Lane | undefined)[],
  use: FileUse,
): Playlist {
  context.reader.limits.records.spend(lanes.length);
  context.reader.limits.text.spend(name.length);
  const shortName = name.slice(0, 80);
  const channels = lanes.map((lane, index) => {
    if (!lane) context.reader.warn(`A channel of “${shortName}” is lost.`);
    return arrangeLane(context, lane?.placements ?? [], index + 1, { name: shortName, use });
  });
  const [first] = channels;
  if (first && channels.length === 1) return { name, ...first };
  return {
    name,
    clips: channels.flatMap(({ clips }) => clips),
    fades: channels.flatMap(({ fades }) => fades),
  };
}

function arrangeLane(
  { reader, map, lists }: ReadContext,
  placements: Placement[],
  channel: number,
  playlist: { name: string; use: FileUse },
): Omit<Playlist, 'name'> {
  reader.limits.events.spend(placements.length);
  const clips: Clip[] = [];
  const fades: (Omit<Fade, 'kind'> & Pick<StoredFade, 'kind'>)[] = [];
  for (const { list, id, position, length, muted } of placements) {
    const stored = lists[list][id];
    const start = sampleOf(map, position);
    if (!stored) {
      reader.warn(
        `“${playlist.name}” places a ${list === 'fades' ? 'fade' : 'clip'} that is lost.`,
      );
    } else if ('beforeAnchor' in stored) {
      const { kind, curve, shaped, beforeAnchor } = stored;
      const own = length ? lengthAt(map, position, length) : stored.length;
      fades.push({
        kind,
        channel,
        start: start - beforeAnchor,
        length: own,
        anchor: start,
        curve,
        shaped,
      });
    } else {
      const { name, kind, file, fileIndex, offset, gain, gainEnvelope, notes } = stored;
      reader.limits.text.spend(name.length + (file?.name.length ?? 0));
      reader.limits.events.spend(notes?.length ?? gainEnvelope?.length ?? 0);
      if (file && file.use !== 'timeline') file.use = playlist.use;
      clips.push({
        name,
        kind,
        channel,
        start,
        length: lengthAt(map, position, length ?? stored.length),
        muted,
        file: file?.name,
        fileIndex,
        fileChannel: file && (stored.fileChannel ?? Math.max(1, Math.min(channel, file.channels))),
        offset: kind === 'audio' ? offset : undefined,
        gain,
        gainEnvelope,
        notes: notes && placeNotes(map, stored, position),
      });
    }
  }
  endOverlaps(clips.sort(byStart));
  return { clips, fades: withKinds(fades.sort(byStart), clips) };
}

export function placeNotes(map: TempoMap, clip: StoredClip, position: Time): Note[] {
  const { inTicks } = clip.length;
  return (clip.notes ?? []).map((note) => {
    const value = note.start.value - clip.offset;
    const start = sampleAfter(map, position, { inTicks, value });
    const end = sampleAfter(map, position, { inTicks, value: value + note.duration.value });
    return { pitch: note.pitch, velocity: note.velocity, start, length: Math.max(0, end - start) };
  });
}

/** Stored clips may overlap; Pro Tools ends the earlier one where the next begins. */
function endOverlaps(clips: Clip[]): void {
  clips.forEach((clip, index) => {
    const next = clips[index + 1]?.start;
    if (next === undefined || next === clip.start || next >= clip.start + clip.length) return;
    clip.length = next - clip.start;
    clip.notes &&= clip.notes.filter((note) => note.start < next);
  });
}

/** A rendered fade stands between clips, so its neighbours tell its kind. */
function withKinds(fades: (Omit<Fade, 'kind'> & Partial<Fade>)[], clips: Clip[]): Fade[] {
  if (fades.every((fade): fade is Fade => fade.kind !== undefined)) return fades;
  const ends = new Set(clips.map((clip) => clip.start + clip.length));
  return fades.map((fade) => {
    // The clip that fades in starts under the fade; the one that fades out ends where it begins.
    const next = clips[firstIndex(clips, (clip) => clip.start >= fade.start)];
    const leadsIn = next !== undefined && next.start <= fade.start + fade.length;
    const guess = !leadsIn ? 'out' : ends.has(fade.start) ? 'cross' : 'in';
    return { ...fade, kind: fade.kind ?? guess };
  });
}
