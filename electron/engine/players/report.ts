import { existsSync } from 'node:fs';
import { release } from 'node:os';
import { join } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import { freeName } from '../../../shared/names.ts';
import { openVolume } from '../storage/disk.ts';
import { writeNewFile } from '../storage/new-file.ts';
import { streamOf } from '../storage/sources.ts';
import { openPlayer } from './open.ts';
import type { Serials } from './player.ts';

/**
 * Saves a player's index files and facts about its volume in a new folder below `folder`, for a
 * bug report. It holds no audio, and leaves out Cradle's state, which names the user's folders.
 */
export async function saveReport(
  path: string,
  folder: string,
  { volumeSerial }: Serials = {},
): Promise<string> {
  const { volume, model, player, space, notices, damage } = await openPlayer(
    await openVolume(path),
  );
  const name = freeName(`cradle-report-${model.id}`, (name) => existsSync(join(folder, name)));
  const target = join(folder, name);
  const facts = {
    version: 1,
    cradle: manifest.version,
    system: `${process.platform} ${release()} ${process.arch}`,
    model: model.id,
    volumeSerial: volumeSerial?.toString(16).toUpperCase(),
    ...space,
    root: await volume.list(''),
    tracks: player.library.tracks.length,
    notices,
    damage,
    findings: (await player.diagnose()).findings,
  };
  await writeNewFile(target, 'report.json', [Buffer.from(JSON.stringify(facts, null, 2))]);
  for (const file of player.indexFiles) {
    if ((await volume.sizeOf(file)) === undefined) continue;
    await writeNewFile(
      target,
      `volume/${file}`,
      streamOf(() => volume.open(file)),
    );
  }
  return target;
}
