import type { Origin, Track } from '../../../shared/model.ts';

/** What Cradle's state on the player says of its files. Paths match in any letter case. */
export interface StoredTracks {
  /** The track as last committed, if the file at `path` still has the size it had then. */
  recall(path: string, bytes: number): Track | undefined;
  /** The track last committed at `path`, whatever has become of the file. */
  lastAt(path: string): Track | undefined;
  /** The tracks as last committed. */
  readonly tracks: readonly Track[];
  /** An interrupted commit brought this file, so the player's index may not know it yet. */
  isAheadOfIndex(path: string): boolean;
  /**
   * Set when `path` is the old place of a track whose move was interrupted: its new path. The old
   * file is no track, and a playlist line that names it means the new one.
   */
  movedTo(path: string): string | undefined;
  /** What `Player.driverState` returned. It comes from the volume, so validate it. */
  readonly driverState: unknown;
}

/** The origin of a track whose file is cut short or gone, so that its source replaces it. */
export function withBrokenCopy(origin?: Origin): Origin | undefined {
  return origin && { ...origin, stamp: '', tagsChecksum: '' };
}

export function hasBrokenCopy({ origin }: Track): boolean {
  return origin?.stamp === '';
}
