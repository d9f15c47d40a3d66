import { CradleError } from '../../../../shared/errors.ts';
import { maxPlaylistEntries } from '../../../../shared/formats/playlist/decode.ts';
import { groupBy, withIds } from '../../../../shared/lists.ts';
import type { Library, TrackList } from '../../../../shared/model.ts';
import { extensionOf, fold, folderOf, stemOf } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { countOf } from '../../../../shared/units.ts';
import type { Volume } from '../../storage/volume.ts';
import { FreePaths } from '../files/paths.ts';
import type { Contents } from '../files/scan.ts';
import type { LibrarySize } from '../player.ts';
import { clipFirmware } from './firmware.ts';
import { changePlaylists, finishChanges } from './journal.ts';
import type { PlaylistChanges } from './journal.ts';
import { locationOf, pathsMeantBy, playlistText, stemFor } from './playlist-file.ts';
import { trackIdsOf } from './read-playlists.ts';
import type { FoundPlaylists, Line, Playlist } from './read-playlists.ts';

interface Draft extends PlaylistChanges {
  /** By list id. */
  playlists: Map<string, Playlist>;
}

/** The `.m3u` files of a volume, kept in step with a library's playlists. */
export class Playlists {
  readonly lists: TrackList[];
  private current: Map<string, Playlist>;
  private unfinished?: PlaylistChanges;
  /** To be written anew, without their dead lines, even if nothing else changes. */
  private readonly mending = new Set<Playlist>();

  constructor(
    private readonly volume: Volume,
    private readonly contents: Contents,
    { playlists, unfinished }: FoundPlaylists,
  ) {
    this.lists = withIds(playlists.map((list) => ({ name: list.name, tracks: trackIdsOf(list) })));
    this.current = new Map(this.lists.map(({ id }, index) => [id, playlists[index] as Playlist]));
    this.unfinished = unfinished;
  }

  get order(): string[] {
    return [...this.current.values()].map(({ path }) => path);
  }

  unsettled(library: Library): boolean {
    return this.unfinished !== undefined || this.draft(library).write.length > 0;
  }

  mend(playlist: Playlist): void {
    this.mending.add(playlist);
  }

  /** Throws for a list that could not be read back, and warns of lines that may not play. */
  check(library: Library): string[] {
    const long = library.playlists.find(({ tracks }) => tracks.length > maxPlaylistEntries);
    if (long) {
      const message = `A playlist holds at most ${countOf(maxPlaylistEntries, 'track')}.`;
      throw new CradleError('limit', message, { path: long.name });
    }
    return this.draft(library)
      .write.filter(({ text }) => /^\.\.\\|[^\0-\x7f]/m.test(text))
      .map(
        ({ path }) =>
          `${path} names tracks outside its folder or by names that are not ASCII. The player may skip those.`,
      );
  }

  async commit(library: Library): Promise<void> {
    if (this.unfinished) await finishChanges(this.volume, this.unfinished);
    this.unfinished = undefined;
    const { playlists, ...changes } = this.draft(library);
    await changePlaylists(this.volume, changes);
    this.current = playlists;
  }

  private draft({ tracks, playlists: lists }: Library): Draft {
    const pathOf = new Map(tracks.map(({ id, path }) => [id, path]));
    const free = once(
      () =>
        new FreePaths(
          { ...this.contents, files: [...this.contents.files, ...this.order] },
          clipFirmware,
        ),
    );
    const formerOf = this.matcher(lists);
    const trackPaths = once(() => new Set(tracks.map(({ path }) => fold(path))));
    // A dead line whose track is back would stand beside the list's own line for it.
    const isSpent = (line: Line, playlist: Playlist): boolean =>
      line.dead === true &&
      (this.mending.has(playlist) ||
        pathsMeantBy(line.location, playlist.path).some((path) => trackPaths().has(fold(path))));
    const draft: Draft = { playlists: new Map(), write: [], remove: [] };
    for (const list of lists) {
      const former = formerOf(list);
      const wanted = list.tracks.flatMap((id) => {
        const path = pathOf.get(id);
        return path === undefined ? [] : [{ id, path }];
      });
      if (
        former &&
        former.name === list.name &&
        !this.mending.has(former) &&
        names(former, wanted)
      ) {
        draft.playlists.set(list.id, former);
        continue;
      }
      const path = pathFor(list.name, former, free());
      const own = wanted.map((track) => ({ location: locationOf(track.path, path), track }));
      const lines = former ? withForeignLines(own, former, (line) => isSpent(line, former)) : own;
      const locations = lines.map(({ location }) => location);
      draft.playlists.set(list.id, { path, name: list.name, lines, crlf: true });
      draft.write.push({ path, text: playlistText({ path, name: list.name, locations }) });
    }
    const kept = new Set([...draft.playlists.values()].map(({ path }) => path));
    return { ...draft, remove: this.order.filter((path) => !kept.has(path)) };
  }

  /** Finds a list's file by its id. Undoing a rename brings a new id, but the same tracks. */
  private matcher(lists: TrackList[]): (list: TrackList) => Playlist | undefined {
    const ids = new Set(lists.map(({ id }) => id));
    const leaving = [...this.current]
      .filter(([id]) => !ids.has(id))
      .map(([, playlist]) => playlist);
    const byTracks = groupBy(leaving, (playlist) => trackIdsOf(playlist).join());
    return (list) => this.current.get(list.id) ?? byTracks.get(list.tracks.join())?.pop();
  }
}

/** The most that playlists take while they change: the old files, the new ones and the journal. */
export function playlistBytes({ lists, entries }: LibrarySize, clusterBytes: number): number {
  const maxLineBytes = 300;
  return 3 * maxLineBytes * (entries + lists) + (lists + 3) * clusterBytes;
}

/** Whether the playlist's lines name just these files. */
function names({ lines }: Playlist, tracks: { path: string }[]): boolean {
  const named = lines.flatMap(({ track }) => track?.path ?? []);
  return (
    named.length === tracks.length &&
    tracks.every(({ path }, index) => fold(path) === fold(named[index] ?? ''))
  );
}

/** A renamed list stays in its folder, since lines that Cradle cannot resolve start from there. */
function pathFor(name: string, former: Playlist | undefined, free: FreePaths): string {
  if (!former) return free.file(free.folder([clipFirmware.folders.music]), name, 'm3u');
  if (name === former.name || fold(stemFor(name)) === fold(stemOf(former.path))) return former.path;
  return free.file(folderOf(former.path), name, extensionOf(former.path));
}

/** Puts the lines that name no track back, each behind as many tracks as it stood before. */
function withForeignLines(own: Line[], former: Playlist, drop: (line: Line) => boolean): Line[] {
  let next = 0;
  const lines = former.lines.flatMap((line) => {
    if (line.track) return own[next++] ?? [];
    return drop(line) ? [] : line;
  });
  return lines.concat(own.slice(next));
}
