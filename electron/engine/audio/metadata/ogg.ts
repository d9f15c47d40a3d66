import { bytesSource } from '../../storage/in-memory.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { pageHeadBytes } from '../payload/ogg.ts';
import { linksOf } from './ogg-links.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

const maxHeaderPages = 256;
/** In front of the `fLaC` signature, in the first packet. */
const flacMappingBytes = 9;
const isLastBlock = 0x80;

/** music-metadata sees only a chain's first link, and reads no tags of FLAC in Ogg. */
export async function readOgg(source: ByteSource, options?: ParseOptions): Promise<Metadata> {
  let metadata = await parse(source, 'ogg', options);
  if (metadata.format.codec === 'FLAC') {
    const tagged = await flacHeader(source).then(
      (header) => header && parse(header, 'flac').catch(() => undefined),
    );
    if (tagged) metadata = { ...metadata, common: tagged.common, native: tagged.native };
  }
  const links = await linksOf(source);
  const duration = links.reduce((sum, { seconds }) => sum + seconds, 0);
  const isChained = links.length > 1;
  const { codec, bitrate, sampleRate } = metadata.format;
  const format = {
    ...metadata.format,
    duration,
    bitrate: isChained ? undefined : bitrate,
    // Opus names the rate that it was made from, but always decodes to this one.
    sampleRate: codec === 'Opus' ? 48_000 : sampleRate,
  };
  return { ...metadata, format, isChained, isCutShort: links.at(-1)?.isClosed === false };
}

/** The first two packets, which hold the stream's facts and its tags, as a FLAC file. */
async function flacHeader(source: ByteSource): Promise<ByteSource | undefined> {
  const bodies: Uint8Array[] = [];
  for (let at = 0; at < source.size && bodies.length < maxHeaderPages;) {
    const head = await readAt(source, at, pageHeadBytes + 255);
    const lacing = head.subarray(pageHeadBytes, pageHeadBytes + (head[pageHeadBytes - 1] ?? 0));
    const length = lacing.reduce((sum, piece) => sum + piece, 0);
    at += pageHeadBytes + lacing.length;
    const body = await readAt(source, at, length);
    at += length;
    // The first packet has a page to itself, and a piece below 255 ends the second.
    if (bodies.length === 1) body.fill((body[0] ?? 0) | isLastBlock, 0, 1);
    bodies.push(body);
    if (bodies.length > 1 && lacing.some((piece) => piece < 255)) {
      return bytesSource(Buffer.concat(bodies).subarray(flacMappingBytes));
    }
  }
  return undefined;
}
