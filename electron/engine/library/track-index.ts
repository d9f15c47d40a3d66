import { groupBy } from '../../../shared/lists.ts';
import { once } from '../../../shared/once.ts';
import type { CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import type { Note, StoredPlaylist, TrackReference } from './stored.ts';

const sampleSize = 32;

function storedPathOf({ location: { path, entry }, part }: CatalogueTrack): string {
  return path + (entry ? `/${entry}` : '') + (part ? `#${part}` : '');
}

export function referenceTo(track: CatalogueTrack): TrackReference {
  const { title, album } = track.fileTags;
  return { identity: track.identity, path: storedPathOf(track), title, album };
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

  constructor(private readonly catalogue: LibraryCatalogue) {
    this.tracks = catalogue.albums.flatMap(({ tracks }) => tracks);
    this.all = this.tracks.concat(catalogue.playlists.flatMap(({ tracks }) => tracks));
  }

  withId(id: string): CatalogueTrack | undefined {
    return this.byId().get(id);
  }

  find(reference: TrackReference): CatalogueTrack | undefined {
    const sameSound = this.byIdentity().get(reference.identity);
    if (sameSound?.length === 1) return sameSound[0];
    const samePlace = this.byPath().get(reference.path);
    if (samePlace?.identity === reference.identity) return samePlace;
    if (sameSound) {
      return sameSound.reduce((a, b) => (likeness(reference, b) > likeness(reference, a) ? b : a));
    }
    // A file that was encoded again, or had its volume changed, has the same place and title.
    return samePlace?.fileTags.title === reference.title ? samePlace : undefined;
  }

  /** Each track's note. Where several lead to one track, it is the one that fits best. */
  notesByTrack(notes: Note[]): Map<CatalogueTrack, Note> {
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

  /** What this library can be known by, should it move. */
  describeLibrary(): StoredPlaylist['library'] {
    const step = Math.ceil(this.tracks.length / sampleSize);
    const sample = this.tracks.filter((_, index) => index % step === 0);
    return { root: this.catalogue.root, sample: sample.map(({ identity }) => identity) };
  }

  /** A playlist belongs to the library at its old place, and to any that holds most of that one. */
  owns({ library: { root, sample } }: StoredPlaylist): boolean {
    if (root === this.catalogue.root) return true;
    return sample.filter((identity) => this.byIdentity().has(identity)).length > sample.length / 2;
  }
}
