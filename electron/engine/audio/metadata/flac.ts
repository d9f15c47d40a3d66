import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { chunksIn, flac, listChunks } from '../payload/chunks.ts';
import { leadingTagsOf } from '../sniff.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

const blockTypes = { streamInfo: '0', cueSheet: '5' };

/** music-metadata passes over the block sizes and the CUESHEET block. */
export async function readFlac(source: ByteSource, options?: ParseOptions): Promise<Metadata> {
  const metadata = await parse(source, 'flac', options);
  const start = (await leadingTagsOf(source)).end + 'fLaC'.length;
  const blocks = await listChunks(chunksIn(source, flac, start));
  const contentOf = async (type: string): Promise<Buffer | undefined> => {
    const block = blocks.find(({ id }) => id === type);
    return block && Buffer.from(await readAt(source, block.body, block.end - block.body));
  };
  const maxBlockSize = (await contentOf(blockTypes.streamInfo))?.readUInt16BE(2);
  return { ...metadata, details: { maxBlockSize }, cueBlock: await contentOf(blockTypes.cueSheet) };
}
