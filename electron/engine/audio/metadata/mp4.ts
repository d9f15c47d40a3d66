import type { ICommonTagsResult } from 'music-metadata';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { detailsOfSound } from './mp4-sound.ts';
import { boxesAt, contentOf, topBox } from './mp4-boxes.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

/** The version and flags in front of a box's content. */
const fullBoxBytes = 4;

export async function readMp4(source: ByteSource, options?: ParseOptions): Promise<Metadata> {
  const moov = await topBox(source, 'moov');
  const parsed = await parse(source, 'mp4', options).catch((error: unknown) => {
    // music-metadata gives up on MP4 that is cut short or has an ID3v1 tag behind it.
    if (!moov) throw error;
    return parse(slice(source, 0, moov.end), 'mp4', options);
  });
  if (!moov) return parsed;
  const metadata = { ...parsed, details: await detailsOfSound(source, moov) };
  const [meta] = await boxesAt(source, moov, 'udta', 'meta');
  if (!meta) return metadata;
  const inMeta = { ...meta, body: meta.body + fullBoxBytes };
  const [trkn] = await boxesAt(source, inMeta, 'ilst', 'trkn', 'data');
  const [keys] = await boxesAt(source, inMeta, 'keys');
  const numbered = trkn ? withWholeTrackNumber(metadata, await contentOf(source, trkn)) : metadata;
  return keys ? withKeyedTags(numbered, await contentOf(source, keys)) : numbered;
}

/** music-metadata reads only the low byte. */
function withWholeTrackNumber(metadata: Metadata, data: Buffer): Metadata {
  if (data.length < 12) return metadata;
  const trkn = { id: 'trkn', value: data.readUInt16BE(10) };
  const others = metadata.native.iTunes?.filter(({ id }) => id !== trkn.id) ?? [];
  return { ...metadata, native: { ...metadata.native, iTunes: [trkn, ...others] } };
}

/** Tags that are numbers into a list of names, as ffmpeg writes with `use_metadata_tags`. */
function withKeyedTags(metadata: Metadata, keys: Buffer): Metadata {
  const names: string[] = [];
  for (const list = new Reader(keys.subarray(8), 'big'); list.remaining >= 8;) {
    const length = Math.min(Math.max(0, list.u32() - 8), list.skip(4).remaining);
    names.push(Buffer.from(list.bytes(length)).toString().toLowerCase());
  }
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
