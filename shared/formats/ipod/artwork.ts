// ArtworkDB, which says where in the `.ithmb` files each track's cover lies, and those pixels.

import { decodeWide, encodeWide } from '../binary/wide-text.ts';
import {
  decodeChunkFile,
  headOf,
  itemsOf,
  join,
  newChunkFile,
  newHead,
  noBytes,
  numberAt,
  readFields,
  split,
  withFields,
  withItems,
  type ChunkFile,
  type SetTags,
} from './chunks.ts';
import { mhodHeadBytes, newMhod, typeOf } from './texts.ts';

const sets = { images: 1, albums: 2, formats: 3 };
const setTags: SetTags = { [sets.images]: ['mhli', 'mhii'], [sets.formats]: ['mhlf', 'mhif'] };

const headerLayout = { version: [16, 4], nextId: [28, 4], two: [48, 4] } as const;
const imageLayout = {
  childCount: [12, 4],
  id: [16, 4],
  lastingTrackId: [20, 8],
  sourceBytes: [48, 4],
} as const;
const thumbnailLayout = {
  childCount: [12, 4],
  format: [16, 4],
  offset: [20, 4],
  bytes: [24, 4],
  height: [32, 2],
  width: [34, 2],
  bytesAgain: [40, 4],
} as const;
const nameLayout = { textBytes: [24, 4], encoding: [28, 4] } as const;
const formatLayout = { id: [16, 4], bytes: [20, 4] } as const;
const types = { thumbnail: 2, fileName: 3 };
const nameStart = 36;
const utf16 = 2;
const firstImageId = 100;

/** One of the sizes in which a model shows covers. */
export interface CoverFormat {
  id: number;
  /** Of the square picture, in pixels. */
  side: number;
  /** Of one picture in the file. */
  bytes: number;
}

/** Where the pixels of one size of a cover lie. */
export interface Thumbnail {
  /** Such as `F1028_1.ithmb`. */
  file: string;
  offset: number;
  bytes: number;
}

/** A track's cover, in all its sizes. */
export interface Image {
  id: number;
  lastingTrackId: string;
  thumbnails: Thumbnail[];
  record: Uint8Array;
}

export function decodeArtwork(bytes: Uint8Array): ChunkFile {
  return decodeChunkFile(bytes, 'mhfd', setTags);
}

export function newArtwork(): ChunkFile {
  const fields = { version: 2, nextId: firstImageId, two: 2 };
  const head = withFields(newHead('mhfd', 132), headerLayout, fields);
  return newChunkFile(head, Object.values(sets), { ...setTags, [sets.albums]: ['mhla', 'mhba'] });
}

/** How many bytes a picture takes, by the id of each format that is in use. */
export function formatSizesIn(artwork: ChunkFile): Map<number, number> {
  const formats = (itemsOf(artwork, sets.formats) ?? []).map((item) =>
    readFields(item, formatLayout),
  );
  return new Map(formats.map(({ id, bytes }) => [id, bytes]));
}

export function imagesIn(artwork: ChunkFile): Image[] {
  return (itemsOf(artwork, sets.images) ?? []).map(decodeImage);
}

function decodeImage(record: Uint8Array): Image {
  const { head, children } = split(record);
  const { id, lastingTrackId } = readFields(head, imageLayout);
  const thumbnails = children
    .filter((child) => typeOf(child) === types.thumbnail)
    .flatMap((child) => split(child).children)
    .map((thumbnail) => {
      const { offset, bytes } = readFields(headOf(thumbnail), thumbnailLayout);
      const [name = noBytes] = split(thumbnail).children;
      const text = name.subarray(nameStart, nameStart + numberAt(name, nameLayout.textBytes[0]));
      return { file: decodeWide(text).replace(/^:/, ''), offset, bytes };
    });
  return { id, lastingTrackId, thumbnails, record };
}

/** The lowest id that a new image may have. */
export function nextImageId(artwork: ChunkFile, images: Image[]): number {
  const { nextId } = readFields(artwork.head, headerLayout);
  return images.reduce((next, { id }) => Math.max(next, id + 1), Math.max(nextId, firstImageId));
}

export function newImage(
  fields: { id: number; lastingTrackId: string; sourceBytes: number },
  thumbnails: (Thumbnail & { format: CoverFormat })[],
): Image {
  const wrap = (head: Uint8Array, child: Uint8Array): Uint8Array =>
    join({ head, children: [child], rest: noBytes });
  const children = thumbnails.map(({ file, offset, bytes, format: { id, side } }) => {
    const text = encodeWide(`:${file}`);
    const blank = newMhod(types.fileName, nameStart + Math.ceil(text.length / 4) * 4);
    const name = withFields(blank, nameLayout, { textBytes: text.length, encoding: utf16 });
    name.set(text, nameStart);
    const place = { format: id, offset, bytes, bytesAgain: bytes, height: side, width: side };
    const head = withFields(newHead('mhni', 76), thumbnailLayout, { childCount: 1, ...place });
    return wrap(newMhod(types.thumbnail, mhodHeadBytes), wrap(head, name));
  });
  const values = { ...fields, childCount: children.length };
  const head = withFields(newHead('mhii', 152), imageLayout, values);
  return decodeImage(join({ head, children, rest: noBytes }));
}

/** The same cover, as that of another track. */
export function givenTo(image: Image, lastingTrackId: string): Image {
  return decodeImage(withFields(image.record, imageLayout, { lastingTrackId }));
}

/** `artwork` with just these images, and with `formats` added to those that it names. */
export function withImages(artwork: ChunkFile, images: Image[], formats: CoverFormat[]): ChunkFile {
  const known = formatSizesIn(artwork);
  const added = formats
    .filter(({ id }) => !known.has(id))
    .map((format) => withFields(newHead('mhif', 124), formatLayout, format));
  const head = withFields(artwork.head, headerLayout, { nextId: nextImageId(artwork, images) });
  const records = images.map(({ record }) => record);
  const edited = withItems({ ...artwork, head }, sets.images, records);
  return withItems(edited, sets.formats, [...(itemsOf(artwork, sets.formats) ?? []), ...added]);
}

/**
 * A square of red, green and blue bytes, as an `.ithmb` file holds it: two bytes a pixel, in rows
 * of an even length. Each pixel is the mean of those of `rgb` that it covers.
 */
export function encodeThumbnail(rgb: Uint8Array, { side, bytes }: CoverFormat): Uint8Array {
  const from = Math.floor(Math.sqrt(rgb.length / 3));
  const rowPixels = side + (side % 2);
  const pixels = new DataView(new ArrayBuffer(bytes));
  const startOf = (at: number): number => Math.floor((at * from) / side);
  const endOf = (at: number): number => Math.max(startOf(at) + 1, startOf(at + 1));
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      let [red, green, blue, count] = [0, 0, 0, 0];
      for (let row = startOf(y); row < endOf(y); row++) {
        for (let column = startOf(x); column < endOf(x); column++, count++) {
          const at = 3 * (row * from + column);
          red += rgb[at] ?? 0;
          green += rgb[at + 1] ?? 0;
          blue += rgb[at + 2] ?? 0;
        }
      }
      const pixel =
        (((red / count) >> 3) << 11) | (((green / count) >> 2) << 5) | ((blue / count) >> 3);
      pixels.setUint16(2 * (y * rowPixels + x), pixel, true);
    }
  }
  return new Uint8Array(pixels.buffer);
}
