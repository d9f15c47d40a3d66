// How the library's store and a player's choice name a track or an album, so that it is found again
// after a move or a retag. Pure.

import * as v from 'valibot';
import { groupBy } from '../../../shared/lists.ts';
import { once } from '../../../shared/once.ts';
import { spanOf } from '../audio/identity.ts';
import { pathBelow } from '../storage/path-below.ts';
import type { Album, CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import { isSameLibrary } from './libraries.ts';
import { maxOtherAlbums } from './repeats.ts';
import { isSameAlbum } from './rules.ts';

const text = v.string();

/** The identity decides. The rest tells apart files with the same sound. */
export const referenceSchema = v.object({
  identity: text,
  path: text,
  title: text,
  album: text,
  /** The other albums that had the same sound. It has not moved to one of those. */
  otherAlbums: v.optional(v.array(text)),
});
export type TrackReference = v.InferOutput<typeof referenceSchema>;

/** An album is known by some of its tracks. */
export const albumReferenceSchema = v.object({
  name: text,
  artist: text,
  tracks: v.array(referenceSchema),
});
export type AlbumReference = v.InferOutput<typeof albumReferenceSchema>;

/** What a library can be known by, should it move: where it was, and some of its identities. */
export interface LibraryReference {
  root: string;
  sample: string[];
}

const sampleSize = 32;
const albumSampleSize = 5;

function storedPathOf({ location: { path, entry }, part }: CatalogueTrack): string {
  return path + (entry ? `/${entry}` : '') + (part ? `#${part}` : '');
}

export function referenceTo(track: CatalogueTrack): TrackReference {
  const { title, album } = track.fileTags;
  return { identity: track.identity, path: storedPathOf(track), title, album };
}

function spread<Item>(items: Item[], count: number): Item[] {
  const step = Math.ceil(items.length / count);
  return items.filter((_, index) => index % step === 0);
}

/** The file's name and its folder's, which outlast a move of the whole library. */
function endOf(path: string): string {
  return path.split(/[\\/]/).slice(-2).join('/');
}

/** Higher where more of `reference` is true of `track`. */
function likeness(reference: TrackReference, track: CatalogueTrack): number {
  const { identity, path, title, album } = referenceTo(track);
  const agreements = [
    identity === reference.identity,
    path === reference.path,
    album === reference.album,
    title === reference.title,
  ];
  return agreements.reduce((sum, agrees) => sum * 2 + Number(agrees), 0);
}

/** Finds what the store refers to in a catalogue, wherever it has moved and whatever its tags. */
export class TrackIndex {
  /** Those in the library's albums. */
  readonly tracks: CatalogueTrack[];
  private readonly all: CatalogueTrack[];
  private readonly byIdentity = once(() => groupBy(this.all, ({ identity }) => identity));
  private readonly byPath = once(
    () => new Map(this.all.map((track) => [storedPathOf(track), track])),
  );
  private readonly byId = once(() => new Map(this.all.map((track) => [track.id, track])));
  private readonly partsByFile = once(() =>
    groupBy(
      this.tracks.filter(({ part }) => part),
      (track) => storedPathOf({ ...track, part: undefined }),
    ),
  );
  private readonly albumsById = once(
    () =>
      new Map(this.catalogue.albums.flatMap((album) => album.tracks.map(({ id }) => [id, album]))),
  );

  constructor(private readonly catalogue: LibraryCatalogue) {
    this.tracks = catalogue.albums.flatMap(({ tracks }) => tracks);
    this.all = this.tracks.concat(catalogue.playlists.flatMap(({ tracks }) => tracks));
  }

  withId(id: string): CatalogueTrack | undefined {
    return this.byId().get(id);
  }

  withAudio(identity: string): CatalogueTrack | undefined {
    return this.byIdentity().get(identity)?.[0];
  }

  /** A reference that also knows the samplers which the track is not to be taken for. */
  referenceTo(track: CatalogueTrack): TrackReference {
    const reference = referenceTo(track);
    const albums = new Set(
      this.byIdentity()
        .get(track.identity)
        ?.map(({ fileTags }) => fileTags.album),
    );
    albums.delete(reference.album);
    return albums.size > 0
      ? { ...reference, otherAlbums: [...albums].slice(0, maxOtherAlbums) }
      : reference;
  }

  albumReferenceTo({ name, artist, tracks }: Album): AlbumReference {
    return {
      name,
      artist,
      tracks: spread(tracks, albumSampleSize).map((track) => this.referenceTo(track)),
    };
  }

  find(reference: TrackReference): CatalogueTrack | undefined {
    const sameSound = this.byIdentity().get(reference.identity) ?? [];
    const [only] = sameSound;
    if (only && sameSound.length === 1 && this.mayBe(reference, only)) return only;
    const samePlace = this.byPath().get(reference.path);
    if (samePlace?.identity === reference.identity) return samePlace;
    const [first, ...others] = sameSound.filter((track) => this.mayBe(reference, track));
    if (first)
      return others.reduce(
        (a, b) => (likeness(reference, b) > likeness(reference, a) ? b : a),
        first,
      );
    // A file that was encoded again has the same place and title. A cue track's number may change.
    const isPart = spanOf(reference.identity) !== undefined;
    const candidates = isPart
      ? this.partsByFile().get(reference.path.replace(/#\d+$/, ''))
      : samePlace && [samePlace];
    return candidates?.find(({ fileTags }) => fileTags.title === reference.title);
  }

  /** The album that most of those of the reference's tracks which are still there belong to. */
  findAlbum({ tracks }: AlbumReference): Album | undefined {
    const albums = tracks.flatMap(
      (reference) => this.albumsById().get(this.find(reference)?.id ?? '') ?? [],
    );
    const groups = [...groupBy(albums, (album) => album).values()];
    return groups.sort((a, b) => b.length - a.length)[0]?.[0];
  }

  /** The same sound on another album is another track, unless its file has moved inside its library. */
  private mayBe(reference: TrackReference, track: CatalogueTrack): boolean {
    if (isSameAlbum(reference, track) || endOf(reference.path) === endOf(storedPathOf(track)))
      return true;
    const isOurs = this.catalogue.folders.some(
      ({ root, away }) => !away && pathBelow(root, reference.path),
    );
    return isOurs && !reference.otherAlbums?.includes(track.fileTags.album);
  }

  /** Each track's note. Where several lead to one track, it is the one that fits best. */
  notesByTrack<Note extends { track: TrackReference }>(notes: Note[]): Map<CatalogueTrack, Note> {
    const found = new Map<CatalogueTrack, Note>();
    for (const note of notes) {
      const track = this.find(note.track);
      if (!track) continue;
      const rival = found.get(track);
      const isBetter = !rival || likeness(note.track, track) >= likeness(rival.track, track);
      if (isBetter) found.set(track, note);
    }
    return found;
  }

  describeLibrary(): LibraryReference {
    const sample = spread(this.tracks, sampleSize).map(({ identity }) => identity);
    return { root: this.catalogue.folders[0]?.root ?? '', sample };
  }

  /** Whether something that was made for `library`, such as a playlist, belongs to this one. */
  owns({ library: { root, sample } }: { library: LibraryReference }): boolean {
    if (this.catalogue.folders.some((folder) => folder.root === root)) return true;
    const held = sample.filter((identity) => this.byIdentity().has(identity));
    return isSameLibrary({ share: held.length / (sample.length || 1), isSameFolder: false });
  }
}
