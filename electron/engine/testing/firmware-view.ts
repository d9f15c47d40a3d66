import { decodeLibrary } from '../../../shared/formats/arclib/decode.ts';
import { decodePblist } from '../../../shared/formats/esys/pblist.ts';
import { trackFileName } from '../../../shared/formats/esys/track-file.ts';
import {
  decodeEntries,
  decodeIndex,
  indexName,
  pathsName,
} from '../../../shared/formats/rockbox/database.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { countFrames } from '../audio/frames.ts';
import { paths as ipodPaths } from '../players/ipod/device.ts';
import { listedBy, testGuid } from '../players/ipod/testing/firmware.ts';
import { bytesSource } from '../storage/in-memory.ts';

export type TestModel = ModelId | 'signed-ipod';

export const testSerial = 0x1234abcd;

export interface Files {
  paths: string[];
  read(path: string): Uint8Array | undefined;
}

/**
 * The audio of each track that a player's own firmware would offer, found without Cradle's engine
 * or state. Throws when an index is damaged, or names a file that is missing or not whole.
 */
export async function offeredAudio(model: TestModel, { paths, read }: Files) {
  const file = (path: string) => {
    const bytes = read(path);
    if (!bytes) throw new Error(`${path} is missing`);
    return Buffer.from(bytes);
  };
  if (model === 'nw-s23') {
    const { folders } = decodePblist(file('ESYS/PBLIST1.DAT'));
    return [...new Set(folders.flatMap(({ tracks }) => tracks.map(({ id }) => id)))].map((id) => {
      const bytes = file(`ESYS/NW-MP3/${trackFileName(id)}`);
      if (bytes.readUInt32BE(4) !== bytes.length) throw new Error(`Track ${id} is cut`);
      return Buffer.from(bytes.subarray(32).map((byte) => byte ^ id ^ testSerial));
    });
  }
  if (model.endsWith('ipod')) {
    const tracks = listedBy(file(ipodPaths.database), model === 'ipod' ? undefined : testGuid);
    return Promise.all(tracks.map(({ path }) => framesOf(file(path))));
  }
  if (model === 'rockbox' && read(`.rockbox/${indexName}`)) {
    decodeEntries(file(`.rockbox/${pathsName}`), decodeIndex(file(`.rockbox/${indexName}`)));
  }
  // The others find their tracks by looking through the disk.
  const tracks = model.startsWith('gmini')
    ? decodeLibrary(file('lib.jbm')).files.map(
        ({ folders, name }) => `${[...folders, name].join('/')}.mp3`,
      )
    : paths.filter((path) => path.endsWith('.mp3') && file(path).length > 0);
  return Promise.all(tracks.map((path) => framesOf(file(path))));
}

/** An MP3 file without its tags. */
export async function framesOf(file: Uint8Array) {
  const { ranges = [] } =
    (await countFrames(bytesSource(file), { start: 0, end: file.length })) ?? {};
  return Buffer.concat(ranges.map(({ start, end }) => file.subarray(start, end)));
}
