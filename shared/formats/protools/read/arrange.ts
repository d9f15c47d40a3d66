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
  /** False once the tempo or the sample rate is lost: what is stored in ticks then has no place. */
  knowsTicks: boolean;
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
    return arrangeLane(context, lane?.placements ?? [undefined], index + 1, {
      name: shortName,
      use,
    });
  });
  const [first] = channels;
  if (first && channels.length === 1) return { name, ...first };
  return {
    name,
    clips: channels.flatMap(({ clips }) => clips),
    fades: channels.flatMap(({ fades }) => fades),
    incomplete: channels.find(({ incomplete }) => incomplete)?.incomplete,
  };
}

function arrangeLane(
  { reader, map, knowsTicks, lists }: ReadContext,
  placements: (Placement | undefined)[],
  channel: number,
  playlist: { name: string; use: FileUse },
): Omit<Playlist, 'name'> {
  reader.limits.events.spend(placements.length);
  const clips: Clip[] = [];
  const fades: (Omit<Fade, 'kind'> & Pick<StoredFade, 'kind'>)[] = [];
  const lostStarts: number[] = [];
  let incomplete: true | undefined;
  let lastClip: Clip | undefined;
  for (const placement of placements) {
    if (!placement || (placement.position.inTicks && !knowsTicks)) {
      // The clip before it might have been ended early by this one, so its length is not known.
      if (lastClip) clips.pop();
      [incomplete, lastClip] = [true, undefined];
      continue;
    }
    const { list, id, position, length, muted } = placement;
    const stored = lists[list][id];
    const start = sampleOf(map, position);
    if (list !== 'fades') lastClip = undefined;
    if (!stored || ('name' in stored && stored.length.inTicks && !knowsTicks)) {
      incomplete = true;
      if (list !== 'fades') lostStarts.push(start);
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
      lastClip = {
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
      };
      clips.push(lastClip);
    }
  }
  endOverlaps(clips.sort(byStart), lostStarts);
  // The kind of a rendered fade is told from its neighbours, which must all be there.
  const kept = incomplete ? fades.filter(({ kind }) => kind) : fades;
  return { clips, fades: withKinds(kept.sort(byStart), clips), incomplete };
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
function endOverlaps(clips: Clip[], lostStarts: number[]): void {
  lostStarts.sort((one, other) => one - other);
  clips.forEach((clip, index) => {
    const lost = lostStarts[firstIndex(lostStarts, (start) => start > clip.start)];
    const next = Math.min(clips[index + 1]?.start ?? Infinity, lost ?? Infinity);
    if (next === clip.start || next >= clip.start + clip.length) return;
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
