import type { ITag } from 'music-metadata';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { readAt, slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

const maxChunks = 64;
const maxTextBytes = 4096;
const textChunks = ['NAME', 'AUTH', 'ANNO'];

/** music-metadata reads the text chunks as 7-bit ASCII, and samples of open length as chunks. */
export async function readAiff(source: ByteSource, options?: ParseOptions): Promise<Metadata> {
  const texts: ITag[] = [];
  let end = source.size;
  for (let at = 12, chunks = 0; at + 8 <= end && chunks < maxChunks; chunks++) {
    const head = new Reader(await readAt(source, at, 8), 'big');
    const [id, size] = [String.fromCharCode(...head.bytes(4)), head.u32()];
    // A program that writes to a pipe cannot come back to fill in the size.
    if (id === 'SSND' && size === 0) end = at;
    if (textChunks.includes(id)) {
      const text = await readAt(source, at + 8, Math.min(size, maxTextBytes));
      texts.push({ id, value: Buffer.from(text).toString('latin1') });
    }
    at += 8 + size + (size % 2);
  }
  const metadata = await parse(slice(source, 0, end), 'aiff', options);
  return { ...metadata, native: { ...metadata.native, AIFF: texts } };
}
