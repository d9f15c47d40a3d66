import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import {
  decodeDatabase,
  encodeDatabase,
  maxDatabaseBytes,
  unpacked,
  type Database,
} from '../../../../shared/formats/ipod/database.ts';
import { isDamage, paths, unlessDamaged, type Files } from './device.ts';
import { sign } from './signature.ts';

/** A database that could be read. */
export interface DatabaseFile {
  /** Where the iPod looks for it. */
  path: string;
  bytes: Uint8Array;
  digest: string;
  database: Database;
}

export interface FoundDatabase {
  path: string;
  /** The iPod's own, or else Cradle's copy of the one before. */
  file?: DatabaseFile;
  /** What is wrong with the iPod's own. It has no `bytes` if it is missing or empty. */
  loss?: { fault: Fault; bytes?: Uint8Array };
}

export function digestOf(bytes: Uint8Array): string {
  return createHash('sha1').update(bytes).digest('hex');
}

export async function findDatabase(files: Files): Promise<FoundDatabase> {
  const packed = await files.find(paths.packedDatabase);
  const isPacked = packed && (await files.volume.sizeOf(packed));
  const path = isPacked ? packed : await files.place(paths.database);
  let bytes: Uint8Array | undefined;
  try {
    bytes = await files.read(path);
    if (!bytes) throw new CradleError('damaged', 'It is missing or empty.');
    return { path, file: decodeFile(path, bytes) };
  } catch (error) {
    if (!isDamage(error)) throw error;
    const loss = { fault: toFault(error, path), bytes };
    // One that is merely too large must not give way to an older one.
    if (error.code === 'limit') return { path, loss };
    const file = await unlessDamaged(async () => {
      const previous = await files.read(paths.previousDatabase);
      return previous && decodeFile(path, previous);
    });
    return { path, file, loss };
  }
}

function decodeFile(path: string, bytes: Uint8Array): DatabaseFile {
  const database = decodeDatabase(unpacked(bytes, inflate));
  return { path, bytes, digest: digestOf(bytes), database };
}

function inflate(stream: Uint8Array): Uint8Array {
  try {
    return inflateSync(stream, { maxOutputLength: maxDatabaseBytes });
  } catch {
    throw new CradleError('damaged', 'It cannot be unpacked, or unpacks to over 128 MB.');
  }
}

/** With a `guid`, it is signed. */
export function encodeFile(path: string, database: Database, guid?: string): DatabaseFile {
  const bytes = encodeDatabase(database);
  if (guid) sign(bytes, database.file.head.length, guid);
  return { path, bytes, digest: digestOf(bytes), database };
}
