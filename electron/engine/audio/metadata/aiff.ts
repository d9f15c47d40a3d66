import type { ITag } from 'music-metadata';
import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { readAt, slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { iffChunksIn } from '../payload/chunks.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

const maxTexts = 64;
const maxTextBytes = 4096;
const textChunks = ['NAME', 'AUTH', 'ANNO'];

/** music-metadata reads the text chunks as 7-bit ASCII, and samples of open length as chunks. */
export async function readAiff(source: ByteSource, options?: ParseOptions): Promise<Metadata> {
  const texts: ITag[] = [];
  let [end, isSwapped] = [source.size, false];
  for await (const { id, start, body, size } of iffChunksIn(source, 'aiff')) {
    // A program that writes to a pipe cannot come back to fill in the size.
    if (id === 'SSND' && size === 0) end = start;
    if (start >= end || texts.length === maxTexts) break;
    if (id === 'COMM')
      isSwapped = size >= 22 && hasAscii(await readAt(source, body, 22), 18, 'sowt');
    if (!textChunks.includes(id)) continue;
    const text = await readAt(source, body, Math.min(size, maxTextBytes));
    texts.push({ id, value: Buffer.from(text).toString('latin1') });
  }
  const metadata = await parse(slice(source, 0, end), 'aiff', options);
  const details = isSwapped ? { littleEndian: true } : undefined;
  return { ...metadata, details, native: { ...metadata.native, AIFF: texts } };
}
