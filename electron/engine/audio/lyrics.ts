import { readTags } from '../../../shared/formats/tags/read.ts';
import { slice } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { metadataOf } from './metadata/metadata.ts';
import { sniff } from './sniff.ts';
import { entriesOf } from './tags.ts';

/** The lyrics in a file's tags, with `\n` between lines. Timed ones come as the lines of an LRC file. */
export async function embeddedLyrics(source: ByteSource): Promise<string | undefined> {
  const { container, start } = await sniff(source);
  const body = slice(source, start);
  const metadata =
    (await metadataOf(body, container)) ??
    (await (await import('./metadata/probe.ts')).probe(body, container)).metadata;
  return readTags(entriesOf(metadata)).lyrics?.replace(/\r\n?/g, '\n');
}
