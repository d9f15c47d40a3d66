// Which episodes are new, begun or heard: what players report, and what the user marks by hand.

import * as v from 'valibot';
import type { Fault } from '../../../shared/errors.ts';
import { isFinished } from '../../../shared/plays.ts';
import type { Track } from '../../../shared/model.ts';
import { episodeStatuses, type EpisodeStatus } from '../../../shared/podcast-calls.ts';
import { referenceSchema, type TrackIndex, type TrackReference } from '../match/references.ts';
import { loadHomeFile, updateHomeFile, type HomeFile } from '../storage/home-file.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';

const noteSchema = v.object({
  episode: referenceSchema,
  status: v.picklist(episodeStatuses),
  /**
   * The reports of players that `status` has taken into account. A report counts only once, so a
   * mark by hand outlasts a log that goes on saying the same, and no clock has to be right.
   */
  seen: v.array(v.string()),
});
export type EpisodeNote = v.InferOutput<typeof noteSchema>;
type Progress = Omit<EpisodeNote, 'episode'>;

const file: HomeFile<{ notes: EpisodeNote[] }> = {
  name: 'library/episodes.json',
  kind: 'irreplaceable',
  holds: 'notes on what has been heard',
  keepsBackups: true,
  version: 1,
  schema: v.object({ notes: v.array(noteSchema) }),
  empty: { notes: [] },
};

/** Notes outlive their files, in case an episode is downloaded again. The oldest go first. */
const maxNotes = 20_000;

/** What one player says of a library's episodes. Both tests take an id in the catalogue. */
export interface Witness {
  player: string;
  copyOf(id: string): Track | undefined;
  /** It was on the player and has been deleted there, or has left it after it was heard. */
  isGone(id: string): boolean;
}

export async function loadNotes(): Promise<{ notes: EpisodeNote[]; faults: Fault[] }> {
  const { value, faults } = await loadHomeFile(file);
  return { notes: value.notes, faults };
}

/** Only by its audio, since some shows give every episode the same file name and title. */
export function findEpisode(
  reference: TrackReference,
  index: TrackIndex,
): CatalogueTrack | undefined {
  const found = index.find(reference);
  return found?.identity === reference.identity ? found : index.withAudio(reference.identity);
}

/** Returns a function that gives an episode's status, by its id in the catalogue. */
export function statusFinder(
  notes: EpisodeNote[],
  index: TrackIndex,
  witnesses: Witness[],
): (id: string) => EpisodeStatus {
  const known = notesById(notes, index);
  return (id) => progressOf(id, known.get(id), witnesses).status;
}

/** Stores the status that the user gives. What the witnesses say now will not overrule it. */
export function markEpisodes(
  episodes: CatalogueTrack[],
  status: EpisodeStatus,
  index: TrackIndex,
  witnesses: Witness[],
): Promise<void> {
  return changeNotes(episodes, index, (id, note) => ({
    status,
    seen: progressOf(id, note, witnesses).seen,
  }));
}

/** Stores what a sync has learnt. `gone` has the ids that the player calls gone from now on. */
export function noteSync(
  episodes: CatalogueTrack[],
  index: TrackIndex,
  witness: Witness,
  gone: Set<string>,
): Promise<void> {
  const report = goneReport(witness);
  return changeNotes(episodes, index, (id, note) => {
    const { status, seen } = progressOf(id, note, [witness]);
    const others = seen.filter((one) => one !== report);
    return { status, seen: gone.has(id) ? [...others, report] : others };
  });
}

function progressOf(id: string, note: Progress | undefined, witnesses: Witness[]): Progress {
  let progress: Progress = note ?? { status: 'new', seen: [] };
  for (const witness of witnesses) {
    const copy = witness.copyOf(id);
    const gone = goneReport(witness);
    if (copy) progress = afterListening(progress, copy, witness.player, note?.status === 'new');
    else if (witness.isGone(id) && !progress.seen.includes(gone)) {
      progress = { status: 'heard', seen: [...progress.seen, gone] };
    }
  }
  return { status: progress.status, seen: progress.seen };
}

function afterListening(
  before: Progress,
  copy: Track,
  player: string,
  isMarkedNew: boolean,
): Progress {
  if (!copy.heard) return before;
  const { finished, positionMs, lastPlayedAt = 0 } = copy.heard;
  const start = `${player} ${finished ? 'finished' : 'begun'} `;
  const report = `${start}${lastPlayedAt} ${positionMs}`;
  if (before.seen.includes(report)) return before;
  const others = before.seen.filter((one) => !one.startsWith(start));
  const seen = [...others, report];
  const isFirst = others.length === before.seen.length;
  // An episode that is copied again meets its old lines in the log, which this computer may not know.
  if (isMarkedNew && isFirst && lastPlayedAt < (copy.origin?.copiedAt ?? 0) && finished)
    return { ...before, seen };
  // A player calls a track finished for good. After "mark as new" it must reach its end again.
  const isAtEnd = positionMs === 0 || isFinished(positionMs, copy.durationMs);
  const isHeard = before.status === 'heard' || (finished && (isAtEnd || isFirst));
  return { status: isHeard ? 'heard' : 'begun', seen };
}

function goneReport({ player }: Witness): string {
  return `${player} gone`;
}

function notesById(notes: EpisodeNote[], index: TrackIndex): Map<string, EpisodeNote> {
  const found = new Map<string, EpisodeNote>();
  for (const note of notes) {
    const track = findEpisode(note.episode, index);
    if (track) found.set(track.id, note);
  }
  return found;
}

async function changeNotes(
  episodes: CatalogueTrack[],
  index: TrackIndex,
  change: (id: string, note?: Progress) => Progress,
): Promise<void> {
  await updateHomeFile(file, ({ notes }) => {
    const known = notesById(notes, index);
    const added: EpisodeNote[] = [];
    for (const track of episodes) {
      const note = known.get(track.id);
      const next = { episode: index.referenceTo(track), ...change(track.id, note) };
      if (note) Object.assign(note, next);
      else if (next.status !== 'new' || next.seen.length > 0) added.push(next);
    }
    return { notes: [...notes, ...added].slice(-maxNotes) };
  });
}
