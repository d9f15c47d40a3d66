import { findMount } from './systems/current.ts';

/**
 * Ejects the volume mounted at `path`, and its card. The disk that merely holds a folder is left
 * alone.
 */
export async function eject(path: string, card?: string): Promise<'ejected' | 'not-a-volume'> {
  const found = await findMount(path);
  // The card goes first: a system may switch the device off once its first disk is ejected.
  const isCardEjected = card !== undefined && (await eject(card)) === 'ejected';
  if (!found) return isCardEjected ? 'ejected' : 'not-a-volume';
  // It may also have taken both at once.
  const isGone = isCardEjected && !(await findMount(path).catch(() => undefined));
  if (!isGone) await found.system.eject(found.mount);
  return 'ejected';
}
