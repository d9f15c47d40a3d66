import type { Span } from '../../../../shared/audio-format.ts';
import type { Fault } from '../../../../shared/errors.ts';
import { fileNameOf, fold } from '../../../../shared/names.ts';
import type { Category } from '../../../../shared/tags.ts';
import { formatDuration } from '../../../../shared/units.ts';
import { pathOf } from '../../audio/location.ts';
import type { ScannedTrack } from '../scanned.ts';
import type { Mark, Marks } from './marks.ts';
import { completedBy, tagsOfPart } from './part-tags.ts';

export interface Split {
  /** Absent when the file stays as it is. */
  parts?: ScannedTrack[];
  /** Why a cue sheet that is meant for the file could not be used, or why its last part is short. */
  fault?: Fault;
  /** The same for a sheet that may not be meant for it. */
  doubt?: Fault;
}

type Start = Mark & { seconds: number };

/** A shorter stretch is a stray mark, and too few MPEG frames to pass for a file. */
const minPartSeconds = 0.1;
/** MPEG audio is cut at frames, of which a part may get two more than its share. */
const roundingBytes = 2 * 1441;
const roundingMs = 53;
/** The length of MPEG audio is an estimate, which counts an encoder's delay and padding too. */
const overestimateMs = 200;

/** Cuts a file by the first of `candidates` that fits it. Those that have titles come first. */
export function splitTrack(whole: ScannedTrack, candidates: Marks[], category?: Category): Split {
  const cutting = candidates.filter(({ kind }) => kind !== 'names');
  const ranked = [...cutting.filter(hasTitles), ...cutting.filter((marks) => !hasTitles(marks))];
  const failure: Split = {};
  for (const marks of ranked) {
    // The chapters of an episode are places in it, not tracks of the show.
    if (marks.kind === 'chapters' ? category === 'podcast' : isOneOfItsTracks(whole, marks))
      continue;
    const problem = marks.kind === 'cue' && problemWith(marks, whole);
    if (problem) {
      failure[marks.sheet ? 'fault' : 'doubt'] ??= faultOf(marks, problem, whole);
      continue;
    }
    const starts = usableStarts(marks, whole);
    // A file among several of one sheet may hold a single track, which still needs its title.
    if (starts.length > 1 || marks.starts.length === 1) {
      const isCutImage = whole.isCutShort && marks.kind === 'cue' && starts.length > 1;
      return {
        parts: partsOf(whole, starts, marks),
        ...(isCutImage && { fault: cutImage(whole) }),
      };
    }
  }
  // As one track, an image with computer data in it would play that as noise.
  if (ranked.some(({ dataStarts }) => dataStarts?.length)) return { ...failure, parts: [] };
  const names = candidates.filter(({ kind }) => kind === 'names');
  const own = names.find(hasTitles) ?? names[0];
  const [mark] = own?.starts ?? [];
  if (!own || !mark) return failure;
  if (mark.hasTwoStarts)
    return { doubt: faultOf(own, problemWith(own, whole) ?? '', whole), ...failure };
  return {
    ...failure,
    parts: [{ ...whole, ...completedBy(whole, mark.tags), format: formatOf(whole, mark) }],
  };
}

function formatOf({ format }: ScannedTrack, { preEmphasis }: Mark): ScannedTrack['format'] {
  return preEmphasis ? { ...format, preEmphasis } : format;
}

function cutImage({ location }: ScannedTrack): Fault {
  return {
    code: 'damaged',
    path: pathOf(location),
    message: 'It is shorter than its own header says, so its last track is not whole.',
    remedy: 'Put a whole copy of the file in its place.',
  };
}

/** Programs that split an image copy its sheet into each track. The first is too short to fit it. */
function isOneOfItsTracks({ tags, untitled }: ScannedTrack, marks: Marks): boolean {
  if (marks.sheet || untitled || !tags.trackNumber) return false;
  const isThisFile = ({ tags: { trackNumber, title = '' } }: Mark): boolean =>
    trackNumber === tags.trackNumber && fold(title) === fold(tags.title);
  return !hasTitles(marks) || marks.starts.slice(1).some(isThisFile);
}

function hasTitles({ starts }: Marks): boolean {
  return starts.some(({ tags }) => tags.title);
}

