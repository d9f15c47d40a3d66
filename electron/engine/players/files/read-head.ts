import { readAt, withSource } from '../../storage/byte-source.ts';
import type { Volume } from '../../storage/volume.ts';

/** More than any of the text files that describe a player. */
const headBytes = 65_536;

/** The start of a file, or nothing if there is no such file. */
export async function readHead(volume: Volume, path: string | undefined): Promise<Uint8Array> {
  if (path === undefined || !(await volume.sizeOf(path))) return new Uint8Array();
  return withSource(volume.open(path), (file) => readAt(file, 0, headBytes));
}
