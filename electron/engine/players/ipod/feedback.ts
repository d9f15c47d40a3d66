// Takes over, exactly once, what the iPod has written down since its database was last written.
//
// The iPod's files name tracks by position, so they must go before a new database comes, or they
// would count twice or for other tracks. In between, a note in Cradle's folder holds what they
// said. The note names its database by a digest, and so ends as soon as that one is replaced.

import * as v from 'valibot';
import {
  decodeOnTheGo,
  decodePlayCounts,
  decodeShuffleStats,
  maxPlayCountBytes,
  noPlays,
  type PlayCount,
} from '../../../../shared/formats/ipod/play-counts.ts';
import type { TrackChanges, TrackRecord } from '../../../../shared/formats/ipod/tracks.ts';
import { baseName, naturalOrder } from '../../../../shared/names.ts';
import { cradleFolder, removeFiles, replaceFile, setAside } from '../../storage/durable.ts';
import { decodeVersioned } from '../../storage/versioned.ts';
import type { Volume } from '../../storage/volume.ts';
import type { DatabaseFile } from './database-file.ts';
import { paths, unlessDamaged, type Files } from './device.ts';

const number = v.number();
const reportSchema = v.object({
  /** Only of the tracks with news. */
  counts: v.array(
    v.object({
      position: number,
      plays: number,
      lastPlayedAt: number,
      bookmarkMs: number,
      rating: v.optional(number),
      skips: number,
      lastSkippedAt: number,
    }),
  ),
  /** On-The-Go lists, as positions. */
  lists: v.array(v.array(number)),
});
type Report = v.InferOutput<typeof reportSchema>;

const noteVersion = 1;
const noteSchema = v.object({
  version: v.literal(noteVersion),
  database: v.string(),
  /** From files that have been deleted, the oldest first. */
  taken: v.array(reportSchema),
  /** From files that were about to be deleted. They may still be there, and may have grown. */
  seen: v.optional(reportSchema),
});
type Note = v.InferOutput<typeof noteSchema>;

const noteName = /^ipod-plays-(\d{1,9})\.json$/;
const countsName = /^Play Counts$/i;
const statsName = /^iTunesStats$/i;
const listName = /^OTGPlaylistInfo(_\d+)?$/i;

export function isFeedbackFile(path: string): boolean {
  return countsName.test(baseName(path)) || listName.test(baseName(path));
}

export interface Feedback {
  /** What only Cradle's note still holds. */
  taken: Report[];
  /** What the iPod's files say now. */
  present: Report;
  files: string[];
  /** Those of `files` that are damaged, or were written for another database. */
  unusable: { path: string; bytes: Uint8Array }[];
  /** The oldest first. */
  notes: string[];
}

export const noFeedback: Feedback = {
  taken: [],
  present: { counts: [], lists: [] },
  files: [],
  unusable: [],
  notes: [],
};

/**
 * Only reads. `isLive` is false for a database other than the one that the iPod has been using.
 * `shuffleOrder` gives, for each entry of a shuffle's list, its track's position in the database.
 */
export async function readFeedback(
  files: Files,
  { database: { tracks }, digest }: DatabaseFile,
  isLive: boolean,
  shuffleOrder?: number[],
): Promise<Feedback> {
  const present: Report = { counts: [], lists: [] };
  /** Whether the file fits the database. */
  function take(path: string, bytes: Uint8Array): boolean {
    if (listName.test(baseName(path))) {
      const list = decodeOnTheGo(bytes);
      if (list.some((position) => position >= tracks.length)) return false;
      if (list.length > 0) present.lists.push(list);
      return true;
    }
    const isStats = statsName.test(baseName(path));
    const counts = isStats ? decodeShuffleStats(bytes) : decodePlayCounts(bytes);
    const order = (isStats && shuffleOrder) || [...tracks.keys()];
    if (counts.length !== order.length) return counts.length === 0;
    present.counts = counts.flatMap((count, at) => newsOf(count, order[at] ?? -1, tracks));
    return true;
  }

  const found = (await files.inside(paths.itunes, 'file'))
    .filter((path) => isFeedbackFile(path) || (shuffleOrder && statsName.test(baseName(path))))
    .sort(naturalOrder);
  const unusable: Feedback['unusable'] = [];
  for (const path of found) {
    const bytes = await unlessDamaged(() => files.read(path, maxPlayCountBytes));
    if (!bytes) continue;
    const fits = isLive && (await unlessDamaged(async () => take(path, bytes)));
    if (!fits) unusable.push({ path, bytes });
  }

  const notes = (await files.inside(cradleFolder, 'file'))
    .filter((path) => noteName.test(baseName(path)))
    .sort(naturalOrder);
  const note = await newestNote(files, notes);
  const taken =
    note?.database === digest
      ? [...note.taken, ...(note.seen ? [notContinued(note.seen, present)] : [])]
      : [];
  return { taken, present, files: found, unusable, notes };
}

