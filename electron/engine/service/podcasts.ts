// The engine's side of the podcasts page.

import { CradleError } from '../../../shared/errors.ts';
import { naturalOrder } from '../../../shared/names.ts';
import { isFinished } from '../../../shared/plays.ts';
import type { PodcastsView, ShownBook } from '../../../shared/podcast-calls.ts';
import { sortKey, type Category } from '../../../shared/tags.ts';
import { takenBy } from '../choose/taken.ts';
import { TrackIndex } from '../match/references.ts';
import { loadNotes, markEpisodes, statusFinder, type Witness } from '../podcasts/heard.ts';
import { loadMarks, markFolders } from '../podcasts/marks.ts';
import { showsOf } from '../podcasts/shows.ts';
import { isInside } from '../storage/containment.ts';
import { placeOnDisk } from '../ticks/places.ts';
import type { Album, LibraryCatalogue } from '../types/catalogue.ts';
import { choiceOf, shownCatalogue, type OpenChoice } from './choice.ts';

/** `players` are the connected ones, by their paths. */
export async function podcastsOf(
  catalogue: LibraryCatalogue,
  players: Map<string, OpenChoice>,
): Promise<PodcastsView> {
  const witnesses = witnessesOf(players);
  const [{ notes, faults }, marked] = [await loadNotes(), loadMarks()];
  const statusOf = statusFinder(notes, new TrackIndex(catalogue), witnesses);
  const connected = [...players].map(([path, { choice, compared }]) => ({
    path,
    episodes: choice.episodes,
    isTicked: takenBy(catalogue, choice).isTicked,
    copyOf: compared.witness.copyOf,
  }));
  const pathsWhere = (holds: (player: (typeof connected)[number]) => unknown): string[] =>
    connected.filter(holds).map(({ path }) => path);
  const shows = showsOf(catalogue).map(({ name, episodes }) => ({
    name,
    players: pathsWhere(({ isTicked }) => episodes.some(({ track }) => isTicked(track.id))),
    episodes: episodes.toReversed().map(({ track: { id, tags, durationMs }, date }) => ({
      id,
      title: tags.title,
      date,
      durationMs,
      status: statusOf(id),
      players: pathsWhere(({ copyOf }) => copyOf(id)),
    })),
  }));
  const books = catalogue.albums.filter(({ tracks }) =>
    tracks.every(({ category }) => category === 'audiobook'),
  );
  return {
    shows: shows.sort((a, b) => naturalOrder(sortKey(a.name), sortKey(b.name))),
    books: books.map((book) => shownBook(book, witnesses)),
    marks: marked.marks
      .filter(({ path }) => touches(catalogue, path))
      .map(({ path, category }) => ({ path, category })),
    players: connected.map(({ path, episodes }) => ({ path, episodes })),
    faults: [...marked.faults, ...faults],
  };
}

/** The listener is in the chapter that was played last, or the furthest if no player says when. */
function shownBook({ name, artist, tracks }: Album, witnesses: Witness[]): ShownBook {
  let [durationMs, latest] = [0, -1];
  let progress: ShownBook['progress'];
  for (const { id, tags, durationMs: ownMs } of tracks) {
    for (const heard of witnesses.flatMap(({ copyOf }) => copyOf(id)?.heard ?? [])) {
      const { finished, positionMs, lastPlayedAt = latest } = heard;
      if (lastPlayedAt < latest) continue;
      latest = lastPlayedAt;
      const isAtEnd = finished && (positionMs === 0 || isFinished(positionMs, ownMs));
      progress = {
        heardMs: durationMs + (isAtEnd ? ownMs : Math.min(positionMs, ownMs)),
        chapter: tags.title,
      };
    }
    durationMs += ownMs;
  }
  return {
    name,
    author: artist,
    first: tracks[0]?.id ?? '',
    chapters: tracks.length,
    durationMs,
    progress,
  };
}

function touches({ folders }: LibraryCatalogue, path: string): boolean {
  return folders.some(({ root }) => isInside(path, root) || isInside(root, path));
}

function witnessesOf(players: Map<string, OpenChoice>): Witness[] {
  return [...players.values()].map(({ compared }) => compared.witness);
}

/** A player that cannot be read is left out: its own page says why. */
async function openAll(paths: string[], readsPlayers: boolean): Promise<Map<string, OpenChoice>> {
  const players = new Map<string, OpenChoice>();
  for (const path of paths) {
    const open = await choiceOf(path, readsPlayers).catch(() => undefined);
    if (open) players.set(path, open);
  }
  return players;
}

export const podcastService = {
  async listPodcasts(args: { paths: string[]; readsPlayers: boolean }): Promise<PodcastsView> {
    const players = await openAll(args.paths, args.readsPlayers);
    return podcastsOf(shownCatalogue(), players);
  },

  async markEpisodes(args: {
    tracks: string[];
    status: 'new' | 'heard';
    paths: string[];
  }): Promise<void> {
    const witnesses = witnessesOf(await openAll(args.paths, false));
    const index = new TrackIndex(shownCatalogue());
    await markEpisodes(
      args.tracks.flatMap((id) => index.withId(id) ?? []),
      args.status,
      index,
      witnesses,
    );
  },

  /** Without a category, the folder loses its mark. */
  async markFolder({ path, category }: { path: string; category?: Category }): Promise<void> {
    const place = placeOnDisk(path) ?? path;
    if (category && !touches(shownCatalogue(), place)) {
      const remedy = 'Add it to the library first, and then mark it.';
      throw new CradleError('invalid', 'This folder is not in the library.', { path, remedy });
    }
    await markFolders([place], category);
  },
};
