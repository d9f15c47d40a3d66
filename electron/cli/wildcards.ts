import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fold, naturalOrder } from '../../shared/names.ts';

/**
 * Expands `*` and `?` in paths, which cmd and PowerShell leave to the program. A file that has
 * the very name is meant itself. A pattern that matches nothing stays, to be reported as missing.
 */
export function expandWildcards(paths: string[]): string[] {
  return paths.flatMap((path) => {
    const found = matchesOf(path);
    return found.length > 0 ? found : [path];
  });
}

function matchesOf(path: string): string[] {
  if (existsSync(path)) return [path];
  if (!/[*?]/.test(path) || dirname(path) === path) return [];
  const pattern = basename(path);
  return matchesOf(dirname(path)).flatMap((folder) =>
    namesIn(folder)
      // As in other shells, a hidden file has to be asked for with its dot.
      .filter((name) => (pattern.startsWith('.') || !name.startsWith('.')) && fits(name, pattern))
      .sort(naturalOrder)
      .map((name) => join(folder, name)),
  );
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** In any letter case. A regular expression could take minutes over a pattern with many stars. */
function fits(name: string, pattern: string): boolean {
  const characters = [...fold(name)];
  // For each length: whether the pattern so far fits that many characters.
  let fitted = [true, ...characters.map(() => false)];
  for (const wanted of fold(pattern)) {
    const before = fitted;
    const shortest = before.indexOf(true);
    if (shortest < 0) return false;
    fitted = before.map((_, length) =>
      wanted === '*'
        ? length >= shortest
        : before[length - 1] === true && (wanted === '?' || wanted === characters[length - 1]),
    );
  }
  return fitted.at(-1) === true;
}
