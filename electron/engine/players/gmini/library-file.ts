import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import { decodeLibrary, maxLibraryBytes } from '../../../../shared/formats/arclib/decode.ts';
import { maxTextBytes, type ArcLibrary } from '../../../../shared/formats/arclib/layout.ts';
import { cradleFolder, replaceFile, setAside } from '../../storage/durable.ts';
import { locate } from '../../storage/lookup.ts';
import { readAt, withSource } from '../../storage/byte-source.ts';
import type { Volume } from '../../storage/volume.ts';
import type { ContentsSize } from '../player.ts';

/** The header, the top menus, and the padding of each section. */
const emptyBytes = 8192;
const libraryName = 'lib.jbm';
const previousPath = `${cradleFolder}/previous-lib.jbm`;

/** `lib.jbm`, and behind it the copy of the one before. */
export interface LibraryFile {
  readonly path: string;
  /** The newest whole one. */
  readonly library?: ArcLibrary;
  /** The size of that one, or 0. */
  readonly bytes: number;
  /** `library` is not what the player would load: that is missing or damaged. */
  readonly lost: boolean;
  readonly damage?: Fault;
  /** Keeps a damaged `lib.jbm` in Cradle's folder, and so allows writing. */
  giveUpDamaged(): Promise<void>;
  holds(bytes: Uint8Array): boolean;
  write(bytes: Uint8Array): Promise<void>;
}

export async function openLibraryFile(volume: Volume): Promise<LibraryFile> {
  const path = (await locate(volume, libraryName)) ?? libraryName;
  const current = await read(volume, path);
  const previous = current?.library ? undefined : await read(volume, previousPath);
  // A pulled cable can leave the new library empty. The previous one is then used without asking.
  const interrupted = current?.bytes.length === 0 && previous?.library;
  const remedy = 'Check and repair the player: that rebuilds the library from the disk.';
  const damage: Fault | undefined =
    current?.fault && !interrupted ? { ...current.fault, remedy, fix: 'repair' } : undefined;

  let writable = !damage;
  let whole = current?.library && current.bytes;
  const holds = (bytes: Uint8Array): boolean => !!whole && Buffer.compare(whole, bytes) === 0;
  return {
    path,
    library: current?.library ?? previous?.library,
    bytes: (current?.library ? current : previous)?.bytes.length ?? 0,
    lost: !current?.library,
    damage,
    holds,
    async giveUpDamaged() {
      if (current && !writable) await setAside(volume, path, current.bytes);
      writable = true;
    },
    async write(bytes) {
      if (damage && !writable) throw new CradleError(damage.code, damage.message, damage);
      if (holds(bytes)) return;
      if (whole) await replaceFile(volume, previousPath, whole);
      await replaceFile(volume, path, bytes);
      whole = bytes;
    },
  };
}

/**
 * The most that the library, the one before it and the next one take together. `size` counts the
 * tracks that a job adds, and `unlisted` those that were copied by hand, whose texts may be any.
 */
export function libraryFileBytes(
  file: LibraryFile,
  { tracks, textBytes = 6 * maxTextBytes * tracks, lists, entries }: ContentsSize,
  unlisted: number,
  clusterBytes: number,
): number {
  // Its record and its places in the menus. Its tags stand in its path and in those menus again.
  const added = 80 * tracks + 3 * textBytes + 6 * maxTextBytes * unlisted;
  const bytes = (file.bytes || emptyBytes) + added + lists * 2 * maxTextBytes + 2 * entries;
  return 3 * (Math.min(bytes, maxLibraryBytes) + clusterBytes);
}

async function read(
  volume: Volume,
  path: string,
): Promise<{ bytes: Uint8Array; library?: ArcLibrary; fault?: Fault } | undefined> {
  if ((await volume.sizeOf(path)) === undefined) return undefined;
  const bytes = await withSource(volume.open(path), (file) => readAt(file, 0, maxLibraryBytes + 1));
  try {
    return { bytes, library: decodeLibrary(bytes) };
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    return { bytes, fault: toFault(error, path) };
  }
}
