import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { id3v2HeaderBytes, id3v2Length } from '../../../../shared/formats/mpeg/id3.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { parse, type Metadata } from './parse.ts';

const cueSheetType = 5;
const isLastBlock = 0x80;
const maxBlocks = 256;

/** music-metadata passes over the CUESHEET block. */
export async function readFlac(source: ByteSource): Promise<Metadata> {
  const metadata = await parse(source, 'flac');
  let at = id3v2Length(await readAt(source, 0, id3v2HeaderBytes)) + 'fLaC'.length;
  for (let blocks = 0; blocks < maxBlocks && at + 4 <= source.size; blocks++) {
    const head = new Reader(await readAt(source, at, 4), 'big');
    const [type, length] = [head.u8(), head.u24()];
    if ((type & ~isLastBlock) === cueSheetType) {
      return { ...metadata, cueBlock: await readAt(source, at + 4, length) };
    }
    if (type & isLastBlock) break;
    at += 4 + length;
  }
  return metadata;
}
