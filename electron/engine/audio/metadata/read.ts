import type { Container } from '../../../../shared/audio-format.ts';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { detailsOfProfile, endsInsideAdtsFrame } from '../adts.ts';
import { leadingTagsOf } from '../sniff.ts';
import { overlaid } from '../views.ts';
import { readAiff } from './aiff.ts';
import { readAsf } from './asf.ts';
import { readFlac } from './flac.ts';
import { readMp4 } from './mp4.ts';
import { readOgg } from './ogg.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

type Read = (source: ByteSource, options?: ParseOptions) => Promise<Metadata>;

const readers: Partial<Record<Container, Read>> = {
  aiff: readAiff,
  asf: readAsf,
  flac: readFlac,
  mp4: readMp4,
  ogg: readOgg,
  // Up to its samples, RF64 is WAV under another signature.
  rf64: (source, options) => parse(overlaid(source, 0, Buffer.from('RIFF')), 'rf64', options),
  adts: async (source, options) => {
    const [, , profile = 0] = await readAt(source, (await leadingTagsOf(source)).end, 3);
    return {
      ...(await parse(source, 'adts', options)),
      details: detailsOfProfile((profile >> 6) + 1),
      isCutShort: await endsInsideAdtsFrame(source),
    };
  },
  ape: async (source, options) => ({
    ...(await parse(source, 'ape', options)),
    details: { compressionLevel: await compressionLevelOf(source) },
  }),
  // It is always stereo, and music-metadata gives its bit rate in other units.
  musepack7: async (source, options) => {
    const metadata = await parse(source, 'musepack7', options);
    return { ...metadata, format: { ...metadata.format, numberOfChannels: 2, bitrate: undefined } };
  },
  wavpack: async (source, options) => {
    const metadata = await parse(source, 'wavpack', options);
    return metadata.format.codec === 'DSD' ? { ...metadata, details: { codec: 'dsd' } } : metadata;
  },
};

/** What music-metadata finds, made good where it misreads or refuses an ordinary file. */
export function readMetadata(
  source: ByteSource,
  container: Container,
  options?: ParseOptions,
): Promise<Metadata> {
  return readers[container]?.(source, options) ?? parse(source, container, options);
}

/** Since version 3.98 it opens the header behind the descriptor. Before, it followed the version. */
async function compressionLevelOf(source: ByteSource): Promise<number> {
  const head = new Reader(await readAt(source, 0, 256), 'little').seek(4);
  if (head.u16() < 3980) return head.u16();
  return head.seek(head.seek(8).u32()).u16();
}
