import { stemOf } from '../../shared/names.ts';
import { fileName } from '../ui/paths.ts';

const partsOf = (path: string): string[] => path.split(/[\\/]/).filter(Boolean).reverse();
const nameOf = (path: string): string => stemOf(fileName(path));

/** The sessions' names. Those that share one also get the nearest folder that tells them apart. */
export function labelsOf(paths: string[]): string[] {
  return paths.map((path) => {
    const namesakes = paths.filter((other) => other !== path && nameOf(other) === nameOf(path));
    if (namesakes.length === 0) return nameOf(path);
    const parts = partsOf(path);
    const firstDifferences = namesakes.map((other) =>
      parts.findIndex((part, depth) => part !== partsOf(other)[depth]),
    );
    const depths = [...new Set(firstDifferences)].sort((one, other) => other - one);
    const folders = depths.flatMap((depth) => (depth > 0 ? (parts[depth] ?? []) : []));
    const name = depths.includes(0) ? fileName(path) : nameOf(path);
    return folders.length > 0 ? `${name} (${folders.join(', ')})` : name;
  });
}
