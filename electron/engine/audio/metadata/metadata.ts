import type { Container } from '../../../../shared/audio-format.ts';
import { CradleError } from '../../../../shared/errors.ts';
import { once } from '../../../../shared/once.ts';
import { id3v1Bytes } from '../../../../shared/formats/tags/id3v1.ts';
import { slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { containers } from '../containers.ts';
import { withoutTrailingTags } from '../payload/mpeg.ts';
import { id3Of } from './id3-tags.ts';
import type { Metadata, ParseOptions } from './parse.ts';

const loadReader = once(() => import('./read.ts'));

/** A file's tags, and its format unless it is MPEG audio. Undefined where they make no sense. */
export async function metadataOf(
  source: ByteSource,
  container: Container,
): Promise<Metadata | undefined> {
  // Only in FLAC does passing over the covers save reading them.
  const options = { withCovers: container !== 'flac' };
  const found =
    container === 'mpeg' ? await apeTagOf(source) : await tryParsing(source, container, options);
  const id3 = found && (await id3Of(source, container).catch(ignoreBrokenTags));
  if (!id3) return found;
  const others = Object.entries(found.native).filter(([type]) => !type.startsWith('ID3'));
  const native = { ...Object.fromEntries(others), ...id3.native };
  const pictures = [...(found.pictures ?? []), ...id3.pictures];
  return { ...found, native, pictures, ...(id3.chapters.length > 0 && { chapters: id3.chapters }) };
}

/** Undefined where music-metadata cannot make sense of the file. */
export async function tryParsing(
  source: ByteSource,
  container: Container,
  options?: ParseOptions,
): Promise<Metadata | undefined> {
  if (!containers[container].mimeType) return undefined;
  const { readMetadata } = await loadReader();
  return readMetadata(source, container, options).catch(ignoreBrokenTags);
}

/** music-metadata is loaded only for an MP3 that has more than an ID3v1 tag behind its frames. */
async function apeTagOf(source: ByteSource): Promise<Metadata> {
  const { end } = await withoutTrailingTags(source, { start: 0, end: source.size });
  const hasMore = ![0, id3v1Bytes].includes(source.size - end);
  const found = hasMore
    ? await tryParsing(slice(source, end), 'mpeg', { withCovers: true })
    : undefined;
  return {
    native: found?.native ?? {},
    common: found?.common,
    format: { tagTypes: [], trackInfo: [] },
  };
}

/** For `catch`. A failure to read the file itself is thrown again. */
function ignoreBrokenTags(error: unknown): undefined {
  const isOurs = error instanceof CradleError && !['damaged', 'limit'].includes(error.code);
  if (isOurs || (error as NodeJS.ErrnoException).syscall) throw error;
  return undefined;
}
