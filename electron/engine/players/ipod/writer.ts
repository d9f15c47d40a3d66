// Makes an iPod's database say what a commit wants. Covers go first, since the database names them.

import { isWrittenByCradle } from '../../../../shared/claims.ts';
import type { Database } from '../../../../shared/formats/ipod/database.ts';
import { editLists, editTracks, type WantedList } from '../../../../shared/formats/ipod/edit.ts';
import { toIpodTime, type TrackChanges } from '../../../../shared/formats/ipod/tracks.ts';
import type { PlayerContents, Track, TrackList } from '../../../../shared/model.ts';
import { removeFiles, setAside } from '../../storage/durable.ts';
import type { OpenContext } from '../player.ts';
import { readAudioFields } from './audio.ts';
import { locationOf, shownLists, type KeyedList } from './contents.ts';
import type { Covers } from './covers.ts';
import { digestOf, encodeFile, type DatabaseFile, type FoundDatabase } from './database-file.ts';
import { Files, paths, replaceKeeping, unlessDamaged } from './device.ts';
import { changesFrom, noFeedback, takeFeedback, type Feedback } from './feedback.ts';
import type { IpodModel } from './models.ts';
import { saveOriginal } from './originals.ts';
import { changesFor, differences, listeningOf, soundCheckFor } from './tracks.ts';

/** A database, and how its records stand to Cradle's tracks and lists. */
export interface Listing {
  file: DatabaseFile;
  loss?: FoundDatabase['loss'];
  feedback: Feedback;
  /** The track's id for each record. */
  ids: string[];
  /** As the database and the feedback have them. */
  tracks: Map<string, Track>;
  lists: KeyedList[];
}

interface Options {
  model: IpodModel;
  guid?: string;
  /** The database has to be written even if nothing in it changes. */
  needsSignature?: boolean;
  /** Of the database as Cradle's last commit left it. */
  ownDigest?: string;
}

export class DatabaseWriter {
  /** What `encode` found out about the files that this job wrote, by their paths. */
  readonly written = new Map<string, TrackChanges>();
  /** As last committed. A gain that has gone from one of them takes its Sound Check with it. */
  private committed: Map<string, Track>;
  private hasCommitted = false;

  constructor(
    private readonly context: OpenContext,
    private listing: Listing,
    tracks: Track[],
    private readonly covers: Covers,
    private readonly options: Options,
  ) {
    this.committed = new Map(tracks.map((track) => [track.id, track]));
  }

  get digest(): string {
    return this.listing.file.digest;
  }

  get ownDigest(): string | undefined {
    return this.hasCommitted ? this.digest : this.options.ownDigest;
  }

  async commit({ tracks, playlists }: PlayerContents): Promise<void> {
    const { volume } = this.context;
    const { file, loss, ids, lists } = this.listing;
    const now = toIpodTime(new Date());
    const wanted = new Map(tracks.map((track) => [track.id, track]));
    if (await this.isForeign()) await saveOriginal(volume, file);

    const records = file.database.tracks;
    const owners = (isStaying: boolean): typeof records =>
      records.filter((_, at) => wanted.has(ids[at] ?? '') === isStaying);
    const arriving = tracks.filter(({ id }) => !this.listing.tracks.has(id));
    const covers = await this.covers.commit(
      [...owners(true), ...arriving.map(({ id }) => ({ lastingId: id, coverId: 0 }))],
      owners(false),
    );

    const heard = changesFrom(this.listing.feedback, records);
    const changed = new Map<number, TrackChanges>();
    for (const [at, record] of records.entries()) {
      const track = wanted.get(ids[at] ?? '');
      if (!track) continue;
      const own = await this.changesTo(track, record.soundCheck, now);
      const changes = { ...heard.get(at), ...own, ...covers.get(record.lastingId) };
      if (Object.keys(changes).length > 0) changed.set(record.id, changes);
    }
    const added: TrackChanges[] = [];
    for (const track of arriving) {
      const own = { ...changesFor(track), ...listeningOf(track), ...(await this.fileOf(track)) };
      const soundCheck = soundCheckFor(track);
      added.push({ ...own, lastingId: track.id, soundCheck, ...covers.get(track.id) });
    }
    const removed = new Set(owners(false).map(({ id }) => id));
    const nextIds = [...ids.filter((id) => wanted.has(id)), ...arriving.map(({ id }) => id)];
    const edited = editTracks(file.database, { changed, removed, added }, now);
    const { database, keys } = withLists(edited, nextIds, lists, playlists, now);

    // Signing alone is no reason to write, since it takes away the second signature of iTunes.
    const isEdited = changed.size + removed.size + added.length > 0 || database !== edited;
    const hasOnTheGo = lists.some(({ key }) => key === undefined);
    const writes =
      isEdited || hasOnTheGo || loss || (this.options.needsSignature && !this.hasCommitted);
    const next = writes ? encodeFile(file.path, database, this.options.guid) : file;
    if (writes) {
      this.listing.feedback = await takeFeedback(volume, this.listing.feedback, file.digest);
      if (loss?.bytes) await setAside(volume, file.path, loss.bytes);
      await replaceKeeping(volume, next, { path: paths.previousDatabase, bytes: file.bytes });
    }
    const { feedback } = this.listing;
    const smart = new Set(lists.filter(({ list }) => list.isSmart).map(({ list }) => list.id));
    this.listing = {
      file: next,
      feedback: writes ? noFeedback : { ...feedback, notes: [] },
      ids: nextIds,
      tracks: wanted,
      lists: playlists.map((list, at) => ({
        list: { ...list, isSmart: smart.has(list.id) },
        key: keys[at],
      })),
    };
    this.committed = wanted;
    this.hasCommitted = true;
    for (const track of tracks) if (this.isWritten(track)) this.written.delete(track.path);
    await removeFiles(volume, feedback.notes);
  }

