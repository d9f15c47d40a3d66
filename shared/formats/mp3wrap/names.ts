import { baseName, fold, folderOf, freeName, legalName, stemOf, within } from '../../names.ts';

const maxFolders = 16;
const maxNameLength = 230;

/** `name` with the ending by which people and programs know a wrapped file. */
export function wrapFileName(name: string): string {
  return /_MP3WRAP\.mp3$/i.test(name)
    ? name
    : `${name.replace(/(_MP3WRAP)?(\.mp3)?$/i, '')}_MP3WRAP.mp3`;
}

/** For each stored name, a path of its own that stays below the target folder on every system. */
export function partPaths(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, index) => {
    const path = containedPath(name) || `Part ${index + 1}.mp3`;
    const [stem, ending] = splitEnding(baseName(path));
    const pathFor = (free: string): string => within(folderOf(path), free + ending);
    const unique = pathFor(freeName(stem, (free) => taken.has(fold(pathFor(free)))));
    taken.add(fold(unique));
    return unique;
  });
}

function containedPath(name: string): string {
  return name
    .replace(/^[a-z]:(?=[\\/])/i, '')
    .split(/[\\/]/)
    .filter((piece) => /[^. ]/.test(piece))
    .slice(-maxFolders - 1)
    .map(splitEnding)
    .map(([stem, ending]) => legalName(stem, maxNameLength) + ending)
    .join('/');
}

function splitEnding(name: string): [string, string] {
  const stem = stemOf(name);
  const ending = name.slice(stem.length);
  return /^\.[a-z\d]{1,8}$/i.test(ending) ? [stem, ending] : [name, ''];
}
