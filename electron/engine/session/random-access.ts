import type { RandomAccess } from '../../../shared/formats/pcm/chunks.ts';
import type { PcmHeader } from '../../../shared/formats/pcm/format.ts';
import { readPcmHeader } from '../../../shared/formats/pcm/header.ts';
import { openFile, readAt, withSource } from '../storage/byte-source.ts';

export function withRandomAccess<Result>(
  path: string,
  use: (file: RandomAccess) => Promise<Result>,
): Promise<Result> {
  return withSource(openFile(path, { blocking: true }), (source) =>
    use({ size: source.size, read: (position, length) => readAt(source, position, length) }),
  );
}

export function readHeaderOf(path: string): Promise<PcmHeader> {
  return withRandomAccess(path, readPcmHeader);
}
