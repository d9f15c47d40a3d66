import type { Container } from '../../../../shared/audio-format.ts';
import { CradleError } from '../../../../shared/errors.ts';
import { once } from '../../../../shared/once.ts';
import { slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { containers } from '../containers.ts';
import { withoutTrailingTags } from '../payload/mpeg.ts';
import { id3Of } from './id3-tags.ts';
import type { Metadata, ParseOptions } from './parse.ts';

const id3v1Bytes = 128;

const loadReader = once(() => import('./read.ts'));

/** A file's tags, and but for MPEG audio its format. Undefined where they make no sense. */
export async function metadataOf(
  source: ByteSource,
  container: Container,
): Promise<Metadata | undefined> {
  const found = container === 'mpeg' ? await apeTagOf(source) : await tryParsing(source, container);
  const id3 = found && (await id3Of(source, container).catch(unlessOfReading));
  if (!id3) return found;
  const others = Object.entries(found.native).filter(([type]) => !type.startsWith('ID3'));
  const native = { ...Object.fromEntries(others), ...id3.native };
  return { ...found, native, ...(id3.chapters.length > 0 && { chapters: id3.chapters }) };
}

/** Undefined where music-metadata cannot make sense of the file. */
export async function tryParsing(
  source: ByteSource,
  container: Container,
  options?: ParseOptions,
): Promise<Metadata | undefined> {
  if (!containers[container].mimeType) return undefined;
  const { readMetadata } = await loadReader();
  return readMetadata(source, container, options).catch(unlessOfReading);
}

/** Only an MP3 with more behind its frames than ID3v1 can have one. */
async function apeTagOf(source: ByteSource): Promise<Metadata> {
  const { end } = await withoutTrailingTags(source, { start: 0, end: source.size });
  const hasMore = ![0, id3v1Bytes].includes(source.size - end);
  const found = hasMore ? await tryParsing(slice(source, end), 'mpeg') : undefined;
  return { native: found?.native ?? {}, format: { tagTypes: [], trackInfo: [] } };
}

/** A file that could not be read is not one whose tags are broken. */
function unlessOfReading(error: unknown): undefined {
  const isOurs = error instanceof CradleError && !['damaged', 'limit'].includes(error.code);
  if (isOurs || (error as NodeJS.ErrnoException).syscall) throw error;
  return undefined;
}
