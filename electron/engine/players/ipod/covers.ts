// An iPod shows no cover from a file's tags, only those in its Artwork folder.

import { isWrittenByCradle } from '../../../../shared/claims.ts';
import { toFault } from '../../../../shared/errors.ts';
import {
  decodeArtwork,
  encodeThumbnail,
  formatSizesIn,
  givenTo,
  imagesIn,
  newArtwork,
  newImage,
  nextImageId,
  withImages,
  type CoverFormat,
  type Image,
  type Thumbnail,
} from '../../../../shared/formats/ipod/artwork.ts';
import {
  encodeChunkFile,
  encodesTo,
  type ChunkFile,
} from '../../../../shared/formats/ipod/chunks.ts';
import type { TrackChanges, TrackRecord } from '../../../../shared/formats/ipod/tracks.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold, folderOf } from '../../../../shared/names.ts';
import { pixelsOf } from '../../audio/pictures.ts';
import { flushFiles, makeFolders, removeFiles, replaceFile } from '../../storage/durable.ts';
import type { Volume } from '../../storage/volume.ts';
import type { CoverLoader } from '../player.ts';
import { digestOf } from './database-file.ts';
import { Files, paths, replaceKeeping, unlessDamaged } from './device.ts';
import { coverFormatsOf, type IpodModel } from './models.ts';

interface Cover {
  /** A square of red, green and blue bytes, as large as the model's largest format. */
  rgb: Uint8Array;
  sourceBytes: number;
}

/** The tracks of an album share one `Cover`, and so its pixels on the disk. */
interface Offer {
  cover?: Cover;
  madeFrom: string;
}

interface Artwork {
  path: string;
  /** Absent while the iPod has none. */
  bytes?: Uint8Array;
  file: ChunkFile;
  images: Image[];
}

const noCover: TrackChanges = { coverId: 0, coverCount: 0, coverBytes: 0, coverMark: 2 };
/** iTunes starts another file at about this size. */
const maxPixelFileBytes = 256e6;
/** A record in ArtworkDB, and the part of it for each format. */
const recordBytes = { base: 152, perFormat: 164 };

export class Covers {
  private readonly waiting = new Map<string, Offer>();
  private latest?: { source?: string; digest?: string; cover?: Cover };
  private readonly placed = new WeakMap<Cover, (Thumbnail & { format: CoverFormat })[]>();

  constructor(
    private readonly volume: Volume,
    private readonly model: IpodModel,
    private readonly madeFrom: Map<string, string>,
  ) {}

  /** A track that another program brought keeps the cover that it has. */
  held(tracks: Track[]): Map<string, string> {
    const own = tracks.filter(isWrittenByCradle);
    return new Map(own.map(({ id }) => [id, this.madeFrom.get(id) ?? '']));
  }

  state(): Record<string, string> {
    return Object.fromEntries(this.madeFrom);
  }

  /** ArtworkDB is counted three times: as it is, as it was, and as it is being written. */
  reservedBytes(tracks: number, newAlbums: number, clusterBytes: number): number {
    const formats = coverFormatsOf(this.model);
    if (formats.length === 0) return 0;
    const index =
      clusterBytes + tracks * (recordBytes.base + formats.length * recordBytes.perFormat);
    return formats.reduce((sum, { bytes }) => sum + newAlbums * bytes + clusterBytes, 3 * index);
  }

  /** Where `load` gives nothing, an empty `madeFrom` takes Cradle's cover away, and none leaves it. */
  async offer(track: Track, load: CoverLoader, madeFrom?: string): Promise<void> {
    const side = Math.max(0, ...Object.values(this.model.covers ?? {}));
    if (side === 0) return;
    // The tracks of an album follow each other, and their cover is made once.
    const source = madeFrom ? `${madeFrom} ${track.album}` : undefined;
    if (!source || source !== this.latest?.source) {
      const picture = await load(side);
      const digest = picture && digestOf(picture);
      const isKnown = digest === this.latest?.digest;
      const rgb = picture && !isKnown && (await unlessDamaged(() => pixelsOf(picture, side)));
      const cover = rgb ? { rgb, sourceBytes: picture.length } : undefined;
      this.latest = { source, digest, cover: isKnown ? this.latest?.cover : cover };
    }
    const { cover } = this.latest;
    if (cover || madeFrom !== undefined)
      this.waiting.set(track.id, { cover, madeFrom: madeFrom ?? '' });
  }