  /** Whether another program wrote the database. */
  private async isForeign(): Promise<boolean> {
    if (this.listing.loss || this.digest === this.ownDigest) return false;
    const files = new Files(this.context.volume);
    const previous = await unlessDamaged(() => files.read(paths.previousDatabase));
    // So it is after a set-up, and after a commit that was interrupted.
    return !previous || ![this.digest, this.ownDigest].includes(digestOf(previous));
  }

  private async changesTo(track: Track, soundCheck: number, now: number): Promise<TrackChanges> {
    const listed = this.listing.tracks.get(track.id) ?? track;
    const changes = changesFor(track, listed === track ? [] : differences(listed, track));
    const before = this.committed.get(track.id) ?? track;
    // Only merging two copies of a track raises its count.
    if ((track.playCount ?? 0) > (before.playCount ?? Infinity)) changes.plays = track.playCount;
    const [was, is] = [soundCheckFor(before), soundCheckFor(track)];
    const isOursToSet = is !== was || (is > 0 && isWrittenByCradle(track));
    if (isOursToSet && is !== soundCheck) changes.soundCheck = is;
    const hasNewFile =
      this.isWritten(track) ||
      track.path !== listed.path ||
      (!this.hasCommitted && this.context.storedTracks.isAheadOfIndex(track.path));
    return hasNewFile ? { ...changes, ...(await this.fileOf(track)), modifiedAt: now } : changes;
  }

  private isWritten({ path, bytes }: Track): boolean {
    return this.written.get(path)?.bytes === bytes;
  }

  private async fileOf(track: Track): Promise<TrackChanges> {
    const { path, bytes, durationMs } = track;
    const facts = this.isWritten(track)
      ? this.written.get(path)
      : await readAudioFields(this.context.volume, path, this.options.model);
    return { durationMs, ...facts, location: locationOf(path), bytes, bytesAgain: bytes };
  }
}

/** `database` itself if its lists are as wanted. `ids` has the track's id for each record. */
function withLists(
  database: Database,
  ids: string[],
  old: KeyedList[],
  lists: TrackList[],
  now: number,
): { database: Database; keys: (string | undefined)[] } {
  const recordIds = new Map(database.tracks.map(({ id }, at) => [ids[at], id] as const).reverse());
  const membersOf = ({ tracks }: TrackList): string =>
    tracks.filter((id) => recordIds.has(id)).join();
  const byId = new Map(old.map((known) => [known.list.id, known]));
  const wantedIds = new Set(lists.map(({ id }) => id));
  // A list's id is its name, so one whose renaming is undone is known only by its tracks.
  const spare = new Map(
    old
      .filter(({ list }) => !wantedIds.has(list.id) && !list.isSmart)
      .map((known) => [membersOf(known.list), known]),
  );
  const wanted = lists.map((list): WantedList => {
    const known = byId.get(list.id) ?? spare.get(membersOf(list));
    if (!byId.has(list.id)) spare.delete(membersOf(list));
    const tracks = list.tracks.flatMap((id) => recordIds.get(id) ?? []);
    if (known?.key === undefined) return { name: list.name, tracks };
    const keepsTracks = known.list.isSmart || membersOf(known.list) === membersOf(list);
    return {
      key: known.key,
      name: known.list.name === list.name ? undefined : list.name,
      tracks: keepsTracks ? undefined : tracks,
    };
  });

  const oldKeys = old.flatMap(({ key }) => key ?? []);
  const isAsItWas = ({ key, name, tracks }: WantedList, at: number): boolean =>
    key === oldKeys[at] && name === undefined && !tracks;
  if (wanted.length === oldKeys.length && wanted.every(isAsItWas))
    return { database, keys: oldKeys };
  const edited = editLists(database, new Set(oldKeys), wanted, now);
  return { database: edited, keys: shownLists(edited).map(({ key }) => key) };
}
