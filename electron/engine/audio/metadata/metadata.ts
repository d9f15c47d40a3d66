import type { ITag } from 'music-metadata';
import type { Container } from '../../../../shared/audio-format.ts';
import { CradleError } from '../../../../shared/errors.ts';
import { once } from '../../../../shared/once.ts';
import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { readApeTag } from '../../../../shared/formats/tags/ape.ts';
import { peekAt, readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { containers } from '../containers.ts';
import { trailingTags } from '../payload/mpeg.ts';
import { id3Of } from './id3-tags.ts';
import type { Metadata, ParseOptions } from './parse.ts';

const loadReader = once(() => import('./read.ts'));
const unparsed: Metadata = { native: {}, format: { tagTypes: [], trackInfo: [] } };
const mayEndInApe: Container[] = ['mpeg', 'adts', 'ape', 'wavpack', 'musepack7', 'musepack8'];
const maxApeBytes = 64 << 20;

/** A file's tags, and its format unless it is MPEG audio. Undefined where they make no sense. */
export async function metadataOf(
  source: ByteSource,
  container: Container,
): Promise<Metadata | undefined> {
  // Only in FLAC does passing over the covers save reading them.
  const options = { withCovers: container !== 'flac' };
  const parsed = container === 'mpeg' ? unparsed : await tryParsing(source, container, options);
  return parsed && withEndTags(parsed, source, container);
}

/** `found` with the ID3 and APE tags as Cradle's own readers find them. */
async function withEndTags(
  found: Metadata,
  source: ByteSource,
  container: Container,
): Promise<Metadata> {
  const ape =
    found.native.APEv2?.length || !mayEndInApe.includes(container) ? [] : await apeTagOf(source);
  const id3 = await id3Of(source, container).catch(ignoreBrokenTags);
  const others = Object.entries(found.native).filter(([type]) => !id3 || !type.startsWith('ID3'));
  const native = {
    ...Object.fromEntries(others),
    ...(ape.length > 0 && { APEv2: ape }),
    ...id3?.native,
  };
  const covers = ape.flatMap(({ value }) => (value instanceof Uint8Array ? [value] : []));
  const pictures = [...(found.pictures ?? []), ...(id3?.pictures ?? []), ...covers];
  return { ...found, native, pictures, ...(id3?.chapters[0] && { chapters: id3.chapters }) };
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

/** music-metadata looks for it where the headers say that the sound ends, which a cut file lacks. */
async function apeTagOf(source: ByteSource): Promise<ITag[]> {
  for (const { start, end } of await trailingTags(source, { start: 0, end: source.size })) {
    if (end - start > maxApeBytes || !hasAscii(await peekAt(source, end - 32, 8), 0, 'APETAGEX'))
      continue;
    const entries = readApeTag(await readAt(source, start, end - start));
    return entries.map(({ key, value }) => ({ id: key, value: value as ITag['value'] }));
  }
  return [];
}

/** For `catch`. A failure to read the file itself is thrown again. */
function ignoreBrokenTags(error: unknown): undefined {
  const isOurs = error instanceof CradleError && !['damaged', 'limit'].includes(error.code);
  if (isOurs || (error as NodeJS.ErrnoException).syscall) throw error;
  return undefined;
}
