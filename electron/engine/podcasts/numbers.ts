// The tags that episodes and chapters get on a player. A file that is written again loses its
// bookmark, so what is there keeps its tags, and what arrives is numbered around it.

import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { isFullDate, numberOfDay } from '../../../shared/podcasts.ts';
import { albumOwnerOf, nameKey, type Tags } from '../../../shared/tags.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';
import type { LibraryShow } from './shows.ts';

/** Gives the track on the player whose number has to stay, for an id in the catalogue. */
type CopyOf = (id: string) => Track | undefined;

/** A show as one album. Its tracks have the catalogue's ids, and the tags for their copies. */
export function albumOfShow({ name, episodes }: LibraryShow, copyOf: CopyOf): Album {
  const numbers = numbersAround(
    episodes.map(({ track, date }) => ({
      wish: numberOfDay(date),
      fixed: copyOf(track.id)?.trackNumber,
    })),
  );
  const copies = episodes.flatMap(({ track }) => copyOf(track.id) ?? []);
  const owners = new Set(episodes.map(({ track: { tags } }) => albumOwnerOf(tags)));
  const [owner] = owners;
  const ownNames = { album: name, albumArtist: (owners.size === 1 && owner) || name };
  const latest = copies.findLast(isDated);

  const tracks = episodes.map(({ track, date }, at): CatalogueTrack => {
    // It joins the episodes on the player, which an earlier Cradle filed by the publisher's tags.
    const mate = latest ?? copies.find(({ album }) => nameKey(album) === nameKey(track.tags.album));
    const names = mate ? { album: mate.album, albumArtist: albumOwnerOf(mate) } : ownNames;
    const copy = copyOf(track.id);
    const keptDate = copy && isDated(copy) && !isFullDate(track.tags.date) ? copy.date : undefined;
    const tags: Tags = {
      ...track.tags,
      ...names,
      artist: track.tags.artist || names.albumArtist,
      albumSort: undefined,
      albumArtistSort: undefined,
      date: keptDate ?? date,
      year: parseInt(keptDate ?? date),
      discNumber: 0,
      trackNumber: numbers[at] ?? 0,
      spokenWord: 'podcast',
    };
    return { ...track, tags };
  });
  const newest = episodes.at(-1)?.album;
  const id = `./shows/${name}`;
  const { album, albumArtist: artist } = tracks[0]?.tags ?? ownNames;
  const folder = { key: id, name: album, owner: artist };
  return { id, name, artist, addedAt: newest?.addedAt ?? 0, folder, cover: newest?.cover, tracks };
}

/** A book whose chapters were numbered by their places, which shift when one is deleted. */
export function numberedBook(book: Album, copyOf: CopyOf): Album {
  const isShifted = book.tracks.some(
    ({ id, tags }) => (copyOf(id)?.trackNumber ?? tags.trackNumber) !== tags.trackNumber,
  );
  if (!isShifted) return book;
  const discs = [...groupBy(book.tracks, ({ tags }) => tags.discNumber).values()];
  const tracks = discs.flatMap((chapters) => {
    const numbers = numbersAround(
      chapters.map(({ id, tags }) => ({ wish: tags.trackNumber, fixed: copyOf(id)?.trackNumber })),
    );
    return chapters.map((track, at) => ({
      ...track,
      tags: { ...track.tags, trackNumber: numbers[at] ?? 0 },
    }));
  });
  return { ...book, tracks };
}

/**
 * Rising numbers, each as near to its wish as the fixed ones allow. Where those leave no gap, a
 * track takes the next number that is free, and so plays later than its date.
 */
export function numbersAround(tracks: { wish: number; fixed?: number }[]): number[] {
  const highest: number[] = [];
  for (let at = tracks.length - 1, limit = Infinity; at >= 0; at--) {
    limit = tracks[at]?.fixed || limit - 1;
    highest[at] = limit;
  }
  const used = new Set(tracks.map(({ fixed }) => fixed));
  let last = 0;
  return tracks.map(({ wish, fixed }, at) => {
    if (fixed) last = Math.max(last, fixed);
    if (fixed) return fixed;
    const fitting = Math.min(Math.max(wish, last + 1), highest[at] ?? Infinity);
    const fits = fitting > last;
    let number = fits ? fitting : Math.max(wish, last + 1);
    while (used.has(number)) number++;
    used.add(number);
    if (fits) last = number;
    return number;
  });
}

/** Whether it was given its tags here, and not by an earlier Cradle or another program. */
function isDated({ spokenWord, date, origin }: Track): boolean {
  return spokenWord === 'podcast' && isFullDate(date) && origin !== undefined;
}
