// What has been listened to: as a player reports it, and as Cradle's history keeps it.

import * as v from 'valibot';
import { fold } from './names.ts';

/** How far a track on a player has been heard. A track that was never begun has none. */
export const heardSchema = v.object({
  /** It has been played to its end at least once. */
  finished: v.boolean(),
  /** Where it was last left, or 0 if that was its end. */
  positionMs: v.number(),
  /** When it was last listened to, in milliseconds since 1970. A skip does not count. */
  lastPlayedAt: v.optional(v.number()),
});
export type Heard = v.InferOutput<typeof heardSchema>;

/** One time that a track was played. */
export const playSchema = v.object({
  /**
   * The time and length as the player wrote them down. It is the same at every reading and in
   * every time zone, so it tells a play that Cradle has already from a new one.
   */
  stamp: v.string(),
  /** Of the track's file on the player. Absent where the log names only its tags. */
  path: v.optional(v.string()),
  /** In milliseconds since 1970. Absent if the player has no clock, or it was plainly wrong. */
  startedAt: v.optional(v.number()),
  /** Enough of it was heard to count: see `isListen`. Otherwise it was skipped. */
  listened: v.boolean(),
  /** Of a track that was gone before Cradle saw it, the file's name. The other tags are empty. */
  title: v.string(),
  artist: v.string(),
  album: v.string(),
  trackNumber: v.number(),
  durationMs: v.number(),
});
export type Play = v.InferOutput<typeof playSchema>;

/** Last.fm and ListenBrainz count a play after half of the track, or four minutes. */
export function isListen(positionMs: number, durationMs: number): boolean {
  return positionMs >= Math.min(durationMs / 2, 240_000);
}

/**
 * People stop at the closing music, so the last 30 seconds or 3% are as good as the end. Of a
 * short track, at least half has to be heard.
 */
export function isFinished(positionMs: number, durationMs: number): boolean {
  const restMs = Math.min(durationMs / 2, Math.max(30_000, durationMs * 0.03));
  return durationMs > 0 && positionMs >= durationMs - restMs;
}

/** A play in the history on the computer. */
export const keptPlaySchema = v.object({
  ...playSchema.entries,
  /** The player's identity. Absent if Cradle had never written to it. */
  player: v.optional(v.string()),
  playerName: v.string(),
});
export type KeptPlay = v.InferOutput<typeof keptPlaySchema>;

/** `plays` with only the first report of each, also where two kinds of log both have it. */
export function withoutRepeats<Item extends Play>(plays: Item[]): Item[] {
  const seen = new Set<string>();
  return plays.filter(({ stamp, path, title }) => {
    const [kind, otherKind] = path === undefined ? ['tags', 'file'] : ['file', 'tags'];
    const key = `${stamp} ${kind} ${fold(path ?? title)}`;
    if (seen.has(key) || seen.has(`${stamp} ${otherKind}`)) return false;
    seen.add(key).add(`${stamp} ${kind}`);
    return true;
  });
}

/** What went into a `.scrobbler.log`. */
export interface SavedPlays {
  path: string;
  listens: number;
  /** Tracks that were left early. Importers pass over them. */
  skips: number;
  notices: string[];
}
