import type { FillOrder, SyncChoice } from './choice.ts';
import type { Fault } from './errors.ts';
import type { VolumeName, VolumeView } from './pair.ts';
import type { Model } from './player-models.ts';
import type { Heard } from './plays.ts';
import type { Category, Tags } from './tags.ts';

/** Where a track came from: what lets a second drop or sync of it do nothing. */
export interface Origin {
  /** Where its file was last seen on the computer. */
  source: string;
  /** Its place, from 1, when `source` holds several tracks. */
  part?: number;
  /** The source's size and time when it was last read. */
  stamp: string;
  /** Of the source's audio. Version 1 of the state had none. */
  identity?: string;
  /** Length and checksum of all the source's audio, or empty. */
  audioChecksum: string;
  /** Checksum of the source's own tags. */
  tagsChecksum: string;
  /** The rating that came with the source, whatever Cradle has stored since. */
  rating: number;
  /** The rating that player and library last agreed on, where that is another. */
  agreedRating?: number;
  /** Of the copy on the player, in kbit/s. */
  bitrate: number;
  converted?: boolean;
  /** When this copy was made, and the player began to count its plays. */
  copiedAt?: number;
  /** It came as one track before Cradle split cue albums and books, and stays one. */
  keepWhole?: boolean;
  /** Cradle did not write the file on the player. `source` is a file that it has been matched to. */
  foreign?: boolean;
  /** Set on a levelled copy. `gainDb` is what was done to its audio: 0 where tags do the work. */
  level?: { mode: 'album' | 'track'; gainDb: number; album?: string };
  /** Checksum of the cover inside the source when it was copied, or empty for none. */
  picture?: string;
  /** The other albums on which its library had the same audio. Their files are not its source. */
  otherAlbums?: string[];
  /** The user or another program put it there, so no sync removes it. */
  byHand?: boolean;
  /** The ids of the libraries that claim it, each with a checksum of the tags that it gave. */
  libraries?: Record<string, string>;
}

export interface Track extends Tags {
  id: string;
  /** From the player's root, with `/`. In the computer's library, from its folder. */
  path: string;
  bytes: number;
  /** 0 when neither the player's index nor Cradle's state holds it. */
  durationMs: number;
  category: Category;
  /** When Cradle first saw these stars. If they are not `rating`, the player has changed them. */
  rated?: { stars: number; at: number };
  /** The index lists it, but its file is gone. `bytes` is what the index says. */
  fileMissing?: boolean;
  /** The player has no slot for this rating yet. */
  ratingPending?: boolean;
  /** Only where the player counts plays. */
  playCount?: number;
  /** Only where the player tells, and only once the track has been begun. */
  heard?: Heard;
  /** On a paired player. */
  volume?: VolumeName;
  /** It lies on the card, which is out, so its file can be neither read nor changed. */
  isAway?: boolean;
  /** `durationMs` comes from samples of a file whose header does not tell, and may be a tenth off. */
  isLengthEstimated?: boolean;
  origin?: Origin;
  /** Of the file on the player. It is read only where `origin` does not tell. */
  fileIdentity?: string;
}

/** A folder or a playlist. A track may stand in it more than once. */
export interface TrackList {
  /** The name, made unique where the player holds two lists of one name. */
  id: string;
  name: string;
  tracks: string[];
  /** The player fills it by rules, so it cannot be edited. */
  isSmart?: boolean;
}

export interface PlayerContents {
  tracks: Track[];
  folders: TrackList[];
  playlists: TrackList[];
}

export type { FillOrder, SyncChoice };

export const levelModes = ['album', 'track', 'off'] as const;
export type LevelMode = (typeof levelModes)[number];

export interface PlayerSettings {
  /** Convert to this rate, and shrink what is above it. Absent: never re-encode what plays. */
  bitrate?: number;
  /** Keep cue albums and books whole. */
  noSplit?: boolean;
  /** Makes copies equally loud. Absent: copies stay as they are, levelled or not. */
  level?: LevelMode;
  sync?: SyncChoice;
}

/** An opened player, as the window and `cradle list` see it. */
export interface PlayerView {
  path: string;
  /** Tells players apart across mounts. Absent until Cradle has first written to it. */
  identity?: string;
  model: Model;
  contents: PlayerContents;
  settings: PlayerSettings;
  /** The id by which `Origin.libraries` knows the library of `settings.sync`. */
  syncLibrary?: string;
  /** The identities of the fill's tracks. */
  fill?: string[];
  totalBytes: number;
  freeBytes: number;
  /** Taken by the trash and the indexes that macOS and Windows keep on the volume. */
  hiddenBytes: number;
  /** On a paired player. The sizes above are their sums. */
  volumes?: VolumeView[];
  notices: string[];
  /** Set when the player takes no change but a repair. */
  damage?: Fault;
  /** Set when Cradle can only read it, and says why. */
  readOnly?: Fault;
  /** A `settle` job has work to do: leftovers of an interrupted job, or ratings to write. */
  unsettled: boolean;
}
