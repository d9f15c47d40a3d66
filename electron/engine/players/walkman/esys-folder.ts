import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import { decodePblist, type Pblist } from '../../../../shared/formats/esys/pblist.ts';
import { trackFileName, trackIdOf } from '../../../../shared/formats/esys/track-file.ts';
import { within } from '../../../../shared/names.ts';
import { findEntry, locate, readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';

/** Room for 65,535 tracks and as many folders. */
const maxIndexBytes = 68e6;

/** One of the two index files. With neither `index` nor `fault`, it is missing. */
export interface IndexFile {
  path: string;
  bytes?: Uint8Array;
  index?: Pblist;
  fault?: Fault;
}

/** What the ESYS folder holds, with each name in the letter case it has there. */
export interface EsysFolder {
  live: IndexFile;
  backup: IndexFile;
  trackFolder: string;
  trackFiles: Map<number, string>;
}

export async function readEsysFolder(volume: Volume): Promise<EsysFolder> {
  const esys = (await locate(volume, 'ESYS')) ?? 'ESYS';
  const entries = await volume.list(esys);
  const pathOf = (name: string): string => within(esys, findEntry(entries, name)?.name ?? name);
  const trackFolder = pathOf('NW-MP3');
  const trackFiles = new Map<number, string>();
  for (const { name, kind } of await volume.list(trackFolder)) {
    const id = trackIdOf(name);
    if (id && kind === 'file') trackFiles.set(id, within(trackFolder, name));
  }
  const live = await readIndexFile(volume, pathOf('PBLIST1.DAT'));
  const backupPath = pathOf('PBLIST0.DAT');
  const backup = live.index ? { path: backupPath } : await readIndexFile(volume, backupPath);
  return { live, backup, trackFolder, trackFiles };
}

export async function readIndexFile(volume: Volume, path: string): Promise<IndexFile> {
  if ((await volume.sizeOf(path)) === undefined) return { path };
  let bytes: Uint8Array | undefined;
  try {
    bytes = await readWhole(volume, path, maxIndexBytes);
    return { path, bytes, index: decodePblist(bytes) };
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    return { path, bytes, fault: toFault(error, path) };
  }
}

export function trackPath({ trackFiles, trackFolder }: EsysFolder, id: number): string {
  return trackFiles.get(id) ?? within(trackFolder, trackFileName(id));
}

/** Never used, as opposed to damaged. */
export function isBlank({ live, backup, trackFiles }: EsysFolder): boolean {
  const isEmpty = (file: IndexFile): boolean => (file.bytes ? !file.bytes.length : !file.fault);
  return isEmpty(live) && isEmpty(backup) && trackFiles.size === 0;
}
