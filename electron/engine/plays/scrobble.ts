import { basename, dirname, resolve } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import { encodeScrobblerLog } from '../../../shared/formats/scrobbler/log.ts';
import type { Play, SavedPlays } from '../../../shared/plays.ts';
import { countOf } from '../../../shared/units.ts';
import { flushNames, refuseToOverwrite, writeNewFile } from '../storage/new-file.ts';

/** Writes `plays` to a new file at `path`, as a `.scrobbler.log`. */
export async function saveScrobblerLog(
  plays: Play[],
  path: string,
  { dryRun = false } = {},
): Promise<SavedPlays> {
  const rows = plays.flatMap(({ startedAt, ...play }) =>
    startedAt !== undefined && play.artist ? { ...play, time: Math.floor(startedAt / 1000) } : [],
  );
  const undated = plays.filter(({ startedAt }) => startedAt === undefined).length;
  const nameless = plays.length - undated - rows.length;
  const leftOut = (count: number, why: string): string[] =>
    count > 0 ? [`The log leaves out ${countOf(count, 'play')} ${why}.`] : [];

  const file = resolve(path);
  await refuseToOverwrite(file, 'Choose another name, or delete that file first.');
  if (!dryRun) {
    await writeNewFile(dirname(file), basename(file), encodeScrobblerLog(rows, manifest.version));
    await flushNames(dirname(file), [basename(file)]);
  }
  const listens = rows.filter(({ listened }) => listened).length;
  return {
    path: file,
    listens,
    skips: rows.length - listens,
    notices: [
      ...leftOut(undated, 'without a date, from a player whose clock is missing or not set'),
      ...leftOut(nameless, 'whose artist Cradle does not know'),
    ],
  };
}
