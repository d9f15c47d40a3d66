import type { Catalogue } from '../../types/catalogue.ts';

export const tracksOf = ({ albums }: Catalogue) => albums.flatMap(({ tracks }) => tracks);

export const titlesOf = (catalogue: Catalogue) => tracksOf(catalogue).map(({ tags }) => tags.title);

export const idsOf = (catalogue: Catalogue) => tracksOf(catalogue).map(({ id }) => id);

/** Each album as a line: `Artist / Album: 1 First, 2-1 Second`. */
export function outline({ albums }: Catalogue) {
  return albums.map(({ artist, name, tracks }) => {
    const titles = tracks.map(({ tags: { discNumber, trackNumber, title } }) => {
      const disc = discNumber > 1 ? `${discNumber}-` : '';
      return trackNumber ? `${disc}${trackNumber} ${title}` : title;
    });
    return `${artist ? `${artist} / ` : ''}${name}: ${titles.join(', ')}`;
  });
}
