import { legalName } from '../../../../shared/names.ts';

/**
 * A folder as a player's settings spell it, as a path from the root. Undefined if it leaves the
 * volume, is hidden, or has a name that FAT does not take.
 */
export function folderFromSetting(setting: string): string | undefined {
  const names = setting
    .normalize()
    .split(/[\\/]/)
    .filter((name) => name !== '' && name !== '.');
  return names.every((name) => legalName(name) === name) ? names.join('/') : undefined;
}
