import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { CradleError } from '../../../../shared/errors.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName } from '../../../../shared/names.ts';
import type { VolumeName } from '../../../../shared/pair.ts';
import { cradleHome } from '../../home.ts';
import { cradleFolder, replaceFile } from '../../storage/durable.ts';
import { readWhole } from '../../storage/lookup.ts';
import { replaceHomeFile } from '../../storage/new-file.ts';
import type { Volume } from '../../storage/volume.ts';
import type { TagIndex } from '../files/read-track.ts';

/** An index that a firmware builds for itself. Cradle reads it, and writes only ratings into it. */
export interface FirmwareDatabase extends TagIndex {
  readonly files: string[];
  /** None has a repair, since the files are the firmware's. */
  readonly findings: Finding[];
  /** The size of the file that is backed up before a rating is written. */
  readonly backupBytes: number;
  /** Set where the firmware's playlists can name the tracks of both volumes of a pair. */
  readonly volumePrefixes?: Record<VolumeName, string>;
  /** Gives a track the rating that holds now, and whatever else the database knows. */
  applyTo(track: Track): Track;
  notices(tracks: Track[]): string[];
  /** Whether a rating is to be written, or the database holds news for Cradle's state. */
  unsettled(tracks: Track[]): boolean;
  write(tracks: Track[]): Promise<void>;
  /** Its fields of the driver's state. */
  state(): object;
}

/** For a firmware whose index Cradle does not know. Ratings then live in Cradle's state alone. */
export const noDatabase: FirmwareDatabase = {
  files: [],
  findings: [],
  backupBytes: 0,
  tagsOf: () => undefined,
  applyTo: (track) => track,
  notices: () => [],
  unsettled: () => false,
  write: () => Promise.resolve(),
  state: () => ({}),
};

/** A larger backup goes to the computer, so that one star does not write a whole database. */
const maxBackupOnPlayer = 128e3;

/** Keeps a copy of a file that is about to be patched, if it is still as it was read. */
export async function backUpUnchanged(
  volume: Volume,
  { path, bytes }: { path: string; bytes: Uint8Array },
): Promise<void> {
  const isUnchanged =
    (await volume.sizeOf(path)) === bytes.length &&
    Buffer.compare(await readWhole(volume, path, bytes.length), bytes) === 0;
  if (!isUnchanged) {
    const about = { path, remedy: 'Try again.' };
    throw new CradleError('changed', 'The player changed its ratings meanwhile.', about);
  }
  const name = `previous-${baseName(path)}`;
  const onPlayer = (): Promise<void> => replaceFile(volume, `${cradleFolder}/${name}`, bytes);
  if (bytes.length <= maxBackupOnPlayer) return onPlayer();
  const folder = join(cradleHome(), 'databases', crc32(volume.root).toString(16));
  await replaceHomeFile(join(folder, name), bytes).catch(onPlayer);
}
