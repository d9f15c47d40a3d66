import type { Entry } from 'yauzl';
import { CradleError } from '../../../../shared/errors.ts';
import { countOf, formatBytes } from '../../../../shared/units.ts';
import { unicodePathField } from './names.ts';

export const maxZipEntries = 10_000;
const maxZipBytes = 20e9;
const maxEntryBytes = 4e9;
const maxNameBytes = 1024;
/** Music hardly packs at all. Silence does, so an entry of up to `smallBytes` may expand more. */
const maxExpansion = 100;
const smallBytes = 64e6;

const remedy = 'Unpack it yourself, and add the folder.';
const [stored, deflated] = [0, 8];

export function checkZipSize(entries: number, bytes: number): void {
  if (entries > maxZipEntries) {
    throw pastLimit(`The zip has more than ${countOf(maxZipEntries, 'entry', 'entries')}.`);
  }
  if (bytes > maxZipBytes) throw pastLimit(`The zip holds more than ${formatBytes(maxZipBytes)}.`);
}

export function checkName({ fileNameLength, extraFields }: Entry): void {
  const unicodeName = extraFields.find(({ id }) => id === unicodePathField)?.data;
  if (Math.max(fileNameLength, unicodeName?.length ?? 0) <= maxNameBytes) return;
  throw pastLimit(`The zip has a name of more than ${countOf(maxNameBytes, 'byte')}.`);
}

/** Entries that are each within the limits can still be many, or share their packed bytes. */
export function checkUnpackedSize(entries: Entry[], zipBytes: number): void {
  const bytes = entries.reduce(
    (sum, entry) => sum + (refusalOf(entry) ? 0 : entry.uncompressedSize),
    0,
  );
  checkZipSize(entries.length, bytes);
  if (expandsTooFar(zipBytes, bytes)) throw expansionError('The zip');
}

/** Why an entry will not be unpacked. */
export function refusalOf(entry: Entry): CradleError | undefined {
  const { compressionMethod, compressedSize, uncompressedSize } = entry;
  if (entry.isEncrypted()) {
    return new CradleError('protected', 'It is encrypted with the zip’s password.', { remedy });
  }
  if (compressionMethod !== stored && compressionMethod !== deflated) {
    const message = `It is packed by a method (${compressionMethod}) that Cradle cannot unpack.`;
    return new CradleError('unsupported', message, { remedy });
  }
  if (uncompressedSize > maxEntryBytes) {
    return pastLimit(`Unpacked, it is larger than ${formatBytes(maxEntryBytes)}.`);
  }
  return expandsTooFar(compressedSize, uncompressedSize) ? expansionError('It') : undefined;
}

export function isStored(entry: Entry): boolean {
  return entry.compressionMethod === stored;
}

function expandsTooFar(packed: number, unpacked: number): boolean {
  return unpacked > Math.max(smallBytes, packed * maxExpansion);
}

function expansionError(subject: string): CradleError {
  return pastLimit(
    `${subject} would unpack to over ${maxExpansion} times its size, as no music does.`,
  );
}

function pastLimit(message: string): CradleError {
  return new CradleError('limit', message, { remedy });
}
