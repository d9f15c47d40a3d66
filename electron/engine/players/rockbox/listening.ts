// What Rockbox's logs, bookmarks and resume points say has been heard. They are only ever read.

import { describeFault, toFault } from '../../../../shared/errors.ts';
import { decodeBookmarks, maxBookmarkBytes } from '../../../../shared/formats/rockbox/bookmarks.ts';
import type { Bookmark } from '../../../../shared/formats/rockbox/bookmarks.ts';
import { decodePlayLog, maxLogBytes } from '../../../../shared/formats/rockbox/play-log.ts';
import type { LogLine } from '../../../../shared/formats/rockbox/play-log.ts';
import { decodeScrobblerLog, ownClient } from '../../../../shared/formats/scrobbler/log.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold, naturalOrder, stemOf, within } from '../../../../shared/names.ts';
import { isFinished, isListen, withoutRepeats } from '../../../../shared/plays.ts';
import type { Heard, Play } from '../../../../shared/plays.ts';
import { locate, readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';
import { rockboxFolder } from './installation.ts';
import type { PlayLogMarks } from './play-log-marks.ts';
import type { DatabaseFiles } from './read-database.ts';

/** What the volume that Rockbox starts from has on record, for the tracks of all volumes. */
interface Records {
  /** The oldest first. */
  lines: LogLine[];
  /** The newest first. */
  bookmarks: Bookmark[];
  /** Those of `.scrobbler.log`, which names no files. */
  scrobbled: Play[];
  notices: string[];
}

async function readRecords(volume: Volume, root: string, files: string[]): Promise<Records> {
  const notices: string[] = [];
  /** A log that cannot be read must not keep anyone from their music. */
  async function read(path: string | undefined, maxBytes: number): Promise<Uint8Array> {
    try {
      return path ? await readWhole(volume, path, maxBytes) : new Uint8Array();
    } catch (error) {
      const fault = toFault(error, path);
      if (fault.code === 'unplugged') throw error;
      notices.push(describeFault({ ...fault, remedy: 'What it says was heard is left out.' }));
      return new Uint8Array();
    }
  }
  async function filesIn(folder: string | undefined, name: RegExp): Promise<string[]> {
    const entries = folder === undefined ? [] : await volume.list(folder);
    return entries
      .filter((entry) => entry.kind === 'file' && name.test(entry.name))
      .map((entry) => within(folder ?? '', entry.name));
  }

  const folder = await locate(volume, within(root, rockboxFolder));
  const own = await filesIn(folder, /^(playback(_\d+)?\.log|most-recent\.bmark)$/i);
  const named = (end: RegExp): string[] => own.filter((path) => end.test(path));
  const logs: LogLine[][] = [];
  const oldestFirst = [...named(/_\d+\.log$/i).sort(naturalOrder), ...named(/playback\.log$/i)];
  let allowance = maxLogBytes;
  for (const path of oldestFirst.reverse()) {
    if (allowance <= 0) break;
    const bytes = await read(path, maxLogBytes);
    allowance -= bytes.length;
    logs.unshift(decodePlayLog(bytes));
  }
  const [scrobbles] = await filesIn(root, /^\.scrobbler\.log$/i);
  const bookmarks: Bookmark[][] = [];
  // The others lie beside folders and playlists.
  for (const path of [...own, ...files].filter((file) => /\.bmark$/i.test(file))) {
    bookmarks.push(decodeBookmarks(await read(path, maxBookmarkBytes)));
  }
  return {
    lines: logs.flat(),
    bookmarks: bookmarks.flat(),
    scrobbled: scrobbledPlays(await read(scrobbles, maxLogBytes)),
    notices,
  };
}

function scrobbledPlays(bytes: Uint8Array): Play[] {
  const { isUtc, notesEnds, client, rows } = decodeScrobblerLog(bytes);
  // Those plays came from the logs in the first place.
  if (client.startsWith(ownClient)) return [];
  return rows.map(({ time, ...row }) => {
    const at = plausible(isUtc ? time * 1000 : fromWallClock(time));
    const startedAt = at && at - (notesEnds && row.listened ? row.durationMs : 0);
    return { stamp: stampOf(time, row.durationMs), startedAt, ...row };
  });
}

/** The tracks with how far each has been heard, and their plays. `files` are all on the player. */
export async function readListening(
  { volume, storedTracks }: OpenContext,
  database: DatabaseFiles,
  marks: PlayLogMarks,
  tracks: Track[],
  files: string[],
): Promise<{ tracks: Track[]; history: Play[]; notices: string[] }> {
  const { entries, boot } = database;
  const { lines, bookmarks, scrobbled, notices } = await readRecords(volume, boot.root, files);
  function here<Item extends { path: string }>(items: Item[]): Item[] {
    return items.flatMap((item) => {
      const path = database.pathOf(item.path);
      return path === undefined ? [] : { ...item, path };
    });
  }
  const byPath = <Item extends { path?: string }>(items: Item[]): Map<string, Item[]> =>
    groupBy(items, ({ path = '' }) => fold(path));

  const logged = here(lines);
  const present = byPath(logged.length > 0 ? tracks : []);
  const linesOf = byPath(logged);
  for (const [path, all] of linesOf)
    linesOf.set(path, marks.ownLines(path, all, present.has(path)));
  const current = new Set([...linesOf.values()].flat());
  const playsOf = new Map(
    logged.map((line, at) => {
      const track = present.get(fold(line.path))?.[0] ?? storedTracks.lastAt(line.path);
      return [line, playOf(line, logged[at - 1], current.has(line) ? track : undefined)];
    }),
  );
  const history = withoutRepeats([...playsOf.values(), ...scrobbled]);

  const bookmarksOf = byPath(here(bookmarks));
  const scrobblesOf = groupBy(
    scrobbled.filter(({ listened }) => listened),
    namesOf,
  );
  function withHeard(track: Track): Track {
    const path = fold(track.path);
    const remembered = storedTracks.lastAt(track.path);
    const record = entries.get(path)?.record;
    const own = linesOf.get(path) ?? [];
    const before =
      track.heard ?? (remembered?.title === track.title ? remembered.heard : undefined);
    // Without a log, a resume point that has gone while the count rose is the sign of the end.
    const hasRunOut =
      boot.resumes &&
      own.length === 0 &&
      Boolean(before?.positionMs) &&
      record?.resumeMs === 0 &&
      record.playCount > (remembered?.playCount ?? 0);
    const last = own.at(-1);
    const loggedMs = last && (isAtEnd(last) ? 0 : last.positionMs);
    const leftMs = loggedMs ?? bookmarksOf.get(path)?.[0]?.positionMs ?? before?.positionMs ?? 0;
    const plays = [
      ...own.flatMap((line) => playsOf.get(line) ?? []).filter(({ listened }) => listened),
      ...((scrobblesOf.size > 0 && scrobblesOf.get(namesOf(track))) || []),
    ];
    const lastPlayedAt = plays.reduce(
      (latest, { startedAt = 0 }) => Math.max(latest, startedAt),
      before?.lastPlayedAt ?? 0,
    );
    const heard: Heard = {
      finished: Boolean(before?.finished) || hasRunOut || own.some(isAtEnd),
      positionMs: hasRunOut ? 0 : Math.max(0, record?.resumeMs ?? 0) || leftMs,
      ...(lastPlayedAt > 0 && { lastPlayedAt }),
    };
    // A count proves a beginning. With resume points, one that is 0 more likely means the end.
    const isCounted = !boot.resumes && (record?.playCount ?? 0) > 0;
    return heard.finished || heard.positionMs > 0 || lastPlayedAt > 0 || isCounted
      ? { ...track, heard }
      : track;
  }
  return {
    tracks: tracks.map((track) => (track.isAway ? track : withHeard(track))),
    history,
    notices,
  };
}

function isAtEnd({ positionMs, durationMs }: LogLine): boolean {
  return isFinished(positionMs, durationMs);
}

function namesOf({ artist, album, title }: Pick<Play, 'artist' | 'album' | 'title'>): string {
  return fold([artist, album, title].join('\0'));
}

function playOf(line: LogLine, previous: LogLine | undefined, track?: Track): Play {
  const { time, positionMs, durationMs, path } = line;
  // A track that was stopped late and then resumed has two lines, but was listened to once.
  const wasCounted =
    previous?.path === path &&
    previous.positionMs < positionMs &&
    !isAtEnd(previous) &&
    isListen(previous.positionMs, durationMs);
  const endedAt = plausible(fromWallClock(time));
  return {
    stamp: stampOf(time, durationMs),
    path,
    startedAt: endedAt && endedAt - positionMs,
    listened: isListen(positionMs, durationMs) && !wasCounted,
    title: track?.title ?? stemOf(path),
    artist: track?.artist || track?.albumArtist || '',
    album: track?.album ?? '',
    trackNumber: track?.trackNumber ?? 0,
    durationMs,
  };
}

/** Rockbox's plugin copies the time and the whole seconds, so its row gets the same stamp. */
function stampOf(time: number, durationMs: number): string {
  return `${time}:${Math.floor(durationMs / 1000)}`;
}

/** The player's clock shows local time. It is taken to be in this computer's zone on that day. */
function fromWallClock(seconds: number): number {
  const shown = new Date(seconds * 1000);
  const day = [shown.getUTCFullYear(), shown.getUTCMonth(), shown.getUTCDate()] as const;
  return new Date(...day, shown.getUTCHours(), shown.getUTCMinutes(), seconds % 60).getTime();
}

/** A clock that has lost its power starts again in 1970 or 2000. */
const earliestPlay = Date.UTC(2003, 0);
/** A player may be set to a zone ahead of the computer's. */
const maxLeadMs = 24 * 3_600_000;

function plausible(at: number): number | undefined {
  return at >= earliestPlay && at <= Date.now() + maxLeadMs ? at : undefined;
}
