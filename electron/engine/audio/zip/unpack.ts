import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import type { Entry } from 'yauzl';
import { CradleError } from '../../../../shared/errors.ts';
import { chunkBytes, openFile, streamOf, type Range } from '../../storage/byte-source.ts';
import { checksumOf } from '../../storage/checksum.ts';
import { damagedZip, readDirectory, withZip } from './directory.ts';
import { isStored, refusalOf } from './limits.ts';

export interface Unpacked {
  path: string;
  /** Where the entry's bytes are, if `path` is the zip itself. */
  range?: Range;
  release(): Promise<void>;
}

/** The stored entries whose checksum has been found right. */
const checked = new WeakMap<Entry, Range>();
/** The tracks of one image are converted side by side, and share one unpacked copy of it. */
const inUse = new Map<Entry, { unpacking: Promise<Unpacked>; users: number }>();

/** An entry's bytes, checked: where they lie if they are not packed, else in a temporary file. */
export async function unpackEntry(
  zip: string,
  name: string,
  signal?: AbortSignal,
): Promise<Unpacked> {
  const entry = (await readDirectory(zip)).get(name);
  if (!entry) throw new CradleError('not-found', 'There is no such file in the zip.');
  const refusal = refusalOf(entry);
  if (refusal) throw refusal;
  if (!isStored(entry)) return sharedCopy(zip, entry, signal);
  const range = checked.get(entry) ?? (await checkStored(zip, entry, signal));
  checked.set(entry, range);
  return { path: zip, range, release: () => Promise.resolve() };
}

async function checkStored(path: string, entry: Entry, signal?: AbortSignal): Promise<Range> {
  const { fileDataStart: start } = await withZip(path, (zip) =>
    zip.readLocalFileHeaderPromise(entry, { minimal: true }),
  );
  const range = { start, end: start + entry.compressedSize };
  const chunks = streamOf(() => openFile(path), [range]);
  if ((await checksumOf(chunks, signal)) !== entry.crc32) throw damagedZip();
  return range;
}

async function sharedCopy(zip: string, entry: Entry, signal?: AbortSignal): Promise<Unpacked> {
  const copy = inUse.get(entry) ?? { unpacking: inflate(zip, entry, signal), users: 0 };
  inUse.set(entry, copy);
  copy.users++;
  const file = await copy.unpacking.catch((error: unknown) => {
    if (inUse.get(entry) === copy) inUse.delete(entry);
    if (signal?.aborted || (error as Error).name !== 'AbortError') throw error;
    return undefined;
  });
  // Whoever began the unpacking was cancelled, but this caller was not.
  if (!file) return sharedCopy(zip, entry, signal);
  let isHeld = true;
  const release = async (): Promise<void> => {
    if (!isHeld) return;
    isHeld = false;
    if (--copy.users > 0) return;
    inUse.delete(entry);
    await file.release();
  };
  return { path: file.path, release };
}

async function inflate(zipPath: string, entry: Entry, signal?: AbortSignal): Promise<Unpacked> {
  const folder = await mkdtemp(join(tmpdir(), 'cradle-zip-'));
  const release = (): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 5 });
  const path = join(folder, 'entry');
  try {
    await withZip(zipPath, async (zip) => {
      // yauzl ends the stream with an error as soon as it is longer than the entry claims.
      const chunks: AsyncIterable<Uint8Array> = await zip.openReadStreamPromise(entry);
      let checksum = 0;
      async function* checking(): AsyncGenerator<Uint8Array> {
        for await (const chunk of chunks) {
          checksum = crc32(chunk, checksum);
          yield chunk;
        }
      }
      await pipeline(checking, createWriteStream(path, { highWaterMark: chunkBytes }), { signal });
      if (checksum !== entry.crc32) throw damagedZip();
    });
    return { path, release };
  } catch (error) {
    await release();
    throw error;
  }
}
