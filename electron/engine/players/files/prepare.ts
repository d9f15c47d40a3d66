import { CradleError } from '../../../../shared/errors.ts';
import { encodeId3v2, id3v2HeaderBytes, id3v2Length } from '../../../../shared/formats/mpeg/id3.ts';
import type { Examined } from '../../audio/examine.ts';
import { chunksOf, readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';

const paddingGuid = Buffer.from('74d40618dfca0945a4ba9aabcb96aae8', 'hex');
const filePropertiesGuid = Buffer.from('a1dcab8c47a9cf118ee400c00c205365', 'hex');
const maxAsfHeaderBytes = 64_000_000;

/** The file in a form that TagLib edits well, with room for `textLength` more characters. */
export async function* preparedForTagLib(
  source: ByteSource,
  file: Examined,
  textLength: number,
): AsyncGenerator<Uint8Array> {
  const { container } = file.format;
  const start = container === 'asf' ? Buffer.from(await readAt(source, 16, 4)).readUInt32LE() : 0;
  if (container === 'asf') yield await paddedAsfHeader(source, start, 256 + 2 * textLength);
  // Players read the tag in front of an MP3, and only that one holds every script.
  if (container === 'mpeg' && !id3v2Length(await readAt(source, 0, id3v2HeaderBytes))) {
    yield encodeId3v2({ ...file.tags, ...(file.untitled && { title: '' }) }, { padding: 1 });
  }
  yield* chunksOf(source, [{ start, end: source.size }]);
}

/** node-taglib-sharp 6.0 writes a WMA header that has to grow over the start of the audio. */
async function paddedAsfHeader(source: ByteSource, length: number, room: number): Promise<Buffer> {
  const padding = Buffer.alloc(room);
  padding.set(paddingGuid);
  padding.writeUInt32LE(room, 16);
  const header = Buffer.concat([
    await readAt(source, 0, Math.min(length, maxAsfHeaderBytes)),
    padding,
  ]);
  const properties = header.indexOf(filePropertiesGuid);
  if (header.length !== length + room || properties < 0) {
    throw new CradleError('damaged', 'Its header is damaged.');
  }
  // The header's size, its number of objects, and the size of the whole file.
  header.writeUInt32LE(header.length, 16);
  header.writeUInt32LE((header.readUInt32LE(24) + 1) >>> 0, 24);
  header.writeBigUInt64LE(BigInt(source.size + room), properties + 40);
  return header;
}
