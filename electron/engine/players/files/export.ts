import type { Track } from '../../../../shared/model.ts';
import { extensionOf, legalName } from '../../../../shared/names.ts';
import { pickTags, type Tags } from '../../../../shared/tags.ts';
import { streamEdited } from '../../audio/tags/pieces.ts';
import { orUntouched } from '../../audio/tags/write.ts';
import type { Chunks, Volume } from '../../storage/volume.ts';
import { maxFolderLength, namesOf } from './naming.ts';
import { retagged } from './retag.ts';

/** A track of a player that keeps ordinary files, as it goes into an export. */
export function exportTrack(
  volume: Volume,
  track: Track,
  musicFolder: string,
): { path: string; chunks: Chunks } {
  const chunks = streamEdited(
    () => volume.open(track.path),
    (source) => retagged(source, newerThanFile(track)).catch(orUntouched(source)),
  );
  return { path: exportPath(track, musicFolder), chunks };
}

/**
 * What the player knows better than the file. Of a track that another program brought, that is
 * only its stars: the rest may have come, shortened, from the player's index.
 */
function newerThanFile(track: Track): Partial<Tags> {
  if (track.origin) return pickTags(track);
  return track.rating > 0 ? { rating: track.rating } : {};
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