/** The iPod repeats the database's stars and bookmarks, which must not undo a later change. */
function newsOf(count: PlayCount, position: number, tracks: TrackRecord[]): Report['counts'] {
  const track = tracks[position];
  if (!track) return [];
  const rating = count.rating === track.rating ? undefined : count.rating;
  const [bookmarkMs = 0, lastPlayedAt = 0] = (['bookmarkMs', 'lastPlayedAt'] as const).map(
    (field) => (count[field] === track[field] ? 0 : count[field]),
  );
  const hasNews = rating !== undefined || count.plays + count.skips + bookmarkMs + lastPlayedAt > 0;
  return hasNews ? [{ ...count, position, rating, bookmarkMs, lastPlayedAt }] : [];
}

/** The very newest may have been cut short. */
async function newestNote(files: Files, notes: string[]): Promise<Note | undefined> {
  for (const path of notes.toReversed()) {
    const note = await unlessDamaged(async () => {
      const bytes = await files.read(path);
      return bytes && decodeVersioned(bytes, noteSchema, noteVersion);
    });
    if (note) return note;
  }
  return undefined;
}

/** The part of `seen` whose files were deleted after all, since `present` does not go on from it. */
function notContinued(seen: Report, present: Report): Report {
  const now = new Map(present.counts.map((count) => [count.position, count]));
  const goesOn = seen.counts.every(({ position, plays, skips, lastPlayedAt }) => {
    const later = now.get(position) ?? noPlays;
    const hasSamePlays = later.plays === plays && (!plays || later.lastPlayedAt === lastPlayedAt);
    return (hasSamePlays || later.plays > plays) && later.skips >= skips;
  });
  // Stars and bookmarks do no harm when they are taken twice.
  const counts = goesOn
    ? seen.counts.map((count) => ({ ...count, plays: 0, skips: 0 }))
    : seen.counts;
  const isStillThere = (list: number[]): boolean =>
    present.lists.some((later) => list.every((position, at) => later[at] === position));
  return { counts, lists: seen.lists.filter((list) => !isStillThere(list)) };
}

/** The changes to the records of `tracks`, by their position. */
export function changesFrom(feedback: Feedback, tracks: TrackRecord[]): Map<number, TrackChanges> {
  const changes = new Map<number, TrackChanges>();
  for (const count of [...feedback.taken, feedback.present].flatMap(({ counts }) => counts)) {
    const track = tracks[count.position];
    if (!track) continue;
    const earlier = changes.get(count.position);
    const was = { ...track, ...earlier };
    changes.set(count.position, {
      ...earlier,
      plays: was.plays + count.plays,
      playsForItunes: was.playsForItunes + count.plays,
      skips: was.skips + count.skips,
      lastPlayedAt: count.lastPlayedAt || was.lastPlayedAt,
      bookmarkMs: count.bookmarkMs || was.bookmarkMs,
      ...(count.rating !== undefined && { rating: count.rating }),
      ...(count.lastSkippedAt > 0 && { lastSkippedAt: count.lastSkippedAt }),
      ...(count.plays > 0 && { playedMark: 1 }),
    });
  }
  return changes;
}

export function onTheGoLists({ taken, present }: Feedback): number[][] {
  return [...taken, present].flatMap(({ lists }) => lists);
}

/** Moves what the iPod's files say into a note. Returns the feedback as it then stands. */
export async function takeFeedback(
  volume: Volume,
  feedback: Feedback,
  database: string,
): Promise<Feedback> {
  if (feedback.files.length === 0) return feedback;
  const notes = [...feedback.notes];
  async function write(note: Pick<Note, 'taken' | 'seen'>): Promise<void> {
    const number = Number(noteName.exec(baseName(notes.at(-1) ?? ''))?.[1] ?? 0) + 1;
    const path = `${cradleFolder}/ipod-plays-${number}.json`;
    const text = JSON.stringify({ version: noteVersion, database, ...note });
    await replaceFile(volume, path, Buffer.from(text));
    notes.push(path);
  }
  for (const { path, bytes } of feedback.unusable) await setAside(volume, path, bytes);
  await write({ taken: feedback.taken, seen: feedback.present });
  await removeFiles(volume, feedback.files);
  const taken = [...feedback.taken, feedback.present];
  await write({ taken });
  return { ...noFeedback, taken, notes };
}
