// Cradle edits only a database that Apple's programs made. The one exception is a folder or a disk
// that is no iPod yet, such as the demo.

import { randomUUID } from 'node:crypto';
import { CradleError, toError } from '../../../../shared/errors.ts';
import { newDatabase } from '../../../../shared/formats/ipod/database.ts';
import {
  encodeOnTheGo,
  encodePlayCounts,
  noPlays,
} from '../../../../shared/formats/ipod/play-counts.ts';
import { toIpodTime } from '../../../../shared/formats/ipod/tracks.ts';
import { folderOf } from '../../../../shared/names.ts';
import { makeFolders, replaceFile } from '../../storage/durable.ts';
import type { Volume } from '../../storage/volume.ts';
import type { SetUp } from '../player.ts';
import { refusalOf } from './access.ts';
import { encodeFile, findDatabase } from './database-file.ts';
import { controlFolder, Files, paths, readDevice, replaceKeeping } from './device.ts';
import { eraseWarning, setUpRemedy, untriedWarning } from './read.ts';

export async function setUp(volume: Volume): Promise<SetUp> {
  const files = new Files(volume);
  if (await files.find(controlFolder)) {
    const refusal = await refusalOf(volume.root, await readDevice(files));
    if (refusal) throw toError(refusal);
    const { path, file } = await findDatabase(files);
    if (file) return { notices: [untriedWarning, eraseWarning] };
    const message = 'This iPod has no database that Cradle can read, and Cradle makes none for it.';
    throw new CradleError('unsupported', message, { path, remedy: setUpRemedy });
  }
  await makeIpod(volume);
  const notice =
    'It now has the folders and the empty database of an iPod. Cradle has never been tried on a ' +
    'real iPod: if this is one, set it up in iTunes or Finder instead.';
  return { notices: [notice] };
}

/** With a `guid`, its database is signed as a classic's is. */
export async function makeIpod(volume: Volume, guid?: string): Promise<void> {
  const musicFolders = ['F00', 'F01', 'F02'].map((name) => `${paths.music}/${name}`);
  await makeFolders(volume, [paths.itunes, folderOf(paths.sysInfo), ...musicFolders]);
  if (guid) await replaceFile(volume, paths.sysInfo, Buffer.from(`FirewireGuid: 0x${guid}\n`));
  const file = encodeFile(paths.database, newDatabase('iPod', randomUUID()), guid);
  await replaceKeeping(volume, file, { path: paths.previousDatabase });
}

const hourMs = 3_600_000;

/** Writes what an iPod video would have after a few days of listening. */
export async function simulateUse(volume: Volume): Promise<void> {
  const files = new Files(volume);
  if (await files.find(paths.sysInfo)) return;
  const tracks = (await findDatabase(files)).file?.database.tracks ?? [];
  const counts = tracks.map(({ rating }, at) => {
    const plays = at % 3 === 0 ? 0 : (at * 7) % 11;
    const lastPlayedAt = plays && toIpodTime(new Date(Date.now() - 5 * at * hourMs));
    return { ...noPlays, rating, plays, lastPlayedAt };
  });
  const onTheGo = [...tracks.keys()].filter((at) => at % 3 === 1);
  await replaceFile(volume, paths.sysInfo, Buffer.from('ModelNumStr: MA146\n'));
  await replaceFile(volume, `${paths.itunes}/Play Counts`, encodePlayCounts(counts));
  await replaceFile(volume, `${paths.itunes}/OTGPlaylistInfo`, encodeOnTheGo(onTheGo));
}
