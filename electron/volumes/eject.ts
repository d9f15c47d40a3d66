import { findMount } from './systems/current.ts';

/** Ejects the volume mounted at `path`. The disk that merely holds a folder is left alone. */
export async function eject(path: string): Promise<'ejected' | 'not-a-volume'> {
  const found = await findMount(path);
  if (!found) return 'not-a-volume';
  await found.system.eject(found.mount);
  return 'ejected';
}