  /**
   * Writes the covers that wait for the tracks of `staying`, and drops those of `leaving`. Returns
   * what changes in the tracks' records, by their lasting ids.
   */
  async commit(staying: CoverOwner[], leaving: CoverOwner[]): Promise<Map<string, TrackChanges>> {
    const offers = new Map(
      staying.flatMap((owner) => {
        const offer = this.waiting.get(owner.lastingId);
        return offer ? [[owner, offer]] : [];
      }),
    );
    // A picture that cannot be used leaves the cover that is there, and so does one from iTunes.
    const changing = [...offers].filter(
      ([{ lastingId }, { cover, madeFrom }]) =>
        cover ?? (!madeFrom && this.madeFrom.has(lastingId)),
    );
    const changes = await this.write(new Map(changing), staying, leaving).catch(
      (error: unknown) => {
        // The music matters more than its covers, and a later sync tries again.
        if (toFault(error).code === 'no-space') return undefined;
        throw error;
      },
    );
    for (const { lastingId } of leaving) this.madeFrom.delete(lastingId);
    for (const [{ lastingId }, { madeFrom }] of offers) {
      this.waiting.delete(lastingId);
      if (!changes) continue;
      if (madeFrom) this.madeFrom.set(lastingId, madeFrom);
      else this.madeFrom.delete(lastingId);
    }
    return changes ?? new Map();
  }

  private async write(
    offers: Map<CoverOwner, Offer>,
    staying: CoverOwner[],
    leaving: CoverOwner[],
  ): Promise<Map<string, TrackChanges>> {
    const changes = new Map<string, TrackChanges>();
    if (offers.size + leaving.length === 0) return changes;
    const files = new Files(this.volume);
    const artwork = await readArtwork(files);
    if (!artwork) return changes;
    const old = artwork.images;
    const keepers = staying.filter((owner) => !offers.has(owner));
    const images = withoutImagesOf([...leaving, ...offers.keys()], keepers, old);

    const formats = coverFormatsOf(this.model, formatSizesIn(artwork.file));
    const pixels = new PixelFiles(files, folderOf(artwork.path), old);
    let id = nextImageId(artwork.file, old);
    for (const [{ lastingId }, { cover }] of offers) {
      changes.set(lastingId, noCover);
      if (!cover) continue;
      const thumbnails = this.placed.get(cover)?.filter((one) => pixels.holds(one)) ?? [];
      for (const format of thumbnails.length > 0 ? [] : formats) {
        thumbnails.push({
          ...(await pixels.add(format, encodeThumbnail(cover.rgb, format))),
          format,
        });
      }
      this.placed.set(cover, thumbnails);
      const { sourceBytes } = cover;
      images.push(newImage({ id, lastingTrackId: lastingId, sourceBytes }, thumbnails));
      changes.set(lastingId, {
        coverId: id++,
        coverCount: 1,
        coverBytes: sourceBytes,
        coverMark: 1,
      });
    }
    if (images.length === old.length && images.every((image, at) => image === old[at])) {
      return changes;
    }

    await pixels.flush();
    const isAdding = [...offers.values()].some(({ cover }) => cover);
    const bytes = encodeChunkFile(withImages(artwork.file, images, isAdding ? formats : []));
    const previous = { path: paths.previousArtwork, bytes: artwork.bytes };
    await replaceKeeping(this.volume, { path: artwork.path, bytes }, previous);
    await pixels.removeUnused(images);
    return changes;
  }
}

export type CoverOwner = Pick<TrackRecord, 'lastingId' | 'coverId'>;

