import { posix } from 'node:path';
import { interpretLocation } from '../../../../shared/formats/playlist/location.ts';
import { splitVolume } from '../../../../shared/formats/rockbox/text.ts';
import { folderOf, within } from '../../../../shared/names.ts';
import type { PlaylistRules } from './rules.ts';

/** The line that names `track` in the playlist at `playlist`. */
export function locationOf(track: string, playlist: string, rules: PlaylistRules): string {
  if (rules.prefix) return `${rules.prefix}/${track}`;
  return posix.relative(`/${folderOf(playlist)}`, `/${track}`).replaceAll('/', rules.separator);
}

interface LineMeaning {
  /** From the root, the likeliest first. None if the line points off this volume. */
  paths: string[];
  /** The line names a volume, which may or may not be this one. */
  mayBeElsewhere: boolean;
}

export function meaningOf(location: string, playlist: string, rules: PlaylistRules): LineMeaning {
  const line = interpretLocation(location);
  const meaning: LineMeaning = { paths: [], mayBeElsewhere: false };
  for (const candidate of line.kind === 'file' ? line.paths : []) {
    if (/^[\\/]?mmc:1:|^\\?<\w+>\\/i.test(candidate)) continue;
    const { volume, path } = splitVolume(candidate);
    const absolute = /^(?:\/?mmc:0:|[a-z]:)?\/(.*)$/is.exec(candidate)?.[1];
    if (volume !== undefined) {
      meaning.mayBeElsewhere = rules.volume === undefined;
      if (volume === (rules.volume ?? volume)) meaning.paths.push(path);
    } else if (absolute === undefined)
      meaning.paths.push(posix.join(folderOf(playlist), path), path);
    else meaning.paths.push(within(rules.root ?? '', absolute));
  }
  return { ...meaning, paths: meaning.paths.map((path) => posix.normalize(path)) };
}
