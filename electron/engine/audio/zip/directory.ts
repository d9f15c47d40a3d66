import type { Entry, ZipFile } from 'yauzl';
import { CradleError } from '../../../../shared/errors.ts';
import { onDiskAsync, statOnDisk } from '../../storage/disk-names.ts';
import { stampOf } from '../../storage/stamp.ts';
import { checkName, checkUnpackedSize, checkZipSize } from './limits.ts';
import { entriesByName } from './names.ts';

type Directory = Map<string, Entry>;

/** A zip's entries are opened one after another, and each needs its directory. */
const recent = new Map<string, Promise<Directory>>();
const maxRecent = 8;

/** The files in a zip, by name. */
export async function readDirectory(path: string): Promise<Directory> {
  const stats = statOnDisk(path);
  if (!stats.isFile()) throw new CradleError('unreadable', 'It is not a file.', { path });
  const key = `${stampOf(stats)}:${stats.ctimeMs}:${path}`;
  const reading = recent.get(key) ?? withZip(path, directoryOf);
  recent.set(key, reading);
  for (const old of [...recent.keys()].slice(0, -maxRecent)) recent.delete(old);
  reading.catch(() => recent.delete(key));
  return reading;
}

async function directoryOf(zip: ZipFile): Promise<Directory> {
  checkZipSize(zip.entryCount, zip.fileSize);
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    checkName(entry);
    entries.push(entry);
  }
  checkUnpackedSize(entries, zip.fileSize);
  return entriesByName(entries);
}

/** Runs `use` on an open zip. What yauzl and zlib complain of becomes a `damaged` error. */
export async function withZip<Result>(
  path: string,
  use: (zip: ZipFile) => Promise<Result>,
): Promise<Result> {
  const { default: yauzl } = await import('yauzl');
  let zip: ZipFile | undefined;
  try {
    // yauzl hands the path to Node as it is, so bytes will do.
    zip = await onDiskAsync(path, (raw) =>
      yauzl.openPromise(raw as string, { autoClose: false, decodeStrings: false }),
    );
    return await use(zip);
  } catch (error) {
    const { name, syscall } = error as NodeJS.ErrnoException;
    if (error instanceof CradleError || syscall || name === 'AbortError') throw error;
    throw damagedZip();
  } finally {
    zip?.close();
  }
}

export function damagedZip(): CradleError {
  return new CradleError('damaged', 'The zip is damaged or cut short.', {
    remedy: 'Get a whole copy of the file.',
  });
}