/** Undefined if it is damaged or would not survive a rewrite. Then no cover is added or removed. */
export function readArtwork(files: Files): Promise<Artwork | undefined> {
  return unlessDamaged(async () => {
    const path = await files.place(paths.artwork);
    const isEmpty = (await files.volume.sizeOf(path)) === 0;
    const bytes = await files.read(isEmpty ? paths.previousArtwork : path);
    if (!bytes) return { path, file: newArtwork(), images: [] };
    const file = decodeArtwork(bytes);
    return encodesTo(file, bytes) ? { path, bytes, file, images: imagesIn(file) } : undefined;
  });
}

/** Older models find a cover by its track's lasting id, and later ones let tracks share one. */
function withoutImagesOf(owners: CoverOwner[], keepers: CoverOwner[], images: Image[]): Image[] {
  const ownerIds = new Set(owners.map(({ lastingId }) => lastingId));
  const ownedImages = new Set(owners.map(({ coverId }) => coverId));
  const keeperIds = new Set(keepers.map(({ lastingId }) => lastingId));
  const heirs = new Map(keepers.map(({ coverId, lastingId }) => [coverId, lastingId]));
  return images.flatMap((image) => {
    const isOwned = ownerIds.has(image.lastingTrackId) || ownedImages.has(image.id);
    if (!isOwned || keeperIds.has(image.lastingTrackId)) return image;
    const heir = heirs.get(image.id);
    return heir ? givenTo(image, heir) : [];
  });
}

/** The `.ithmb` files. New pixels only go where the ArtworkDB on the disk has no cover. */
class PixelFiles {
  /** For each file's name, in lower case, its pictures. */
  private readonly used: Map<string, Thumbnail[]>;
  private readonly freeSlots = new Map<number, Iterator<Thumbnail, never>>();
  private readonly written = new Set<string>();

  constructor(
    private readonly files: Files,
    private readonly folder: string,
    images: Image[],
  ) {
    const thumbnails = images.flatMap(({ thumbnails }) => thumbnails);
    this.used = groupBy(thumbnails, ({ file }) => fold(file));
  }

  holds({ file, offset }: Thumbnail): boolean {
    return this.used.get(fold(file))?.some((other) => other.offset === offset) ?? false;
  }

  async add(format: CoverFormat, pixels: Uint8Array): Promise<Thumbnail> {
    const { volume } = this.files;
    const slots = this.freeSlots.get(format.id) ?? this.slotsFor(format);
    this.freeSlots.set(format.id, slots);
    const slot = slots.next().value;
    const path = await this.files.place(`${this.folder}/${slot.file}`);
    if ((await volume.sizeOf(path)) === undefined) {
      await makeFolders(volume, this.folder);
      await replaceFile(volume, path, new Uint8Array());
    }
    await volume.patch(path, slot.offset, pixels);
    this.written.add(path);
    const others = this.used.get(fold(slot.file)) ?? [];
    others.push(slot);
    this.used.set(fold(slot.file), others);
    return slot;
  }

  async flush(): Promise<void> {
    await flushFiles(this.files.volume, [...this.written]);
  }

  async removeUnused(images: Image[]): Promise<void> {
    const kept = new Set(
      images.flatMap(({ thumbnails }) => thumbnails.map(({ file }) => fold(file))),
    );
    const unused: string[] = [];
    for (const name of this.used.keys()) {
      if (kept.has(name) || !/^f\d+_\d+\.ithmb$/.test(name)) continue;
      const path = await this.files.find(`${this.folder}/${name}`);
      if (path) unused.push(path);
    }
    await removeFiles(this.files.volume, unused);
  }

  private *slotsFor({ id, bytes }: CoverFormat): Generator<Thumbnail, never> {
    for (let number = 1; ; number++) {
      const file = `F${id}_${number}.ithmb`;
      const taken = (this.used.get(fold(file)) ?? []).toSorted((a, b) => a.offset - b.offset);
      let offset = 0;
      for (const next of [...taken, { offset: maxPixelFileBytes, bytes: 0 }]) {
        const end = Math.min(next.offset, maxPixelFileBytes);
        for (; offset + bytes <= end; offset += bytes) yield { file, offset, bytes };
        offset = Math.max(offset, Math.ceil((next.offset + next.bytes) / bytes) * bytes);
      }
    }
  }
}
