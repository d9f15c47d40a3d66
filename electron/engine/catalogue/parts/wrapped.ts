import { checkWrap, readWrapIndex } from '../../audio/wrap/index.ts';
import type { Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';

interface WrappedFile {
  /** As it was given to mp3wrap, with `/` between any folders. */
  name: string;
  range: Range;
}

/** The files inside an Mp3Wrap file, once its checksum holds. Undefined for any other file. */
export async function wrappedFiles(
  source: ByteSource,
  signal?: AbortSignal,
): Promise<WrappedFile[] | undefined> {
  const index = await readWrapIndex(source);
  if (!index) return undefined;
  await checkWrap(source, index, { signal });
  return index.parts.map(({ name, start, end }) => ({
    name: name.replaceAll('\\', '/'),
    range: { start, end },
  }));
}