function problemWith({ starts }: Marks, whole: ScannedTrack): string | undefined {
  let previous = 0;
  for (const [place, mark] of starts.entries()) {
    const { seconds = place === 0 ? 0 : undefined, tags } = mark;
    const track = `Track ${tags.trackNumber ?? place + 1} of this cue sheet`;
    if (mark.hasTwoStarts)
      return `${track} has two INDEX 01 lines, as if a TRACK line were missing`;
    if (seconds === undefined) return `${track} has no INDEX 01 with a time such as 03:25:00`;
    if (seconds < previous) return `${track} starts before the track in front of it`;
    if (place > 0 && isPastEnd(seconds, whole)) {
      const [start, end] = [seconds * 1000, whole.durationMs].map(formatDuration);
      return `${track} starts at ${start}, but the audio ends at ${end}`;
    }
    previous = seconds;
  }
  return undefined;
}

function faultOf({ sheet, dataStarts }: Marks, problem: string, { location }: ScannedTrack): Fault {
  const outcome = dataStarts?.length ? 'is left out' : 'stays one track';
  return {
    code: 'damaged',
    path: sheet ?? pathOf(location),
    message: `${problem}, so ${fileNameOf(location.entry ?? location.path)} ${outcome}.`,
    remedy: 'Correct the sheet, or remove it.',
  };
}

/** A length of 0 is unknown. */
function isPastEnd(seconds: number, { durationMs, format }: ScannedTrack): boolean {
  const endMs = durationMs - (format.container === 'mpeg' ? overestimateMs : 0);
  return durationMs > 0 && seconds + minPartSeconds > endMs / 1000;
}

/** Of marks at one place, the last names what follows. */
function usableStarts({ starts, dataStarts = [] }: Marks, whole: ScannedTrack): Start[] {
  const followsData = dataStarts.some((data) => data < (starts[0]?.seconds ?? 0));
  const fromTheStart = (mark: Mark, place: number): Start => ({
    ...mark,
    seconds: place === 0 && !followsData ? 0 : (mark.seconds ?? 0),
  });
  return starts
    .map(fromTheStart)
    .filter(({ seconds }) => seconds === 0 || !isPastEnd(seconds, whole))
    .filter(
      ({ seconds }, place, all) =>
        (all[place + 1]?.seconds ?? Infinity) - seconds >= minPartSeconds,
    )
    .map(fromTheStart);
}

/** The parts cover all its sound: the first starts at 0, and a pregap ends the part before it. */
function partsOf(
  whole: ScannedTrack,
  starts: Start[],
  { kind, dataStarts = [] }: Marks,
): ScannedTrack[] {
  const sampleAt = (seconds: number): number => Math.round(seconds * whole.format.sampleRate);
  return starts.map((mark, place) => {
    const tags = tagsOfPart(whole, mark.tags, kind, place + 1);
    const named = { ...whole, tags, untitled: false, format: formatOf(whole, mark) };
    if (starts.length === 1 && dataStarts.length === 0) return named;
    const next = Math.min(
      starts[place + 1]?.seconds ?? Infinity,
      ...dataStarts.filter((data) => data > mark.seconds),
    );
    const start = sampleAt(mark.seconds);
    const span = next < Infinity ? { start, end: sampleAt(next) } : { start };
    return { ...named, ...cut(named, span), lyrics: undefined, part: place + 1 };
  });
}

function cut(whole: ScannedTrack, span: Span): Omit<ScannedTrack, 'tags' | 'untitled'> {
  const { format, identity, location } = whole;
  const isMpeg = format.container === 'mpeg';
  const msAt = (sample: number): number => Math.round((sample * 1000) / format.sampleRate);
  const endMs = span.end === undefined ? whole.durationMs : msAt(span.end);
  const durationMs = Math.max(0, endMs - msAt(span.start));
  const share = whole.durationMs > 0 ? durationMs / whole.durationMs : 1;
  return {
    format,
    location: { ...location, span },
    identity: `${identity}@${span.start}-${span.end ?? ''}`,
    needsConversion: whole.needsConversion || !isMpeg,
    durationMs: durationMs + (isMpeg ? roundingMs : 0),
    bytes: Math.ceil(whole.bytes * share) + (isMpeg ? roundingBytes : 0),
  };
}
