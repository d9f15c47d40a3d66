import type { Fault } from '../../../shared/errors.ts';
import type { Backup, Finding, Progress } from '../../../shared/jobs.ts';
import type { PlayerContents, Track } from '../../../shared/model.ts';
import type { FolderSettings, Model, ModelId } from '../../../shared/player-models.ts';
import type { AudioFormat } from '../../../shared/audio-format.ts';
import type { VolumeName } from '../../../shared/pair.ts';
import type { Play } from '../../../shared/plays.ts';
import type { Category, Tags } from '../../../shared/tags.ts';
import type { StoredTracks } from '../storage/stored-tracks.ts';
import type { ByteSource, Chunks, Entry, Volume } from '../storage/volume.ts';

/** One family of players. A new one is a folder beside this file and a line in `drivers.ts`. */
export interface Driver {
  readonly models: readonly Model[];
  /**
   * The models that the volume's own files allow, the likeliest first. `root` is its top folder,
   * listed once for all drivers. Throws for a related player that Cradle must not write to.
   */
  recognise(volume: Volume, root: Entry[]): Promise<ModelId[]>;
  /** Its model, where the volume gives that a name, capabilities or settings of its own. */
  describe?(volume: Volume): Promise<Model>;
  /** Makes a volume without an index a player, keeping every file on it. */
  setUp(volume: Volume, model: Model, options: SetUpOptions): Promise<SetUp>;
  /** Only reads. A damaged index gives a player with `damage` or a notice, not an error. */
  open(context: OpenContext): Promise<Player>;
  /** Copies of the player's own index, as other programs left it. Newest first. */
  originals?(volume: Volume): Promise<Backup[]>;
  /** For a demo player: writes the files that the firmware would have after some use. */
  simulateUse?(volume: Volume, tracks: Track[]): Promise<void>;
}

export interface SetUp {
  notices: string[];
  /** Tracks that it had to read anyway, for Cradle's state to remember. */
  tracks?: Track[];
}

export interface Serials {
  /** Given by the user. */
  serial?: number;
  /** The FAT volume's, as the system shows it. */
  volumeSerial?: number;
}

export interface SetUpOptions extends Serials {
  /** Those that the user changes, for a model that has `folderSettings`. */
  folderSettings?: Partial<FolderSettings>;
}

export interface OpenContext {
  volume: Volume;
  model: Model;
  storedTracks: StoredTracks;
  onProgress(progress: Partial<Progress>): void;
}

/** The paths of the files that lie beside a track. */
export interface CompanionFiles {
  cover?: string;
  /** All those in its folder, the cover included. */
  pictures: string[];
  lyrics?: string;
}

/** A player as it stood when opened. It serves one job. */
export interface Player {
  readonly contents: PlayerContents;
  readonly notices: string[];
  /** Set when only `repair` may write to it. */
  readonly damage?: Fault;
  /** Set when Cradle can only read it, and says why. Not even a repair writes to it. */
  readonly readOnly?: Fault;
  /** Committing the library as it is would write something that is waiting. */
  readonly unsettled: boolean;
  /** The indexes and playlists that the library was read from. No audio. */
  readonly indexFiles: string[];
  /** The plays that its logs hold, the oldest first. Absent where it keeps none. */
  readonly history?: Play[];
  /** What the covers and lyrics on it were made from. Absent where it shows neither. */
  readonly extras?: ExtrasHeld;
  /** Set on a paired player whose playlists cannot name tracks of the other volume. */
  readonly keepsListsApart?: boolean;
  /** Audio files on the volume that the player cannot see, to offer for import. */
  strays(): Promise<string[]>;

  plays(format: AudioFormat): boolean;
  /**
   * Returns a function that gives each new track an id and a path that no file, and no earlier
   * call, has. It touches no file, and throws a `limit` error when there is none left.
   * The paths in `leftovers` count as free, because a job deletes those files first.
   */
  placer(leftovers?: string[]): (track: NewTrack) => Placement;
  /** Throws a `limit` error if the player cannot hold `library`. Returns notices near a limit. */
  checkLimits(contents: PlayerContents): string[];
  /**
   * The most room that its indexes, playlists and covers take while a library of this size is
   * committed, with their previous and temporary copies. Cradle's state is not counted.
   */
  reservedBytes(size: ContentsSize, clusterBytes: number): number;

