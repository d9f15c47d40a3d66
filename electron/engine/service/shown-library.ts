import { packFiles } from '../../../shared/music-library.ts';
import type { LibraryPlaylist, LibraryUpdate, PackedTrack } from '../../../shared/music-library.ts';
import type { Album, CataloguePlaylist } from '../types/catalogue.ts';
import type { CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';

export interface TrackInAlbum {
  track: CatalogueTrack;
  album: Album;
}

// Shared by all libraries, so that sizes worked out for one are never taken for another's.
let lastRevision = 0;

/** Turns each catalogue into an update for the page, and finds the tracks that the page names. */
export class ShownLibrary {
  /** In the page's order. */
  tracks: TrackInAlbum[] = [];
  revision = 0;
  /** With the stored stars and playlists. Absent until some of it has been read. */
  catalogue?: LibraryCatalogue;
  #sentFiles?: string;
  #byId?: Map<string, TrackInAlbum>;
  #byIdentity?: Map<string, TrackInAlbum>;

  updateTo(catalogue: LibraryCatalogue): LibraryUpdate {
    const { root, folders, albums, playlists, skipped, passedOver } = (this.catalogue = catalogue);
    const away = folders.flatMap(({ away }) => away ?? []);
    this.tracks = albums.flatMap((album) => album.tracks.map((track) => ({ track, album })));
    this.#byId = this.#byIdentity = undefined;
    const files = packFiles({
      root,
      folders: folders.map(({ path }) => path),
      away,
      tracks: this.tracks.map(packedTrackOf),
      albums: albums.map(({ id, name, artist }) => ({ id, name, artist })),
      skipped: [
        ...skipped.filter((fault) => !away.includes(fault)),
        ...playlists.flatMap((playlist) => playlist.skipped),
      ],
      passedOver,
    });
    const hasChanged = files !== this.#sentFiles;
    if (hasChanged) this.revision = ++lastRevision;
    this.#sentFiles = files;
    return {
      files: hasChanged ? files : undefined,
      revision: this.revision,
      ratings: this.tracks.map(({ track }) => track.tags.rating).join(''),
      playlists: playlists.map(playlistOf),
    };
  }

  withId(id: string): TrackInAlbum | undefined {
    this.#byId ??= new Map(this.tracks.map((entry) => [entry.track.id, entry]));
    return this.#byId.get(id);
  }

  withIdentity(identity: string): TrackInAlbum | undefined {
    this.#byIdentity ??= new Map(this.tracks.map((entry) => [entry.track.identity, entry]));
    return this.#byIdentity.get(identity);
  }
}

function packedTrackOf({ track, album }: TrackInAlbum): PackedTrack {
  const { id, identity, tags, category, bytes, durationMs } = track;
  return {
    id,
    identity,
    albumId: album.id,
    title: tags.title,
    artist: tags.artist,
    album: tags.album,
    albumArtist: tags.albumArtist,
    genre: tags.genre,
    composer: tags.composer ?? '',
    year: tags.year,
    trackNumber: tags.trackNumber,
    discNumber: tags.discNumber,
    category,
    bytes,
    durationMs,
    addedAt: track.addedAt ?? album.addedAt,
    playCount: track.playCount ?? 0,
    lastPlayedAt: track.lastPlayedAt ?? 0,
  };
}

function playlistOf({ id, name, tracks, file, smart }: CataloguePlaylist): LibraryPlaylist {
  const kind = file ? 'file' : smart ? 'smart' : 'stored';
  return { id, name, kind, smart, tracks: tracks.map((track) => track.id) };
}
