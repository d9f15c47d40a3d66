import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { isSessionStart, sniffLength } from '../../../shared/formats/protools/signature.ts';
import { extensionOf } from '../../../shared/names.ts';
import { sessionExtensions } from '../../../shared/session-calls.ts';
import { openFile, readAt, withSource } from '../storage/byte-source.ts';

/** From before Pro Tools 5.1. Cradle cannot read these, but says so. */
const earlySessionExtensions = ['pt4', 'pt5', 'p24'];

/** By its extension. Old Macs saved sessions without one, so such a file goes by its first bytes. */
export async function isSessionFile(path: string): Promise<boolean> {
  const extension = extensionOf(basename(path));
  if ([...sessionExtensions, ...earlySessionExtensions].includes(extension)) return true;
  // What follows the dot in "Mix 2.1" or "Song.final mix" is no extension.
  if (/^[a-z][a-z0-9]{1,3}$/.test(extension)) return false;
  try {
    if (!(await stat(path)).isFile()) return false;
    return await withSource(openFile(path), async (source) =>
      isSessionStart(await readAt(source, 0, sniffLength)),
    );
  } catch {
    return false;
  }
}
