import type { ICommonTagsResult } from 'music-metadata';
import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { readAt, slice, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import {
  boxesIn,
  findBox,
  readerOf,
  wholeFile,
  type Box,
} from '../convert/containers/mp4-boxes.ts';
import { codingOf } from '../convert/containers/mp4.ts';
import { bytesInput } from '../convert/input.ts';
import { parse, type Metadata } from './parse.ts';

const maxBoxes = 64;
const maxTagBytes = 64 << 20;

export async function readMp4(source: ByteSource): Promise<Metadata> {
  const moov = await locate(source, { start: 0, end: source.size }, 'moov');
  const metadata = await parse(source, 'mp4').catch((error: unknown) => {
    // music-metadata gives up on MP4 that is cut short or has an ID3v1 tag behind it.
    if (!moov) throw error;
    return parse(slice(source, 0, moov.end), 'mp4');
  });
  if (!moov) return metadata;
  const meta = findBox(await load(source, moov, 'udta'), 'meta');
  const stsd = await load(source, moov, 'trak', 'mdia', 'minf', 'stbl', 'stsd');
  return withKeyedTags(withWholeTrackNumber(withMpegAudio(metadata, stsd), meta), meta);
}

/** The box at the end of a path of types, in memory. */
async function load(
  source: ByteSource,
  parent: Range,
  ...types: string[]
): Promise<Box | undefined> {
  let range: Range | undefined = parent;
  for (const type of types) range &&= await locate(source, range, type);
  if (!range) return undefined;
  const length = Math.min(range.end - range.start, maxTagBytes);
  return wholeFile(bytesInput(await readAt(source, range.start, length)));
}

/** music-metadata takes every `mp4a` track for AAC. */
function withMpegAudio(metadata: Metadata, stsd?: Box): Metadata {
  try {
    if (!stsd || codingOf(stsd).kind !== 'mpeg') return metadata;
  } catch {
    // The first track is a picture, or of a codec that is named where it is refused.
    return metadata;
  }
  return { ...metadata, format: { ...metadata.format, trackInfo: [{ codecId: '.mp3' }] } };
}

/** The body of a box, found without reading its neighbours: samples and tables are large. */
async function locate(source: ByteSource, parent: Range, type: string): Promise<Range | undefined> {
  for (
    let at = parent.start, boxes = 0;
    at + 16 <= Math.min(parent.end, source.size) && boxes < maxBoxes;
    boxes++
  ) {
    const head = new Reader(await readAt(source, at, 16), 'big');
    const size = head.u32();
    head.skip(4);
    const end = at + (size === 1 ? Math.max(0, Number(head.i64())) : size);
    if (hasAscii(head.data, 4, type)) return { start: at + head.offset, end };
    at = end;
  }
  return undefined;
}

/** music-metadata reads only the low byte. */
function withWholeTrackNumber(metadata: Metadata, meta?: Box): Metadata {
  const data = findBox(findBox(findBox(meta, 'ilst', 4), 'trkn'), 'data');
  if (!data || data.end - data.start < 12) return metadata;
  const trkn = { id: 'trkn', value: readerOf(data).seek(10).u16() };
  const others = metadata.native.iTunes?.filter(({ id }) => id !== trkn.id) ?? [];
  return { ...metadata, native: { ...metadata.native, iTunes: [trkn, ...others] } };
}

/** Tags that are numbers into a list of names, as ffmpeg writes with `use_metadata_tags`. */
function withKeyedTags(metadata: Metadata, meta?: Box): Metadata {
  const keys = findBox(meta, 'keys', 4);
  if (!keys) return metadata;
  const names = Array.from(boxesIn(keys, 8), (key) =>
    Buffer.from(readerOf(key).data).toString().toLowerCase(),
  );
  const text = (name: string): string | undefined => {
    const id = String.fromCharCode(0, 0, 0, names.indexOf(name) + 1);
    const value = metadata.native.iTunes?.find((tag) => tag.id === id)?.value;
    return typeof value === 'string' ? value : undefined;
  };
  const { common } = metadata;
  const keyed: Partial<ICommonTagsResult> = {
    title: common.title ?? text('title'),
    artist: common.artist ?? text('artist'),
    album: common.album ?? text('album'),
    albumartist: common.albumartist ?? text('album_artist'),
    genre: common.genre ?? [text('genre') ?? ''],
    date: common.date ?? text('date'),
    track: { ...common.track, no: common.track.no ?? (parseInt(text('track') ?? '') || null) },
    disk: { ...common.disk, no: common.disk.no ?? (parseInt(text('disc') ?? '') || null) },
  };
  return { ...metadata, common: { ...common, ...keyed } };
}
