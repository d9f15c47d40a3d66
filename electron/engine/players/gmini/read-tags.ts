import {
  listTypes,
  type ArcLibrary,
  type ArcList,
} from '../../../../shared/formats/arclib/layout.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { fold } from '../../../../shared/names.ts';
import { unknownArtist } from '../files/naming.ts';
import { tagsOf } from './entries.ts';
import { unknownGenre } from './menus.ts';

/**
 * The tags of each file. A record has no album artist, disc or free genre, but the menus that
 * Cradle wrote show them, so albums stay whole and in order even without Cradle's state.
 */
export function tagsIn({ files, lists }: ArcLibrary): Partial<Tags>[] {
  const tags = files.map(tagsOf);
  const below = (list?: ArcList): ArcList[] =>
    list?.entries.flatMap((id) => lists[id - files.length] ?? []) ?? [];
  const tracksOf = (list: ArcList): Partial<Tags>[] => list.entries.flatMap((id) => tags[id] ?? []);
  const menus = below(lists[0]);
  if (lists[0]?.name !== 'ROOT' || menus[0]?.name !== 'Artists') return tags;

  for (const artist of below(menus[0])) {
    for (const album of below(artist).filter(({ type }) => type === listTypes.album)) {
      const tracks = tracksOf(album);
      const isOwn = (track: Partial<Tags>): boolean =>
        fold(track.artist || unknownArtist) === fold(artist.name);
      if (!tracks.every(isOwn)) for (const track of tracks) track.albumArtist = artist.name;
      numberDiscs(tracks);
    }
  }
  for (const genre of below(menus.find(({ name }) => name === 'Genres'))) {
    if (genre.name !== unknownGenre) for (const track of tracksOf(genre)) track.genre = genre.name;
  }
  return tags;
}

/** Where the track numbers of an album fall back, its next disc begins. */
function numberDiscs(album: Partial<Tags>[]): void {
  let [disc, last] = [1, 0];
  for (const track of album) {
    const { trackNumber = 0 } = track;
    if (trackNumber < last) disc++;
    if (disc > 1) track.discNumber = disc;
    last = trackNumber;
  }
}
