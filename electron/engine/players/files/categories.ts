import { fold } from '../../../../shared/names.ts';
import { categories, type Category } from '../../../../shared/tags.ts';
import type { Firmware } from './firmware.ts';

/** The category whose folder holds `path`. */
export function categoryByFolder(path: string, { folders }: Firmware): Category {
  const folded = fold(path);
  const holdsIt = (category: Category): boolean =>
    category !== 'music' && !!folders[category] && folded.startsWith(`${fold(folders[category])}/`);
  return categories.find(holdsIt) ?? 'music';
}
