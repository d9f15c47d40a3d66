import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { Writer } from '../../../../shared/formats/binary/writer.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { overlaid } from '../views.ts';
import { parse, type Metadata, type ParseOptions } from './parse.ts';

const countOffset = 24;
const firstObject = 30;
const maxObjects = 256;

/** ffmpeg leaves its chapters out of the count of header objects, which music-metadata refuses. */
export function readAsf(source: ByteSource, options?: ParseOptions): Promise<Metadata> {
  return parse(source, 'asf', options).catch(async () => {
    const count = new Writer('little').u32(await countObjects(source)).finish();
    return parse(overlaid(source, countOffset, count), 'asf', options);
  });
}

async function countObjects(source: ByteSource): Promise<number> {
  const sizeAt = async (start: number): Promise<number> =>
    new Reader(await readAt(source, start + 16, 4), 'little').u32();
  const end = await sizeAt(0);
  let count = 0;
  for (let at = firstObject; at < end && count < maxObjects; count++) at += await sizeAt(at);
  return count;
}
