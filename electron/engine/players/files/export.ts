import type { Track } from '../../../../shared/model.ts';
import { extensionOf, legalName } from '../../../../shared/names.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { streamOf } from '../../storage/byte-source.ts';
import type { Chunks, Volume } from '../../storage/volume.ts';
import { maxFolderLength, namesOf } from './naming.ts';

/** A track of a player that keeps ordinary files, as it goes into an export. */
export function exportTrack(
  volume: Volume,
  track: Track,
  musicFolder: string,
): { path: string; chunks: Chunks } {
  return { path: exportPath(track, musicFolder), chunks: streamOf(() => volume.open(track.path)) };
}

/** `Album artist/Album/NN Title.extension`, in the tags' own letters. */
export function pathByTags(tags: Tags, extension: string): string {
  const { folders, stem } = namesOf(tags);
  const names = folders.map((name) => legalName(name, maxFolderLength));
  return [...names, `${legalName(stem)}.${extension}`].join('/');
}

/**
 * Cradle's own copies get back the letters that the player's disk lacks. Other tracks, and those
 * of no album, are known only by their folder, and keep it.
 */
function exportPath(track: Track, musicFolder: string): string {
  const extension = extensionOf(track.path);
  if (track.origin && track.album) return pathByTags(track, extension);
  const top = `${musicFolder}/`;
  const start =
    track.path.slice(0, top.length).toLowerCase() === top.toLowerCase() ? top.length : 0;
  const names = track.path.slice(start, -extension.length - 1).split('/');
  if (track.origin) names.splice(-1, 1, namesOf(track).stem);
  return `${names.map((name) => legalName(name)).join('/')}.${extension}`;
}
