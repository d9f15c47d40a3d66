// A player's state stores these, so a change to either needs a migration.

import { crc32 } from 'node:zlib';
import { pickTags, withoutSoundCheck, type Tags } from '../../../shared/tags.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';

/** Of the tags that tell two files with the same audio apart. */
export function fileTagsChecksum(tags: Tags): string {
  const { title, artist, album, albumArtist, genre, year, trackNumber, discNumber, rating } = tags;
  const fields = [title, artist, album, albumArtist, genre, year, trackNumber, discNumber, rating];
  return crc32(JSON.stringify(fields)).toString(16);
}

/**
 * Of all that a library says of a track, but for its stars, which travel by themselves. Renaming a
 * file that has no title, or moving it when it is alone in its album, is no new tag.
 */
export function libraryTagsChecksum(track: CatalogueTrack, album?: Album): string {
  const isLoose = track.untitled && album?.tracks.length === 1;
  const tags = pickTags(withoutSoundCheck(isLoose ? track.fileTags : track.tags));
  const title = track.untitled ? '' : tags.title;
  return crc32(JSON.stringify([{ ...tags, title, rating: 0 }, track.category])).toString(16);
}
