// The music folder on the computer as the window sees it, and how it travels there.

import type { Fault } from './errors.ts';
import type { NamedCodePages } from './formats/text/code-page-names.ts';
import type { Track, TrackList } from './model.ts';
import type { SmartRules } from './smart-playlist.ts';
import { noTags } from './tags.ts';

/** Its `id` and `path` are the same: the catalogue's id, which begins with the file's folder. */
export interface LibraryTrack extends Track {
  /** Its place in `MusicLibrary.tracks`. */
  index: number;
  identity: string;
  albumId: string;
  /** In milliseconds since 1970. */
  addedAt: number;
  /** Likewise, or 0 if no player has reported it. */
  lastPlayedAt?: number;
}

export interface LibraryAlbum {
  id: string;
  name: string;
  artist: string;
}

export interface LibraryPlaylist extends TrackList {
  /** A playlist file is the user's own, so it is only read. Cradle stores the other kinds. */
  kind: 'file' | 'stored' | 'smart';
  smart?: SmartRules;
}

/** What the library's files hold. */
export interface LibraryFiles {
  /** As the user chose them. */
  folders: string[];
  /** Why some of them cannot be read now. Each has its folder's path, as chosen. */
  away: Fault[];
  /** Of the files in which Cradle keeps its stars and playlists. */
  warnings: Fault[];
  codePages: NamedCodePages;
  /** Album by album, each in playing order. */
  tracks: LibraryTrack[];
  albums: LibraryAlbum[];
  skipped: Fault[];
  passedOver: string[];
}

export interface MusicLibrary extends LibraryFiles {
  /** The first of `folders`, which names the library. */
  path: string;
  /** Changes whenever the tracks do, apart from their ratings. */
  revision: number;
  playlists: LibraryPlaylist[];
}

/** Why changes to a folder are noticed only when the window comes to the front. */
export type Unwatched = 'large' | 'network' | 'failed';

export interface UnwatchedFolder {
  path: string;
  reason: Unwatched;
}

/** Ratings and playlists travel apart from the files, so that a new star does not resend those. */
export interface LibraryUpdate {
  /** From `packFiles`. Absent when they are as in the last update. */
  files?: string;
  revision: number;
  /** One digit for each track. */
  ratings: string;
  playlists: LibraryPlaylist[];
}

/** Raised whenever `packFiles` writes something else, because the window keeps its result. */
export const packVersion = 2;

const packedFields = [
  ...(['id', 'identity', 'albumId', 'title', 'artist', 'album', 'albumArtist', 'genre'] as const),
  ...(['artists', 'genres', 'composer', 'year', 'trackNumber', 'discNumber', 'category'] as const),
  ...(['bytes', 'durationMs', 'addedAt', 'playCount', 'lastPlayedAt'] as const),
];

type ListField = 'artists' | 'genres';

/** A list of names is packed as one text, with a NUL between them. */
export type PackedTrack = Required<
  Pick<LibraryTrack, Exclude<(typeof packedFields)[number], ListField>>
> &
  Partial<Record<ListField, string>>;
type Packed<Row> = Omit<LibraryFiles, 'tracks'> & { tracks: Row[] };

/** JSON with a row for each track, in which null repeats the value of the row above. */
export function packFiles(files: Packed<PackedTrack>): string {
  const tracks = files.tracks.map((track, index) => {
    const above = files.tracks[index - 1];
    return packedFields.map((field) => (track[field] === above?.[field] ? null : track[field]));
  });
  return JSON.stringify({ ...files, tracks });
}

export function unpackFiles(json: string, ratings: string): LibraryFiles {
  const files = JSON.parse(json) as Packed<unknown[]>;
  let above: Record<string, unknown> = { ...noTags };
  const tracks = files.tracks.map((row, index) => {
    const track = { ...above };
    packedFields.forEach((field, column) => (track[field] = row[column] ?? above[field]));
    track.artists = namesIn(track.artists);
    track.genres = namesIn(track.genres);
    track.path = track.id;
    track.index = index;
    track.rating = Number(ratings[index]);
    above = track;
    return track as unknown as LibraryTrack;
  });
  return { ...files, tracks };
}

/** A list that is repeated from the row above has been unpacked already. */
function namesIn(packed: unknown): unknown {
  if (typeof packed !== 'string') return packed;
  return packed ? packed.split('\0') : undefined;
}
