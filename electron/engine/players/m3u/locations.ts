import { posix } from 'node:path';
import { interpretLocation } from '../../../../shared/formats/playlist/location.ts';
import { splitVolume } from '../../../../shared/formats/rockbox/text.ts';
import { folderOf, within } from '../../../../shared/names.ts';
import { pathOn, pathOnVolume, volumeOf, type VolumeName } from '../../../../shared/pair.ts';
import type { PlaylistRules } from './rules.ts';

/** Cradle's own line for a track of the other volume, where the player has none. */
const elsewhere = /^<(memory|card)>:(.*)$/s;

export function isElsewhere(location: string): boolean {
  return elsewhere.test(location);
}

/** The line that names `track` in the playlist at `playlist`. */
export function locationOf(track: string, playlist: string, rules: PlaylistRules): string {
  const [volume, path] = [volumeOf(track), pathOnVolume(track)];
  const isBeside = volume === volumeOf(playlist);
  const prefix = volume === 'memory' && isBeside ? rules.prefix : rules.volumePrefixes?.[volume];
  if (prefix) return `${prefix}/${path}`;
  if (!isBeside) return `<${volume}>:${encodeURI(path.toWellFormed())}`;
  return posix.relative(`/${folderOf(playlist)}`, `/${track}`).replaceAll('/', rules.separator);
}

interface LineMeaning {
  /** From the root, the likeliest first. None if the line points off this player. */
  paths: string[];
  /** The line names a volume, which may or may not be this one. */
  mayBeElsewhere: boolean;
}

export function meaningOf(location: string, playlist: string, rules: PlaylistRules): LineMeaning {
  const { isPaired, volumePrefixes, root = '' } = rules;
  const meaning: LineMeaning = { paths: [], mayBeElsewhere: false };
  const add = (volume: VolumeName, path: string): void => {
    if (isPaired || volume === 'memory') meaning.paths.push(pathOn(volume, posix.normalize(path)));
  };
  const [, named, hidden] = elsewhere.exec(location) ?? [];
  const line = interpretLocation(hidden ?? location, hidden !== undefined);
  const own = volumeOf(playlist);
  for (const candidate of line.kind === 'file' ? line.paths : []) {
    const { volume, path } = splitVolume(candidate);
    const onCard = /^\/?mmc:1:\/?(.*)$/is.exec(candidate)?.[1];
    const [, inMemory, absolute] = /^(?:(\/?mmc:0:)|[a-z]:)?\/(.*)$/is.exec(candidate) ?? [];
    if (named) {
      if (isPaired) add(named as VolumeName, candidate);
    } else if (/^\\mmc:1:|^\\?<\w+>\\/i.test(candidate)) continue;
    else if (onCard !== undefined) add('card', onCard);
    else if (volume !== undefined && isPaired) add(volume === 0 ? 'memory' : 'card', path);
    else if (volume !== undefined) {
      meaning.mayBeElsewhere = rules.volume === undefined;
      if (volume === (rules.volume ?? volume)) add('memory', path);
    } else if (absolute === undefined) {
      add(own, posix.join(folderOf(pathOnVolume(playlist)), path));
      add(own, path);
    } else {
      if (own === 'card' && !inMemory) add('card', absolute);
      // Rockbox also reads such a line from the volume that it starts from.
      if (own === 'memory' || inMemory || volumePrefixes) add('memory', within(root, absolute));
    }
  }
  return meaning;
}
