import { statSync, type BigIntStats } from 'node:fs';
import { CradleError, toFault } from '../../../../shared/errors.ts';
import { originator } from '../../../../shared/formats/pcm/wav.ts';
import { openContainer } from '../../../../shared/formats/protools/container.ts';
import { isAudioName } from '../../catalogue/file-kinds.ts';
import type { Project } from '../project.ts';
import { readHeaderOf } from '../random-access.ts';
import { withSessionFile } from '../session-file.ts';
import type { PlannedFile } from './planned.ts';

const statOf = (path: string): BigIntStats | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false });
const keyOf = (stats?: BigIntStats): string | undefined =>
  stats?.ino ? `${stats.dev}:${stats.ino}` : undefined;

/** An export replaces an earlier export. Throws if one of `files` would replace a session or audio. */
export async function protectOriginals(
  { session, matches }: Project,
  files: PlannedFile[],
): Promise<void> {
  const taken = files.flatMap((file) => {
    const stats = statOf(file.path);
    return stats?.isFile() ? [{ ...file, stats }] : [];
  });
  if (taken.length === 0) return;
  const sessionKey = keyOf(statOf(session.path));
  const audioKeys = new Set(
    matches.map((match) => match && (keyOf(statOf(match.path)) ?? match.path)),
  );
  for (const { path, stats, isMedia } of taken) {
    const key = keyOf(stats) ?? path;
    if (key === (sessionKey ?? session.path) || (await isSavedByProTools(path)))
      throw refusal(path, 'a session');
    if (audioKeys.has(key) || (!isMedia && stats.size > 0 && (await isOthersAudio(path)))) {
      throw refusal(path, 'an audio file');
    }
  }
}

function refusal(path: string, what: string): CradleError {
  return new CradleError('exists', `That is ${what}, and Cradle never overwrites one.`, {
    path,
    remedy: 'Choose another name for the export.',
  });
}

/** A file that Cradle wrote counts too once it has an id: Pro Tools has then taken it into a session. */
function isOthersAudio(path: string): Promise<boolean> {
  return readHeaderOf(path).then(
    (header) => header.originator !== originator || header.id !== undefined,
    () => isAudioName(path),
  );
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
