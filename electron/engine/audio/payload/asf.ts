import { asfIds } from '../../../../shared/formats/tags/asf-header.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { asf, chunksIn, findChunk, type Chunk } from './chunks.ts';

/** Some taggers leave the end of an older header between the two, so the data is searched for. */
const searchBytes = [16, 1 << 20];

/** The header and data objects of the ASF file that begins at `start`. */
export async function asfParts(
  source: ByteSource,
  start: number,
): Promise<{ header: Chunk; data: Chunk } | undefined> {
  const header = await findChunk(chunksIn(source, asf, start), asfIds.header);
  if (!header) return undefined;
  for (const length of searchBytes) {
    const gap = Buffer.from(await readAt(source, header.end, length)).indexOf(
      asfIds.data,
      0,
      'hex',
    );
    const data =
      gap >= 0 && (await findChunk(chunksIn(source, asf, header.end + gap), asfIds.data));
    if (data) return { header, data };
  }
  return undefined;
}
