import type { Fault } from '../../../shared/errors.ts';
import { packFiles } from '../../../shared/music-library.ts';
import type { LibraryPlaylist, LibraryUpdate, PackedTrack } from '../../../shared/music-library.ts';
import { isBelow } from '../library/paths.ts';
import { storeFolder } from '../library/stored.ts';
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
    const { folders, albums, playlists, skipped, passedOver } = (this.catalogue = catalogue);
    const warnings = skipped.filter(({ path = '' }) => isBelow(path, storeFolder()));
    const isShownApart = (fault: Fault): boolean =>
      warnings.includes(fault) || folders.some(({ away }) => away === fault);
    this.tracks = albums.flatMap((album) => album.tracks.map((track) => ({ track, album })));
    this.#byId = this.#byIdentity = undefined;
    const files = packFiles({
      folders: folders.map(({ path }) => path),
      away: folders.flatMap(({ path, away }) => (away ? { ...away, path } : [])),
      warnings,
      codePages: catalogue.codePages ?? {},
      tracks: this.tracks.map(packedTrackOf),
      albums: albums.map(({ id, name, artist }) => ({ id, name, artist })),
      skipped: [
        ...skipped.filter((fault) => !isShownApart(fault)),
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
    artists: tags.artists?.join('\0') ?? '',
    genres: tags.genres?.join('\0') ?? '',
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

export function kindOfPlaylist({ file, smart }: CataloguePlaylist): LibraryPlaylist['kind'] {
  return file ? 'file' : smart ? 'smart' : 'stored';
}

function playlistOf(playlist: CataloguePlaylist): LibraryPlaylist {
  const { id, name, tracks, smart } = playlist;
  return {
    id,
    name,
    kind: kindOfPlaylist(playlist),
    smart,
    tracks: tracks.map((track) => track.id),
  };
}