  /** The bytes of `track`'s file on the player. */
  encode(track: Track, audio: Audio): Chunks;
  /**
   * Called for each track that is copied, and when its album's cover has changed, ahead of a
   * commit. A player that wants a cover for the track loads one, and writes it in that commit.
   */
  offerCover(track: Track, load: CoverLoader, madeFrom?: string): Promise<void>;
  /** Likewise for a track's lyrics. No text takes away those that Cradle wrote. */
  offerLyrics?(
    track: Track,
    load: () => Promise<string | undefined>,
    madeFrom: string,
  ): Promise<void>;
  /** The paths of the cover and lyrics files that belong to a track, whoever wrote them. */
  companionsOf?(track: Track): CompanionFiles;
  /** The bytes of a track's file with the tags of `to`, or for its new path. Same audio. */
  rewrite(from: Track, to: Track): Chunks;
  /** The track as an ordinary audio file, for listening. It may lack tags. */
  openAudio(track: Track): Promise<ByteSource>;
  /** Where a track belongs in an export, with `/`, and the bytes of that tagged, ordinary file. */
  exportOf(track: Track): { path: string; chunks: Chunks };
  /** What someone who exports these tracks should know. */
  exportNotices?(tracks: Track[]): string[];

  /**
   * Makes the player's indexes and playlists say `library`, durably, writing only what differs.
   * The files of its tracks are in place; those of removed tracks are deleted afterwards. A long
   * job calls this many times. Where folders are directories, `library.folders` is not read.
   */
  commit(contents: PlayerContents): Promise<void>;
  /** Called once the files at `paths` are deleted. Removes the folders that this left empty. */
  pruneFolders(paths: string[]): Promise<void>;
  /** Plain data that comes back as `memory.driverState`. Asked for before and after a commit. */
  driverState(): unknown;

  /** Only reads. What Cradle's own folder holds is checked by the engine. With the id of one of the driver's `originals`, the repair puts that back. */
  diagnose(original?: string): Promise<Diagnosis>;
}

export interface ContentsSize {
  tracks: number;
  /** Folders on the volume that hold tracks, or albums where files have no folders of their own. */
  folders: number;
  /** The lists that a user can edit. */
  lists: number;
  /** The entries of all those lists together. */
  entries: number;
  /** Of the tags of the tracks that a job adds, where the plan knows it. */
  textBytes?: number;
}

/** Gives the album's cover as a baseline JPEG of at most `pixels` each way, if it has one. */
export type CoverLoader = (pixels: number) => Promise<Uint8Array | undefined>;

/**
 * By track id: the `madeFrom` that was last offered, or empty. A track that is not named takes
 * none, as when its owner has put a cover there.
 */
export interface ExtrasHeld {
  covers: ReadonlyMap<string, string>;
  lyrics: ReadonlyMap<string, string>;
}

export interface Diagnosis {
  findings: Finding[];
  /** Cradle's own copies whose files are mended by writing them again from themselves. */
  rewrites?: Track[];
  /** Mends what it can without deleting audio, and returns the library to commit. */
  repair(): Promise<PlayerContents>;
}

export interface NewTrack extends Tags {
  /** Of the copy on the player. A file that is there already, and only moves, keeps its extension. */
  format: Pick<AudioFormat, 'codec' | 'container'> | { extension: string };
  category: Category;
  /** The folder the user chose: a `Library.folders` id or a new name. Else the tags decide. */
  folder?: string;
  /** On a paired player. Without it, the volume of `folder`, or else the memory. */
  volume?: VolumeName;
  /** The path that it had on the other volume, or before it was removed, and keeps if it can. */
  formerPath?: string;
  /** Its title is only its file's name. */
  untitled?: boolean;
}

export type Placement = Pick<Track, 'id' | 'path'>;

/** Audio in a format the player plays. MPEG comes as bare frames, anything else as its file. */
export interface Audio {
  format: AudioFormat;
  bytes: number;
  durationMs: number;
  /** MPEG only. */
  frames: number;
  /**
   * MPEG only: the Xing or LAME frame that a file should start with, in front of `chunks`. `bytes`
   * and `frames` leave it out.
   */
  infoFrame?: Uint8Array;
  /** Anything but MPEG: the file itself, since its tags may stand anywhere in it. */
  open(): Promise<ByteSource>;
  /** The reader may change each chunk. */
  chunks: AsyncIterable<Uint8Array>;
}
