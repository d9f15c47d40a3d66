// Holds a library's podcasts and books against a player, between matching and choosing.

import type { Track } from '../../../shared/model.ts';
import { fileNameOf } from '../../../shared/names.ts';
import type { EpisodeStatus } from '../../../shared/podcast-calls.ts';
import type { Category } from '../../../shared/tags.ts';
import { fileTagsChecksum } from '../audio/tag-checksums.ts';
import { categoryOf, categoryOfFolder } from '../catalogue/albums/category.ts';
import { referenceTo, type TrackIndex, type TrackReference } from '../match/references.ts';
import { asGone } from '../players/gone.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Listening } from '../types/choice.ts';
import type { Comparison, Match } from '../types/match.ts';
import { findEpisode, noteSync, statusFinder, type EpisodeNote, type Witness } from './heard.ts';
import { albumOfShow, numberedBook } from './numbers.ts';
import type { LibraryShow } from './shows.ts';

/**
 * The same comparison, in which no episode or chapter is out of date unless its own file has
 * changed. Writing one again would lose its bookmark. `categories` are those that the player has.
 */
export function withSteadyNames<Compared extends Comparison>(
  comparison: Compared,
  categories: Category[],
): Compared {
  const { catalogue } = comparison;
  if (catalogue.albums.every(({ tracks }) => !tracks.some(isSpoken))) return comparison;
  const matches = new Map(comparison.matches);
  const albums = catalogue.albums.map((album) => {
    for (const source of album.tracks.filter(isSpoken)) {
      const match = matches.get(source.id);
      if (match?.change === 'tags' && !hasChangedItself(source, match.track, categories)) {
        matches.set(source.id, { ...match, change: undefined });
      }
    }
    const steadyCopyOf = (id: string): Track | undefined => {
      const match = matches.get(id);
      return match?.change ? undefined : match?.track;
    };
    const isBook = album.tracks.every(({ category }) => category === 'audiobook');
    return isBook ? numberedBook(album, steadyCopyOf) : album;
  });
  return { ...comparison, catalogue: { ...catalogue, albums }, matches };
}

function isSpoken({ category }: CatalogueTrack): boolean {
  return category === 'podcast' || category === 'audiobook';
}

function hasChangedItself(source: CatalogueTrack, track: Track, categories: Category[]): boolean {
  const { category, fileTags, tags } = source;
  const isRefiled =
    categories.includes(category) && track.category !== category && track.spokenWord !== category;
  // A book without tags takes its name from its folder, and follows when that is renamed.
  const isRenamedBook = category === 'audiobook' && track.album !== tags.album;
  return isRefiled || isRenamedBook || track.origin?.tagsChecksum !== fileTagsChecksum(fileTags);
}

export function witnessOf(
  player: string,
  matches: Map<string, Match>,
  gone: TrackReference[],
  index: TrackIndex,
): Witness {
  const goneIds = new Set(gone.map((reference) => findEpisode(reference, index)?.id));
  return { player, copyOf: (id) => matches.get(id)?.track, isGone: (id) => goneIds.has(id) };
}

export function listeningOf(
  libraryShows: LibraryShow[],
  { tracks, matched }: Comparison,
  witness: Witness,
  notes: EpisodeNote[],
  index: TrackIndex,
  markedAs: (path: string) => Category | undefined,
): Listening {
  const statusOf = statusFinder(libraryShows.length > 0 ? notes : [], index, [witness]);
  const statuses = new Map<string, EpisodeStatus>();
  const shows = libraryShows.map((show) => {
    const album = albumOfShow(show, witness.copyOf);
    const episodes = album.tracks.map((track) => ({ track, status: statusOf(track.id) }));
    for (const { track, status } of episodes) {
      const copy = witness.copyOf(track.id);
      if (copy) statuses.set(copy.id, status);
    }
    return { album, episodes };
  });
  // A podcatcher deletes old episodes at home, whether they have been heard on the player or not.
  for (const track of tracks) {
    if (!track.heard || matched.has(track) || !isEpisode(track, markedAs)) continue;
    statuses.set(track.id, track.heard.finished ? 'heard' : 'begun');
  }
  return { shows, statuses };
}

/** Not every player has a place for podcasts, so its category does not always tell. */
function isEpisode(track: Track, markedAs: (path: string) => Category | undefined): boolean {
  const source = track.origin?.source ?? '';
  const marked = markedAs(source);
  if (marked) return marked === 'podcast';
  const ofFolder = categoryOfFolder(source);
  return [track.category, categoryOf(track, fileNameOf(source), ofFolder)].includes('podcast');
}

/**
 * What a sync leaves behind of what was heard. `gone` is for the player's state, which tells another
 * computer not to bring those episodes back. `save` writes this computer's notes.
 */
export function memoryOf(
  { shows, statuses }: Listening,
  { tracks: onPlayer, matched }: Comparison,
  witness: Witness,
  before: TrackReference[],
  index: TrackIndex,
): { gone: TrackReference[]; save(): Promise<void> } {
  const episodes = shows.flatMap((show) => show.episodes);
  const heard = episodes.filter(
    ({ track: { id }, status }) => status === 'heard' && (witness.isGone(id) || witness.copyOf(id)),
  );
  const ids = new Set(heard.map(({ track }) => track.id));
  // These are not in the library now, but may be downloaded again.
  const elsewhere = [
    ...before.filter((reference) => !findEpisode(reference, index)),
    ...onPlayer
      .filter((track) => statuses.get(track.id) === 'heard' && !matched.has(track))
      .flatMap(asGone),
  ];
  const tracks = episodes.map(({ track }) => track);
  return {
    gone: [...elsewhere, ...heard.map(({ track }) => referenceTo(track))],
    save: async () => (tracks.length > 0 ? noteSync(tracks, index, witness, ids) : undefined),
  };
}
