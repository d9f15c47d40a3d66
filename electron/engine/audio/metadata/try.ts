import type { Container } from '../../../../shared/audio-format.ts';
import { CradleError } from '../../../../shared/errors.ts';
import { once } from '../../../../shared/once.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { containers } from '../containers.ts';
import type { Metadata, ParseOptions } from './parse.ts';

const loadReader = once(() => import('./read.ts'));

/** Undefined where music-metadata cannot make sense of the file. Failing to read it still throws. */
export async function tryMetadata(
  source: ByteSource,
  container: Container,
  options?: ParseOptions,
): Promise<Metadata | undefined> {
  if (!containers[container].mimeType) return undefined;
  const { readMetadata } = await loadReader();
  return readMetadata(source, container, options).catch((error: unknown) => {
    const isOfReading = error instanceof CradleError && error.code !== 'damaged';
    if (isOfReading || (error as NodeJS.ErrnoException).syscall) throw error;
    return undefined;
  });
}
