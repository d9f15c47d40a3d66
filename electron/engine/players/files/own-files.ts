// Small files that Cradle puts beside tracks. It replaces or deletes one only while the file still
// holds exactly what Cradle wrote.

import { crc32 } from 'node:zlib';
import * as v from 'valibot';
import { toFault } from '../../../../shared/errors.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { volumeOf } from '../../../../shared/pair.ts';
import { removeFiles, replaceFile } from '../../storage/durable.ts';
import { readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';

export const ownFileSchema = v.object({
  path: v.string(),
  /** 0 where the source gave nothing usable, so that there is no file. */
  bytes: v.number(),
  /** Absent, like the rest, for a cover from a Cradle that noted only its size. */
  checksum: v.optional(v.number()),
  /** What it was made from. Absent until the file is known to have been written. */
  madeFrom: v.optional(v.string()),
  /** The id of the track that it came with. Only that track's source may change it. */
  track: v.optional(v.string()),
});
export type OwnFile = v.InferOutput<typeof ownFileSchema>;

export interface FileKind {
  /** Equal for a track and the file that goes with it. */
  placeOf(path: string): string;
  /** Where the file at `path` belongs once its track lies at `trackPath`. */
  movedTo(path: string, trackPath: string): string;
  /** Whether one file would be right for all these tracks of a place. */
  suits(tracks: Track[]): boolean;
}

export interface Content {
  path: string;
  /** Absent if the source gave nothing usable. */
  bytes?: Uint8Array;
}

interface Offer extends Content {
  madeFrom: string;
  track: string;
  /** A copy of a file of the player's owner, which stays theirs. */
  isOwners?: boolean;
}

/** Of a file of the owner's that goes along to the player's other volume. */
const maxCarriedBytes = 4_000_000;

/** The files of one kind on a volume. Maps and sets go by place. */
export class OwnFiles {
  /** More than one only after an interrupted job, when either may be on the volume. */
  private readonly own: Map<string, OwnFile[]>;
  /** The paths of all files of this kind, whoever wrote them. */
  private readonly present: Map<string, string[]>;
  private readonly tracks: () => Map<string, Track[]>;
  private readonly waiting = new Map<string, Offer>();
  private readonly offered = new Set<string>();
  /** On a card that is out. They are only remembered. */
  private readonly away: OwnFile[];

  constructor(
    private readonly volume: Volume,
    private readonly kind: FileKind,
    found: { files: string[]; tracks: Track[]; own: OwnFile[] },
  ) {
    const files = new Set(found.files.map(fold));
    const isAway = ({ path }: { path: string }): boolean =>
      volumeOf(path) === 'card' && !volume.parts?.card;
    const own = found.own.filter(
      (file) => !isAway(file) && (file.bytes === 0 || files.has(fold(file.path))),
    );
    this.away = found.own.filter(isAway);
    this.own = groupBy(own, ({ path }) => kind.placeOf(path));
    this.present = groupBy(found.files, kind.placeOf);
    this.tracks = once(() =>
      groupBy(
        found.tracks.filter((track) => !isAway(track)),
        ({ path }) => kind.placeOf(path),
      ),
    );
  }

  /** The files that Cradle wrote, as far as it knows without reading them. */
  get written(): OwnFile[] {
    return [...this.own.values()].flat().filter(({ bytes }) => bytes > 0);
  }

  pathsFor(track: Track): string[] {
    return this.present.get(this.kind.placeOf(track.path)) ?? [];
  }

  /** See `ExtrasHeld`. A file for which `isUsable` is false counts as still to be made. */
  held(isUsable: (path: string) => boolean): Map<string, string> {
    const held = new Map<string, string>();
    for (const [place, tracks] of this.tracks()) {
      if (this.isTaken(place) || !this.kind.suits(tracks)) continue;
      const [file, other] = this.own.get(place) ?? [];
      const madeFrom = (file && !other && isUsable(file.path) && file.madeFrom) || '';
      const owner = this.ownerOf(place);
      for (const { id } of owner ? [owner] : tracks) held.set(id, madeFrom);
    }
    return held;
  }

  /** Where `make` gives no bytes, an empty `madeFrom` takes the file away, and none leaves it. */
  async offer(
    track: Track,
    madeFrom: string | undefined,
    make: () => Promise<Content>,
  ): Promise<void> {
    const place = this.kind.placeOf(track.path);
    const isOthers = (this.ownerOf(place) ?? track).id !== track.id;
    if (isOthers || this.offered.has(place) || this.isTaken(place)) return;
    const content = await make();
    const takesAway = madeFrom === '' && this.own.has(place);
    if (!content.bytes && !madeFrom && !takesAway) return;
    this.offered.add(place);
    this.waiting.set(place, { ...content, madeFrom: madeFrom ?? '', track: track.id });
  }

  /** Writes the files whose tracks have landed. Returns the paths of those that it deleted. */
  async commit(tracks: Track[]): Promise<string[]> {
    const isPaired = this.volume.parts?.card !== undefined;
    if (this.own.size + this.waiting.size === 0 && !isPaired) return [];
    await this.followMoves(tracks);
    const places = groupBy(tracks, ({ path }) => this.kind.placeOf(path));
    const unused: string[] = [];
    for (const [place, offer] of this.waiting) {
      const members = places.get(place);
      if (!members) continue;
      if (this.kind.suits(members)) unused.push(...(await this.write(place, offer)));
      this.waiting.delete(place);
    }
    const left = [...this.own.keys()].filter((place) => !places.has(place));
    for (const place of left) unused.push(...(await this.stillOwn(place)).keys());
    await removeFiles(this.volume, unused);
    for (const place of left) this.own.delete(place);
    return unused;
  }

  /** Names the waiting files too, since it is stored before they are written. */
  state(): OwnFile[] | undefined {
    const waiting = [...this.waiting.values()].flatMap((offer) =>
      offer.bytes && !offer.isOwners ? { ...recordOf(offer), madeFrom: undefined } : [],
    );
    const files = [...this.away, ...[...this.own.values()].flat(), ...waiting];
    return files.length > 0 ? files : undefined;
  }

  /** The files at a place that are still as Cradle wrote them, with their bytes. */
  async stillOwn(place: string): Promise<Map<string, Uint8Array>> {
    const found = new Map<string, Uint8Array>();
    for (const { path, bytes, checksum } of this.own.get(place) ?? []) {
      const size = await this.volume.sizeOf(path);
      // A cable that is pulled while a file is renamed can leave it empty.
      if (bytes === 0 || (size !== bytes && size !== 0)) continue;
      const content = await readWhole(this.volume, path, bytes);
      if (size === 0 || (checksum ?? crc32(content)) === crc32(content)) found.set(path, content);
    }
    return found;
  }

  /** Puts other bytes into a file that `stillOwn` has named. The next sync makes it afresh. */
  async mend(path: string, bytes: Uint8Array): Promise<void> {
    await replaceFile(this.volume, path, bytes);
    this.own.set(this.kind.placeOf(path), [{ path, bytes: bytes.length, checksum: crc32(bytes) }]);
  }

  /** Someone else's file is there, and none of Cradle's. */
  private isTaken(place: string): boolean {
    return this.present.has(place) && !this.own.get(place)?.some(({ bytes }) => bytes > 0);
  }

  private ownerOf(place: string): Track | undefined {
    const owner = this.own.get(place)?.at(-1)?.track;
    return this.tracks()
      .get(place)
      ?.find(({ id }) => id === owner);
  }

  /** Returns the paths of the files that this one takes the place of. */
  private async write(place: string, offer: Offer): Promise<string[]> {
    const { path, bytes, madeFrom, track } = offer;
    const old = await this.stillOwn(place);
    const [oldPath, oldBytes] = [...old].find(([own]) => fold(own) === fold(path)) ?? [];
    if (!bytes || (!oldPath && (await this.exists(place, path)))) {
      // A source that cannot be used is no reason to lose what is there.
      const [kept] = old;
      const file = kept ? { path: kept[0], bytes: kept[1] } : { path };
      if (madeFrom) this.own.set(place, [recordOf({ ...file, madeFrom, track })]);
      else this.own.delete(place);
      return madeFrom ? [] : [...old.keys()];
    }
    try {
      if (!oldBytes || Buffer.compare(oldBytes, bytes) !== 0) {
        await replaceFile(this.volume, oldPath ?? path, bytes);
      }
    } catch (error) {
      // The music matters more. A later sync tries again.
      if (toFault(error).code === 'no-space') return [];
      throw error;
    }
    if (!offer.isOwners) this.own.set(place, [recordOf({ ...offer, path: oldPath ?? path })]);
    return [...old.keys()].filter((own) => own !== oldPath);
  }

  private async exists(place: string, path: string): Promise<boolean> {
    const isListed = this.present.get(place)?.some((file) => fold(file) === fold(path));
    return isListed === true || (await this.volume.sizeOf(path)) !== undefined;
  }

  /** Cradle's own files follow their tracks anywhere, and the owner's to the other volume. */
  private async followMoves(tracks: Track[]): Promise<void> {
    const places = new Map<string, string>();
    for (const place of [...this.own.keys(), ...this.present.keys()]) {
      for (const { id } of this.tracks().get(place) ?? []) places.set(id, place);
    }
    for (const { id, path: trackPath } of tracks) {
      const [from, to] = [places.get(id), this.kind.placeOf(trackPath)];
      if (from === undefined || from === to || this.offered.has(to)) continue;
      if (this.own.has(to) || this.isTaken(to)) continue;
      const [own] = await this.stillOwn(from);
      const [path, bytes] = own ?? (await this.toCarry(from, trackPath)) ?? [];
      if (!path || !bytes?.length) continue;
      this.offered.add(to);
      const madeFrom = this.own.get(from)?.[0]?.madeFrom ?? '';
      const moved = this.kind.movedTo(path, trackPath);
      this.waiting.set(to, { path: moved, bytes, madeFrom, track: id, isOwners: !own });
    }
  }

  private async toCarry(from: string, to: string): Promise<[string, Uint8Array] | undefined> {
    const [path] = this.present.get(from) ?? [];
    if (!path || volumeOf(path) === volumeOf(to)) return undefined;
    if (((await this.volume.sizeOf(path)) ?? Infinity) > maxCarriedBytes) return undefined;
    return [path, await readWhole(this.volume, path, maxCarriedBytes)];
  }
}

function recordOf({ path, bytes = new Uint8Array(), madeFrom, track }: Offer): OwnFile {
  return { path, bytes: bytes.length, checksum: crc32(bytes), madeFrom, track };
}
