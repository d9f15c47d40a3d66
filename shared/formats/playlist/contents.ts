/** A playlist's mention of one track. */
export interface Entry {
  /** As written. Any one of them will do. None for a track that is only described. */
  locations: string[];
  /** The locations are URIs, in which `%20` is a space. */
  isUri?: boolean;
  /** What to call it when it has no location. */
  title?: string;
  /** A track of an iTunes library that lives in the cloud, or a radio station. It has no file. */
  isOnline?: boolean;
  hint?: PartHint;
}

/** What a playlist says besides the file, and may tell which track of a cue album is meant. */
export interface PartHint {
  title?: string;
  trackNumber?: number;
  startSeconds?: number;
  stopSeconds?: number;
  lengthSeconds?: number;
}

export interface ListedPlaylist {
  /** Only where one file holds several playlists. */
  key?: string;
  name?: string;
  entries: Entry[];
}

/** What a playlist file of any kind holds. */
export interface PlaylistContents {
  playlists: ListedPlaylist[];
  ratings: { entry: Entry; stars: number }[];
}
