import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { chunksIn, flac, flacBlockIds, listChunks } from '../payload/chunks.ts';
import { leadingTagsOf } from '../sniff.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

const pictureSampleBytes = 120;

/** music-metadata passes over the block sizes and the CUESHEET block. */
export async function readFlac(source: ByteSource, options?: ParseOptions): Promise<Metadata> {
  const metadata = await parse(source, 'flac', options);
  const start = (await leadingTagsOf(source)).end + 'fLaC'.length;
  const blocks = await listChunks(chunksIn(source, flac, start));
  const contentOf = async (type: string): Promise<Buffer | undefined> => {
    const block = blocks.find(({ id }) => id === type);
    return block && Buffer.from(await readAt(source, block.body, block.end - block.body));
  };
  const maxBlockSize = (await contentOf(flacBlockIds.streamInfo))?.readUInt16BE(2);
  const cueBlock = await contentOf(flacBlockIds.cueSheet);
  const picture = blocks.find(({ id }) => id === flacBlockIds.picture);
  const pictures = picture && [await readAt(source, picture.start, pictureSampleBytes)];
  return { ...metadata, details: { maxBlockSize }, cueBlock, pictures };
}
