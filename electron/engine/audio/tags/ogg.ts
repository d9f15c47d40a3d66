import { CradleError } from '../../../../shared/errors.ts';
import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import type { TagEdit } from '../../../../shared/formats/tags/edit.ts';
import { editVorbisComment } from '../../../../shared/formats/tags/vorbis-comment.ts';
import { chunkBytes, chunksOf, slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { pagesFrom, type OggPage } from '../payload/ogg.ts';
import { flacBlockHead } from './flac.ts';
import { numberOf, paginate, renumber } from './ogg-pages.ts';
import { checkTagBytes, type Piece } from './pieces.ts';

interface Codec {
  signature: string;
  /** Of the second packet, in front of its comment. */
  leadBytes: number;
}

const flac: Codec = { signature: '\x7fFLAC', leadBytes: 4 };
const codecs: Codec[] = [
  { signature: '\x01vorbis', leadBytes: 7 },
  { signature: 'OpusHead', leadBytes: 8 },
  { signature: 'Speex   ', leadBytes: 0 },
  flac,
];
/** Vorbis needs one byte behind its comment. Beyond that lies padding. */
const keptRestBytes = 1;

export async function editOgg(source: ByteSource, edit: TagEdit): Promise<Piece[]> {
  const [first, ...pages] = await headerPages(source);
  const codec = first && codecs.find(({ signature }) => hasAscii(first.body, 0, signature));
  const [packet, ...others] = packetsOf(pages);
  const last = pages.at(-1);
  if (!first || !codec || !packet || !last || pages.some(({ serial }) => serial !== first.serial)) {
    throw new CradleError(
      'unsupported',
      'It is not a single stream of Vorbis, Opus, Speex or FLAC.',
    );
  }
  const stored = packet.subarray(codec.leadBytes);
  const { comment, rest } = editVorbisComment(stored, edit);
  const isLean = rest.length <= (edit.maxBytes ?? Infinity);
  if (!comment && isLean) return [source];

  const content = Buffer.concat([
    comment ?? stored.subarray(0, stored.length - rest.length),
    isLean ? rest : rest.subarray(0, keptRestBytes),
  ]);
  const lead =
    codec === flac
      ? flacBlockHead(packet[0] ?? 0, content.length)
      : packet.subarray(0, codec.leadBytes);
  const written = paginate(
    [Buffer.concat([lead, content]), ...others],
    first.serial,
    numberOf(first) + 1,
  );
  const sound = slice(source, last.end);
  const shift = written.length - pages.length;
  const stream = shift === 0 ? undefined : () => renumbered(sound, first.serial, shift);
  return [first.bytes, Buffer.concat(written), { ...sound, stream }];
}

/** The pages in front of the sound, as far as their packets are whole. */
async function headerPages(source: ByteSource): Promise<OggPage[]> {
  const pages: OggPage[] = [];
  for await (const page of pagesFrom(source, 0)) {
    if (page.granule > 0) break;
    checkTagBytes(page.end);
    pages.push(page);
  }
  return pages.slice(0, pages.findLastIndex(({ lacing }) => (lacing.at(-1) ?? 255) < 255) + 1);
}

function packetsOf(pages: OggPage[]): Uint8Array[] {
  const bodies = Buffer.concat(pages.map(({ body }) => body));
  const packets: Uint8Array[] = [];
  let [start, end] = [0, 0];
  for (const piece of pages.flatMap(({ lacing }) => [...lacing])) {
    end += piece;
    if (piece === 255) continue;
    packets.push(bodies.subarray(start, end));
    start = end;
  }
  return packets;
}

/** A decoder takes a gap in the pages' numbers for lost sound. */
async function* renumbered(
  sound: ByteSource,
  serial: number,
  shift: number,
): AsyncGenerator<Uint8Array> {
  let batch: Uint8Array[] = [];
  let [written, end] = [0, 0];
  for await (const page of pagesFrom(sound, 0, chunkBytes)) {
    if (page.serial === serial) renumber(page.bytes, numberOf(page) + shift);
    batch.push(page.bytes);
    end = page.end;
    if (end - written < chunkBytes) continue;
    yield Buffer.concat(batch);
    [batch, written] = [[], end];
  }
  if (batch.length > 0) yield Buffer.concat(batch);
  yield* chunksOf(slice(sound, end));
}
