/** How long the bin keeps a track. */
export const binDays = 90;

/** A last copy that a job took off a player. */
export interface BinTrack {
  id: string;
  title: string;
  artist: string;
  album: string;
  /** An ordinary tagged file on this computer. */
  file: string;
  bytes: number;
  /** Why it was taken off, as a sentence. */
  reason: string;
  /** ISO 8601. */
  removedAt: string;
  /** The player that it came from. `identity` is that of `PlayerView`. */
  player: { identity: string; name: string };
}

export interface BinContents {
  /** The latest first. */
  tracks: BinTrack[];
  notices: string[];
}
