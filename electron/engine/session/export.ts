import { stat, writeFile } from 'node:fs/promises';
import { CradleError, toError, toFault } from '../../../shared/errors.ts';
import { openContainer } from '../../../shared/formats/protools/container.ts';
import { encodeCsv } from '../../../shared/formats/protools/export/csv.ts';
import { encodeMidi } from '../../../shared/formats/protools/export/midi.ts';
import type { SessionExport } from '../../../shared/formats/protools/opened.ts';
import { isAudioName } from '../catalogue/walk.ts';
import { replaceHomeFile } from '../storage/new-file.ts';
import { tolerate } from '../storage/system-error.ts';
import { openSession, withSessionFile } from './open.ts';

const encoders: Record<SessionExport, (path: string) => Promise<string | Uint8Array>> = {
  json: async (path) => `${JSON.stringify(await openSession(path), null, 2)}\n`,
  csv: async (path) => encodeCsv(await openSession(path)),
  midi: async (path) => encodeMidi(await openSession(path)),
  unmasked: (path) => withSessionFile(path, (file) => openContainer(file).finder.bytes),
};

/** Writes `target` whole or not at all. It replaces an earlier export, but no session or audio. */
export async function exportSession(
  path: string,
  kind: SessionExport,
  target: string,
): Promise<void> {
  const content = await encoders[kind](path);
  try {
    const existing = await stat(target, { bigint: true }).catch(tolerate(['ENOENT'], undefined));
    // Renaming a file onto a pipe or a device would take its place.
    if (existing && !existing.isFile()) return await writeFile(target, content);
    const own = await stat(path, { bigint: true });
    const isItself = existing?.ino === own.ino && existing.dev === own.dev;
    if (isItself || (existing && (await isSavedByProTools(target)))) throw precious('a session');
    if (existing && isAudioName(target)) throw precious('an audio file');
    await replaceHomeFile(target, content);
  } catch (error) {
    throw toError(toFault(error, target));
  }
}

function precious(what: string): CradleError {
  return new CradleError('exists', `That is ${what}, and Cradle never overwrites one.`, {
    remedy: 'Choose another name for the export.',
  });
}

/** An unmasked session is an export; a masked or unreadable one may be someone's only copy. */
function isSavedByProTools(path: string): Promise<boolean> {
  return withSessionFile(path, isMaskedOrUnreadable).catch(
    (error: unknown) => toFault(error).code === 'limit',
  );
}

function isMaskedOrUnreadable(session: Uint8Array): boolean {
  try {
    return openContainer(session).masked;
  } catch {
    return true;
  }
}
