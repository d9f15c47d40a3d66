import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { detailsOfSound } from './mp4-sound.ts';
import { boxesAt, contentOf, topBox } from './mp4-boxes.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

/** The version and flags in front of a box's content. */
const fullBoxBytes = 4;
const maxPadding = 4096;

export async function readMp4(source: ByteSource, options?: ParseOptions): Promise<Metadata> {
  const moov = await topBox(source, 'moov');
  const parsed = await parse(source, 'mp4', options).catch((error: unknown) => {
    // music-metadata gives up on MP4 that is cut short or has an ID3v1 tag behind it.
    if (!moov) throw error;
    return parse(slice(source, 0, moov.end), 'mp4', options);
  });
  if (!moov) return parsed;
  const [fragments] = await boxesAt(source, moov, 'mvex');
  const details = {
    ...(await detailsOfSound(source, moov)),
    ...recordedSamples(parsed),
    ...(fragments && { fragmented: true }),
  };
  const metadata = { ...parsed, details };
  const [meta] = await boxesAt(source, moov, 'udta', 'meta');
  if (!meta) return metadata;
  const inMeta = { ...meta, body: meta.body + fullBoxBytes };
  const [trkn] = await boxesAt(source, inMeta, 'ilst', 'trkn', 'data');
  const [keys] = await boxesAt(source, inMeta, 'keys');
  const numbered = trkn ? withWholeTrackNumber(metadata, await contentOf(source, trkn)) : metadata;
  return keys ? withKeyedTags(numbered, await contentOf(source, keys)) : numbered;
}

/** iTunSMPB holds a zero, the delay, the padding and the length. A converter may copy a stale one. */
function recordedSamples({ native, format }: Metadata): Pick<AudioFormat, 'samples' | 'gaps'> {
  const text = native.iTunes?.find(({ id }) => id.endsWith(':iTunSMPB'))?.value;
  const fields = String(text).trim().split(/\s+/);
  const [, delay = NaN, padding = NaN, samples = NaN] = fields.map((hex) => parseInt(hex, 16));
  const coded = (format.duration ?? 0) * (format.sampleRate ?? 0);
  const fits = [samples, delay + samples + padding].some((sum) => Math.abs(sum - coded) < 2);
  return fits && samples > 0 && padding < maxPadding ? { samples, gaps: { delay, padding } } : {};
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
  const iTunes = metadata.native.iTunes?.map(({ id, value }) => ({
    id: id.startsWith('\0') ? (names[id.charCodeAt(3) - 1] ?? id) : id,
    value,
  }));
  return iTunes ? { ...metadata, native: { ...metadata.native, iTunes } } : metadata;
}
