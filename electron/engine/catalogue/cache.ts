// The last reading of a library, in Cradle's home. It only saves time, so a cache that cannot be
// read or written is no failure. Versions 1 and 2 lie in `libraries/`, and are left to the Cradles that wrote them.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import * as v from 'valibot';
import { toFault } from '../../../shared/errors.ts';
import { cradleHome } from '../home.ts';
import { replaceHomeFile } from '../storage/new-file.ts';
import { decodeVersioned } from '../storage/versioned.ts';
import { fromRows, toRows, type Rows } from './cache-rows.ts';
import type { Context, Reading } from './reading.ts';

/** Raise it also when Cradle learns to read more from a file, so that all get another look. */
const version = 3;

/** The first line. A body with the right checksum is as Cradle wrote it, and needs no other check. */
const headerSchema = v.object({ version: v.literal(version), checksum: v.number() });

export class LibraryCache {
  private readonly path: string;
  private isNewer = false;

  constructor(private readonly root: string) {
    const name = createHash('sha256').update(root).digest('hex').slice(0, 16);
    this.path = join(cradleHome(), 'cache', `library-${name}.jsonl`);
  }

  async load(): Promise<Reading | undefined> {
    try {
      const bytes = await readFile(this.path);
      const bodyStart = bytes.indexOf('\n') + 1 || bytes.length;
      const { checksum } = decodeVersioned(bytes.subarray(0, bodyStart), headerSchema, version);
      const body = bytes.subarray(bodyStart);
      if (crc32(body) !== checksum) return undefined;
      const { rows, context } = JSON.parse(body.toString()) as { rows: Rows; context: Context };
      return { files: fromRows(rows, this.root), context };
    } catch (error) {
      this.isNewer = toFault(error).code === 'newer-version';
      return undefined;
    }
  }

  async save({ files, context }: Reading): Promise<void> {
    // An empty folder may be a disk that is not mounted, whose tags are still worth having.
    if (this.isNewer || files.length === 0) return;
    const body = Buffer.from(JSON.stringify({ rows: toRows(files, this.root), context }));
    const header = Buffer.from(`${JSON.stringify({ version, checksum: crc32(body) })}\n`);
    await replaceHomeFile(this.path, [header, body], { flush: false }).catch(() => undefined);
  }
}
