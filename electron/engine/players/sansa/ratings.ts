import { starsPosition } from '../../../../shared/formats/sansa/res-info.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import type { StoredTracks } from '../../storage/stored-tracks.ts';
import type { Volume } from '../../storage/volume.ts';
import { backUpUnchanged } from '../m3u/database.ts';
import { starsSetOnPlayer } from './reconcile.ts';
import { parseState, type ClipState, type RatedSlot } from './state.ts';
import type { Tables } from './tables.ts';

/** Cradle's ratings, merged with the slots of RES_INFO.SYS. */
export class ClipRatings {
  private readonly stars: (number | undefined)[];
  /** Slots that the menus lead to. Only these are ever written. */
  private readonly trusted: Map<string, number>;
  private readonly setOnPlayer: (path: string) => number | undefined;
  private readonly guessed: Map<string, RatedSlot>;
  private readonly last: ClipState;
  private readonly isFirstUse: boolean;
  private backedUp = false;

  constructor(
    private readonly volume: Volume,
    private readonly storedTracks: StoredTracks,
    private readonly tables: Tables,
  ) {
    const stored = parseState(storedTracks.driverState);
    this.isFirstUse = !stored;
    this.last = stored ?? { rated: [], guessed: [] };
    this.stars = [...(tables.resInfo?.stars ?? [])];
    this.trusted = tables.counted ? new Map() : tables.slots;
    this.setOnPlayer = starsSetOnPlayer(this.last.rated, {
      slots: this.trusted,
      stars: this.stars,
      textOf: (path) => this.textOf(path),
    });
    this.guessed = new Map(this.last.guessed.map((guess) => [guess.path, guess]));
  }

  /** `track` with the rating that holds now. */
  applyTo(track: Track): Track {
    const path = fold(track.path);
    const slot = this.tables.slots.get(path);
    const stars = this.stars[slot ?? -1] ?? 0;
    if (this.trusted.has(path)) {
      // Just after a switch of firmware, the stars that the track brings along are the newer ones.
      if (this.isFirstUse && this.storedTracks.lastAt(track.path)?.rating) return track;
      const wasGuess = this.guessed.get(path)?.stars === track.rating;
      this.guessed.delete(path);
      const rating = this.setOnPlayer(path) ?? (wasGuess ? 0 : track.rating);
      return rating === track.rating ? track : { ...track, rating };
    }
    if (slot !== undefined && stars > 0 && !this.storedTracks.lastAt(track.path)) {
      this.guessed.set(path, { path, slot, stars });
      return { ...track, rating: stars };
    }
    const waiting = track.rating > 0 && this.guessed.get(path)?.stars !== track.rating;
    return waiting ? { ...track, ratingPending: true } : track;
  }

  /** Whether a slot is to be written, or the player holds stars that Cradle has not kept yet. */
  unsettled(tracks: Track[]): boolean {
    const isNews = ({ path, rating }: Track): boolean =>
      rating !== (this.storedTracks.lastAt(path)?.rating ?? 0) && this.trusted.has(fold(path));
    return (
      this.due(tracks).size > 0 ||
      tracks.some(isNews) ||
      JSON.stringify(this.state().rated) !== JSON.stringify(this.last.rated)
    );
  }

  /** Writes one byte for each rating that differs from its slot. */
  async write(tracks: Track[]): Promise<void> {
    const due = this.due(tracks);
    const { resInfo } = this.tables;
    if (due.size === 0 || !resInfo) return;
    if (!this.backedUp) {
      await backUpUnchanged(this.volume, resInfo);
      this.backedUp = true;
    }
    for (const [slot, stars] of due) {
      await this.volume.patch(resInfo.path, starsPosition(slot), Uint8Array.of(stars));
    }
    await this.volume.flushFile(resInfo.path);
    for (const [slot, stars] of due) this.stars[slot] = stars;
  }

  state(): ClipState {
    const guessed = [...this.guessed.values()];
    // While the tables say nothing, what they said last is still the best to compare with.
    if (this.trusted.size === 0) return { rated: this.last.rated, guessed };
    const paths = new Map([...this.trusted].map(([path, slot]) => [slot, path]));
    const rated = this.stars.flatMap((stars, slot) => {
      const path = paths.get(slot) ?? '';
      return stars ? [{ path, slot, stars, text: this.textOf(path) }] : [];
    });
    return { rated, guessed };
  }

  private textOf(path: string): string {
    const entry = this.tables.entries.get(path);
    return entry ? [entry.title, entry.artist, entry.album].join('\n') : '';
  }

  private due(tracks: Track[]): Map<number, number> {
    const due = new Map<number, number>();
    for (const { path, rating } of tracks) {
      const slot = this.trusted.get(fold(path));
      if (slot !== undefined && this.stars[slot] !== rating) due.set(slot, rating);
    }
    return due;
  }
}
