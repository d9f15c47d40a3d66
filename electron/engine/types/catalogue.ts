// What the first stage gives to the others: the music that there is.

import type { AudioFormat } from '../../../shared/audio-format.ts';
import type { Fault } from '../../../shared/errors.ts';
import type { NamedCodePages } from '../../../shared/formats/text/code-page-names.ts';
import type { SmartRules } from '../../../shared/smart-playlist.ts';
import type { Category, Tags } from '../../../shared/tags.ts';
import type { AudioLocation } from '../audio/location.ts';
import type { Plays } from '../library/stored.ts';

export interface CatalogueTrack {
  /** Unique in its catalogue. In a library, its file's path from there with `/`, and `#part`. */
  id: string;
  /** Its `path` is absolute and passes through no link. */
  location: AudioLocation;
  /** Its place, from 1, in a file that holds several tracks. */
  part?: number;
  /** The size and time of the file at `location.path`. */
  stamp: string;
  /** Equal for equal audio, whatever the file's name and tags: see audio/identity.ts. */
  identity: string;
  /** The checksum of all its audio, where that is known without reading it. */
  fingerprint?: string;
  /** What the player is to show: the file's tags, completed by its album and by stored stars. */
  tags: Tags;
  /** What the file itself says. The same object as `tags` where nothing differs. */
  fileTags: Tags;
  /** The title is the file's name. */
  untitled: boolean;
  /** Set if `tags.rating` is stored: when it was given, and the stars of the file or iTunes XML. */
  storedRating?: { at: number; replaces: number };
  /** Its file's rating has no stated scale, and was judged by its neighbours. */
  hasJudgedRating?: boolean;
  /** When it came into the library, in milliseconds since 1970. */
  addedAt?: number;
  /** The plays that players have reported. */
  playCount?: number;
  /** The same, player by player. */
  plays?: Plays[];
  /** When a player last played it, in milliseconds since 1970. */
  lastPlayedAt?: number;
  /** A checksum of its embedded cover, if it has one. */
  picture?: string;
  /** The same of its embedded lyrics. */
  lyrics?: string;
  /** The `.lrc` file beside it. */
  lyricsFile?: { path: string; stamp: string };
  category: Category;
  format: AudioFormat;
  /** A copy would not do, even on a player that knows its format. */
  needsConversion: boolean;
  /** For MPEG audio an estimate, which is not too short. */
  durationMs: number;
  /** Of its audio, without tags and covers. An estimate that is not too small. */
  bytes: number;
}

export interface Album {
  /** Unique in its catalogue, and the same from one reading to the next. */
  id: string;
  name: string;
  artist: string;
  /** When it came into the library, in milliseconds since 1970. */
  addedAt: number;
  /**
   * Its folder on a player whose folders are lists. Albums with one `key` share it. `owner` tells
   * it from another of that name. Absent for tracks that only a playlist brought.
   */
  folder?: { key: string; name: string; owner: string };
  /** A picture in its folder. */
  cover?: string;
  /** The size and time of that picture. */
  coverStamp?: string;
  /** In playing order. Never empty. */
  tracks: CatalogueTrack[];
}

export interface CataloguePlaylist {
  /** Unique in its catalogue. In a library, a playlist file's path from there, with `/`. */
  id: string;
  name: string;
  /** The file that it was read from. Absent for one that Cradle stores. */
  file?: string;
  /** What fills it, if it is a smart playlist. */
  smart?: SmartRules;
  /** In playing order, repeats included. Some may lie outside the library, and in no album. */
  tracks: CatalogueTrack[];
  /** The lines that name no track. */
  skipped: Fault[];
}

/** A symbolic link below a library. Neither path passes through another link. */
export interface Link {
  path: string;
  target: string;
}

export interface Catalogue {
  /** In the natural order of their folders, or for a drop in the order given. */
  albums: Album[];
  playlists: CataloguePlaylist[];
  links: Link[];
  /** Files, folders and playlists that could not be read. Each has its absolute path. */
  skipped: Fault[];
  /** Cue sheets that cut nothing. No failure, but tracks that were cut from a file beside one must stay. */
  doubts?: Fault[];
  /** A few sentences on what may be music and was passed over. No failure. */
  passedOver: string[];
}

export interface LibraryFolder {
  /** Absolute, as the user gave it. */
  path: string;
  /** The same folder, through no link. */
  root: string;
  /** Such as `Books/`: how the ids of its files begin. Empty for a library's only folder. */
  idPrefix: string;
  /** Why it cannot be listed now. This fault is in the catalogue's `skipped` too. */
  away?: Fault;
}

export interface LibraryCatalogue extends Catalogue {
  /** In the order given. At least one is not away. */
  folders: LibraryFolder[];
  /** The ids of the stored playlists that were deleted on this computer. */
  deletedPlaylists: string[];
  /** Those that it was read with. */
  codePages?: NamedCodePages;
}

export interface ReadOptions {
  /** Picks the cue albums and books that are to stay one track. */
  keepWhole?(file: { path: string; stamp: string }): boolean;
  /** The category that the user has given the folder of this file. */
  markedAs?(path: string): Category | undefined;
  /** In which the user has said that old tags are written. */
  codePages?: NamedCodePages;
}
