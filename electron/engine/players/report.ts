import { existsSync } from 'node:fs';
import { release } from 'node:os';
import { join } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import { toFault, type Fault } from '../../../shared/errors.ts';
import type { Finding } from '../../../shared/jobs.ts';
import { freeName } from '../../../shared/names.ts';
import { openVolume } from '../storage/disk.ts';
import { writeNewFile } from '../storage/new-file.ts';
import { streamOf } from '../storage/byte-source.ts';
import type { Volume } from '../storage/volume.ts';
import { identify, notAPlayer } from './drivers.ts';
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
  const volume = await openVolume(path);
  const model = await identify(path);
  if (!model) throw notAPlayer(volume);
  const name = freeName(`cradle-report-${model}`, (name) => existsSync(join(folder, name)));
  const target = join(folder, name);
  // A player that cannot be read needs a report most of all.
  const { indexFiles, ...found } = await inspect(volume).catch((error: unknown) => ({
    indexFiles: [],
    fault: toFault(error),
  }));
  const facts = {
    version: 1,
    cradle: manifest.version,
    system: `${process.platform} ${release()} ${process.arch}`,
    model,
    volumeSerial: volumeSerial?.toString(16).toUpperCase(),
    ...(await volume.space()),
    root: await volume.list(''),
    ...found,
  };
  await writeNewFile(target, 'report.json', [Buffer.from(JSON.stringify(facts, null, 2))]);
  for (const file of indexFiles) {
    if ((await volume.sizeOf(file)) === undefined) continue;
    await writeNewFile(
      target,
      `volume/${file}`,
      streamOf(() => volume.open(file)),
    );
  }
  return target;
}

interface Inspection {
  indexFiles: string[];
  tracks: number;
  notices: string[];
  damage?: Fault;
  findings: Finding[];
}

async function inspect(volume: Volume): Promise<Inspection> {
  const { player, notices, damage } = await openPlayer(volume);
  const { findings } = await player.diagnose();
  const { indexFiles, contents } = player;
  return { indexFiles, tracks: contents.tracks.length, notices, damage, findings };
}
