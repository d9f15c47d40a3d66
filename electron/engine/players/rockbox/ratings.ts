import * as v from 'valibot';
import { describeFault } from '../../../../shared/errors.ts';
import {
  ratingWords,
  starsOf,
  withStars,
  type DatabaseEntry,
} from '../../../../shared/formats/rockbox/database.ts';
import { recordFlags } from '../../../../shared/formats/rockbox/layout.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import { volumeOf } from '../../../../shared/pair.ts';
import { countOf } from '../../../../shared/units.ts';
import { removeFiles } from '../../storage/durable.ts';
import { sameJson } from '../../storage/json-changes.ts';
import { backUpUnchanged, type FirmwareDatabase } from '../m3u/database.ts';
import type { OpenContext } from '../player.ts';
import type { DatabaseFiles } from './read-database.ts';

const stateSchema = v.object({
  /** The records that held stars when Cradle last committed, each with its folded path. */
  ratedRecords: v.array(
    v.object({ path: v.string(), number: v.number(), modified: v.number(), stars: v.number() }),
  ),
  /** They are those of a paired card's database, and not of the memory's. */
  isRatedOnCard: v.optional(v.boolean()),
});
type RatingsState = v.InferOutput<typeof stateSchema>;
type RatedRecord = RatingsState['ratedRecords'][number];

const byPath = (a: RatedRecord, b: RatedRecord): number => (a.path < b.path ? -1 : 1);

const rebuildAdvice = 'Choose Initialize Now under Settings, General Settings, Database.';

/** Cradle's ratings merged with those of Rockbox's database, and its counts of plays. */
export class RockboxRatings implements FirmwareDatabase {
  readonly files: string[];
  readonly findings: Finding[] = [];
  readonly backupBytes: number;
  readonly volumePrefixes: DatabaseFiles['volumePrefixes'];
  /** Undefined when Cradle has not yet committed to this firmware. */
  private readonly before?: Map<string, RatedRecord>;
  private backedUp = false;

  constructor(
    private readonly context: OpenContext,
    private readonly database: DatabaseFiles,
    infoPath?: string,
  ) {
    const stored = context.storedTracks.driverState;
    this.volumePrefixes = database.volumePrefixes;
    if (v.is(stateSchema, stored) && stored.isRatedOnCard === this.isOnCard) {
      this.before = new Map(stored.ratedRecords.map((rated) => [rated.path, rated]));
    }
    this.files = [...(infoPath ? [infoPath] : []), ...database.paths];
    this.backupBytes = database.index?.bytes.length ?? 0;
    if (database.fault && database.fault.code !== 'unsupported') {
      const { path = '', message } = database.fault;
      this.findings.push({ kind: 'damaged-index', path, message: `${message} ${rebuildAdvice}` });
    }
  }

  /** The database changes only when the user asks for it, so its tags may be long out of date. */
  tagsOf(): undefined {
    return undefined;
  }

  applyTo(track: Track): Track {
    const path = fold(track.path);
    const entry = this.database.entries.get(path);
    const remembered = this.context.storedTracks.lastAt(track.path);
    if (track.isAway) return { ...track, playCount: remembered?.playCount };
    if (!entry) {
      const written = (this.database.fault && this.before?.get(path)?.stars) || 0;
      const counted = { ...track, playCount: remembered?.playCount ?? 0 };
      return track.rating === written ? counted : { ...counted, ratingPending: true };
    }
    const stars = starsOf(entry.record);
    // Just after a switch of firmware, the stars that the track brings along are the newer ones.
    const keepsOwn = this.before ? !this.wasSet(path, entry) : track.rating > 0;
    // A track that is new to Cradle has only its file's stars, which yield to any in the database.
    const rating = (remembered ? keepsOwn : stars === 0) ? track.rating : stars;
    return { ...track, rating, playCount: Math.max(0, entry.record.playCount) };
  }

  notices(tracks: Track[]): string[] {
    const { fault } = this.database;
    if (fault) {
      const remedy = 'Cradle goes by the files and leaves the database alone, so new ratings wait.';
      return [describeFault({ ...fault, remedy })];
    }
    const waiting = tracks.filter(({ ratingPending }) => ratingPending).length;
    if (waiting === 0 || this.database.volumeNumber === undefined) return [];
    return [
      `Rockbox’s database does not list ${countOf(waiting, 'rated track')} yet. Choose Update Now ` +
        'under Settings, General Settings, Database, and plug the player in again.',
    ];
  }

  unsettled(tracks: Track[]): boolean {
    const isNews = ({ path, rating, playCount }: Track): boolean => {
      const remembered = this.context.storedTracks.lastAt(path);
      return rating !== (remembered?.rating ?? 0) || playCount !== (remembered?.playCount ?? 0);
    };
    return (
      this.due(tracks).length > 0 ||
      tracks.some((track) => this.database.entries.has(fold(track.path)) && isNews(track)) ||
      !sameJson(this.state().ratedRecords, this.ratedBefore)
    );
  }

  async write(tracks: Track[]): Promise<void> {
    const { volume } = this.context;
    const { index, snapshotPath } = this.database;
    const due = this.due(tracks);
    if (due.length === 0 || !index) return;
    if (!this.backedUp) {
      await backUpUnchanged(volume, index);
      if (snapshotPath) await removeFiles(volume, [snapshotPath]);
      this.backedUp = true;
    }
    for (const [, entry] of due) {
      for (const { position, bytes } of ratingWords(index, entry)) {
        await volume.patch(index.path, position, bytes);
      }
    }
    await volume.flushFile(index.path);
    for (const [path, entry] of due) this.database.entries.set(path, entry);
  }

  state(): RatingsState {
    // While the database cannot be read, what it said last is still the best to compare with.
    const { index, entries } = this.database;
    const isRatedOnCard = this.isOnCard;
    if (!index) return { ratedRecords: this.ratedBefore, isRatedOnCard };
    const rated = [...entries].flatMap(([path, { number, record }]) => {
      const stars = starsOf(record);
      return stars > 0 ? [{ path, number, modified: record.modified, stars }] : [];
    });
    const { parts } = this.context.volume;
    const away = parts && !parts.card ? this.ratedBefore : [];
    const ratedRecords = [...rated, ...away.filter(({ path }) => volumeOf(path) === 'card')];
    return { ratedRecords: ratedRecords.sort(byPath), isRatedOnCard };
  }

  private get isOnCard(): true | undefined {
    return volumeOf(this.database.boot.root) === 'card' || undefined;
  }

  private get ratedBefore(): RatedRecord[] {
    return [...(this.before?.values() ?? [])].sort(byPath);
  }

  /** Whether the user has changed the entry's stars on the player since Cradle last committed. */
  private wasSet(path: string, { number, record }: DatabaseEntry): boolean {
    const [stars, before] = [starsOf(record), this.before?.get(path)];
    if (stars === (before?.stars ?? 0)) return false;
    // A rebuilt database has no stars either, but its records are new or lack this flag.
    const isSameRecord = number === before?.number && record.modified === before.modified;
    return stars > 0 || (isSameRecord && (record.flags & recordFlags.changed) !== 0);
  }

  /** The entries to write, by path. An odd rating stays for as long as its stars are right. */
  private due(tracks: Track[]): [string, DatabaseEntry][] {
    return tracks.flatMap(({ path, rating }): [string, DatabaseEntry][] => {
      const entry = this.database.entries.get(fold(path));
      if (!entry || starsOf(entry.record) === rating) return [];
      return [[fold(path), { ...entry, record: withStars(entry.record, rating) }]];
    });
  }
}
