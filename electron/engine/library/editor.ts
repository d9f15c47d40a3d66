import { CradleError } from '../../../shared/errors.ts';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import { isReplaced } from './overlay.ts';
import { counted, type Counter } from './play-counts.ts';
import { timeAfter } from './rating-change.ts';
import type { Note, Stored, StoredPlaylist, TrackReference } from './stored.ts';
import { TrackIndex } from '../match/references.ts';

export interface ReportedTrack extends Counter {
  /** In the catalogue. */
  id: string;
  /** The id of its copy on the player. */
  onPlayer?: string;
  rating?: number;
  /** When Cradle first saw that rating. Absent for now. */
  ratedAt?: number;
}

/** The stars and plays that a player shows for tracks of the library. */
export interface PlayerReport {
  /** The player's identity, or empty while it has none. */
  player: string;
  /** What its plays may have been stored under before. */
  formerly?: string;
  tracks: ReportedTrack[];
}

const rememberedChanges = 200;

/** Stars that take the place of those that `track` has from its file. */
export function ratingOver(track: CatalogueTrack, stars: number, at: number): Note['rating'] {
  const ofFile = track.fileTags.rating;
  const own = track.storedRating?.replaces ?? track.tags.rating;
  return { stars, at, ofFile, ofList: own === ofFile ? undefined : own };
}

/** Changes `playlist` in place. */
export function markChanged(playlist: StoredPlaylist, now: number): StoredPlaylist {
  playlist.earlier = [...new Set([...playlist.earlier, playlist.changedAt])].slice(
    -rememberedChanges,
  );
  playlist.changedAt = timeAfter(now, playlist.changedAt);
  return playlist;
}

/** Changes `stored` in place. */
export class Editor {
  private readonly index: TrackIndex;
  private readonly notes: Map<CatalogueTrack, Note>;

  constructor(
    readonly stored: Stored,
    private readonly catalogue: LibraryCatalogue,
    private readonly now = Date.now(),
  ) {
    this.index = new TrackIndex(catalogue);
    this.notes = this.index.notesByTrack(stored.notes);
  }

  apply(edit: LibraryEdit): void {
    switch (edit.kind) {
      case 'rate':
        for (const id of edit.tracks) this.rate(this.track(id), edit.rating);
        break;
      case 'create-playlist':
        this.create(edit.id, edit.name).tracks = this.references(edit.tracks ?? []);
        break;
      case 'rename-playlist':
        this.playlist(edit.id).name = edit.name;
        break;
      case 'delete-playlist':
        this.stored.playlists.splice(this.stored.playlists.indexOf(this.playlist(edit.id)), 1);
        this.stored.deleted.push(edit.id);
        break;
      case 'add-to-playlist':
        this.refill(edit.id, (tracks) => {
          const at = edit.at ?? tracks.length;
          return [...tracks.slice(0, at), ...this.references(edit.tracks), ...tracks.slice(at)];
        });
        break;
      case 'set-playlist-tracks':
        this.refill(edit.id, () => this.references(edit.tracks));
        break;
      case 'save-smart-playlist': {
        const exists = this.stored.playlists.some(({ id, smart }) => id === edit.id && smart);
        const playlist = exists ? this.playlist(edit.id) : this.create(edit.id, edit.name);
        Object.assign(playlist, { name: edit.name, smart: edit.smart });
      }
    }
  }

  /** Applying the same report twice changes nothing. */
  applyReport(report: PlayerReport): void {
    for (const { id, rating, ratedAt, ...counter } of report.tracks) {
      const track = this.index.withId(id);
      if (!track) continue;
      const known = this.notes.get(track);
      // The library may have been rated again since the report was made.
      const since = known?.rating && !isReplaced(known.rating, track) ? known.rating.at : 0;
      const isOutdated = since > Math.max(ratedAt ?? Infinity, track.storedRating?.at ?? 0);
      if (rating !== undefined && !isOutdated) this.rate(track, rating, ratedAt);
      const plays = counted(known ?? {}, report, counter);
      if (plays !== known?.plays) this.noteOf(track).plays = plays;
      const { lastPlayedAt } = counter;
      if ((lastPlayedAt ?? 0) > (known?.lastPlayedAt ?? 0))
        this.noteOf(track).lastPlayedAt = lastPlayedAt;
    }
  }

  private rate(track: CatalogueTrack, stars: number, at?: number): void {
    const note = this.noteOf(track);
    note.rating = ratingOver(track, stars, at ?? timeAfter(this.now, note.rating?.at));
  }

  private noteOf(track: CatalogueTrack): Note {
    const known = this.notes.get(track);
    if (known) return Object.assign(known, { track: this.index.referenceTo(track) });
    const note = { track: this.index.referenceTo(track) };
    this.stored.notes.push(note);
    this.notes.set(track, note);
    return note;
  }

  private create(id: string, name: string): StoredPlaylist {
    const ofFiles = this.catalogue.playlists.filter(({ file }) => file);
    if ([...this.stored.playlists, ...ofFiles].some((other) => other.id === id)) {
      throw new CradleError('exists', 'That playlist is there already.', { path: name });
    }
    const playlist = {
      id,
      name,
      library: this.index.describeLibrary(),
      tracks: [],
      changedAt: this.now,
      earlier: [],
    };
    this.stored.playlists.push(playlist);
    this.stored.deleted = this.stored.deleted.filter((other) => other !== id);
    return playlist;
  }

  /** Tracks that the library lacks for now are not shown, and wait behind the entry that they followed. */
  private refill(id: string, change: (shown: TrackReference[]) => TrackReference[]): void {
    const playlist = this.playlist(id);
    if (playlist.smart) {
      const message = 'A smart playlist is filled by its rules.';
      throw new CradleError('invalid', message, { path: playlist.name });
    }
    const entries = playlist.tracks.map((old) => ({ old, track: this.index.find(old) }));
    const shown = entries.flatMap(({ track }) => (track ? this.index.referenceTo(track) : []));
    const next = change(shown);
    const placesOf = groupBy([...next.keys()].reverse(), (place) => next[place]?.path);
    const behind = new Map<number, TrackReference[]>();
    let last = -1;
    for (const { old, track } of entries) {
      if (track) last = placesOf.get(this.index.referenceTo(track).path)?.pop() ?? last;
      else if (!behind.get(last)?.push(old)) behind.set(last, [old]);
    }
    const waiting = (place: number): TrackReference[] => behind.get(place) ?? [];
    playlist.tracks = [
      ...waiting(-1),
      ...next.flatMap((entry, place) => [entry, ...waiting(place)]),
    ];
  }

  private playlist(id: string): StoredPlaylist {
    const playlist = this.stored.playlists.find((stored) => stored.id === id);
    if (playlist) {
      playlist.library = this.index.describeLibrary();
      return markChanged(playlist, this.now);
    }
    const file = this.catalogue.playlists.find((other) => other.id === id)?.file;
    if (!file) throw new CradleError('not-found', 'That playlist is no longer in the library.');
    throw new CradleError(
      'invalid',
      'This playlist is one of your files, which Cradle only reads.',
      {
        path: file,
        remedy: 'Copy its tracks into a new playlist.',
      },
    );
  }

  private references(ids: string[]): TrackReference[] {
    return ids.map((id) => this.index.referenceTo(this.track(id)));
  }

  private track(id: string): CatalogueTrack {
    const track = this.index.withId(id);
    if (track) return track;
    throw new CradleError('not-found', 'That track is no longer in the library.', { path: id });
  }
}
