import { findMount } from './systems/current.ts';

/** The serial of the FAT volume mounted at `path`. Undefined for a folder, or when it is withheld. */
export async function volumeSerial(path: string): Promise<number | undefined> {
  try {
    const found = await findMount(path);
    return await found?.system.serial(found.mount);
  } catch {
    return undefined;
  }
}
