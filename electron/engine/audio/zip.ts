import { extensionOf, naturalOrder } from '../../../shared/names.ts';
import { readDirectory } from './zip/directory.ts';

export interface ZipListing {
  /** The files, in natural order. A name has `/` between its folders, and no `..`. */
  entries: { name: string; bytes: number }[];
}

export function isZipName(name: string): boolean {
  return extensionOf(name) === 'zip';
}

/** Unpacks nothing. An entry that is encrypted or too large is listed, and fails when it is opened. */
export async function listZip(path: string): Promise<ZipListing> {
  const entries = [...(await readDirectory(path))]
    .map(([name, { uncompressedSize }]) => ({ name, bytes: uncompressedSize }))
    .sort((a, b) => naturalOrder(a.name, b.name));
  return { entries };
}
