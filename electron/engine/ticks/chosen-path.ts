import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fold } from '../../../shared/names.ts';
import { realPathOf } from '../catalogue/listing.ts';

/** Where a chosen name leads from the library's folder, whatever its links and its letter case. */
export function chosenPath(folder: string, name: string): string {
  return withoutLinks(spelledOnDisk(resolve(folder, name)));
}

/** A path that leads nowhere stays as it is. */
function withoutLinks(path: string): string {
  return existsSync(path) ? realPathOf(path) : path;
}

function spelledOnDisk(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const folder = spelledOnDisk(dirname(path));
  const name = basename(path);
  return join(folder, namesIn(folder).find((other) => fold(other) === fold(name)) ?? name);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
