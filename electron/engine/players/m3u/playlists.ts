import * as v from 'valibot';
import { groupBy, withIds } from '../../../../shared/lists.ts';
import type { PlayerContents, TrackList } from '../../../../shared/model.ts';
import {
  extensionOf,
  fold,
  folderOf,
  naturalOrder,
  stemOf,
  within,
} from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { pathOn, pathOnVolume, volumeOf, type VolumeName } from '../../../../shared/pair.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Firmware } from '../files/firmware.ts';
import { FreePaths } from '../files/paths.ts';
import type { VolumeListing } from '../files/scan.ts';
import { leftOutNotices, type CardLists } from './card-lists.ts';
import { changePlaylists, finishChanges, type PlaylistChanges } from './journal.ts';
import { checkPlaylists } from './limits.ts';
import { linesFor, namesJust } from './lines.ts';
import { playlistText, stemFor } from './playlist-file.ts';
import { trackIdsOf, type FoundPlaylists, type Playlist } from './read-playlists.ts';
import type { PlaylistRules } from './rules.ts';

const stateSchema = v.object({
  /** Playlist files in the user's order. No firmware keeps one. */
  playlistOrder: v.array(v.string()),
  /** The rules that they were written by. These change with the firmware or its settings. */
  playlistForm: v.optional(
    v.object({ folder: v.string(), extension: v.string(), separator: v.string() }),
  ),
});
type PlaylistsState = v.InferOutput<typeof stateSchema>;

interface PlaylistsContext {
  volume: Volume;
  listing: VolumeListing;
  firmware: Firmware;
  rules: PlaylistRules;
  card?: CardLists;
}

interface PlannedPlaylists extends PlaylistChanges {
  /** By list id. */
  playlists: Map<string, Playlist>;
}

/** The `.m3u` files of a volume, kept in step with a library's playlists. */
export class Playlists {
  readonly lists: TrackList[];
  private current: Map<string, Playlist>;
  private unfinished?: PlaylistChanges;
  private form: PlaylistsState['playlistForm'];
  /** To be written anew, without their dead lines, even if nothing else changes. */
  private readonly mending = new Set<Playlist>();
  /** Written by other rules, and so to be moved and written anew. */
  private readonly outdated: Set<Playlist>;

  constructor(
    private readonly context: PlaylistsContext,
    found: FoundPlaylists,
    stored: unknown,
  ) {
    const state: PlaylistsState = v.is(stateSchema, stored) ? stored : { playlistOrder: [] };
    const places = new Map(state.playlistOrder.map((path, place) => [path, place]));
    const placeOf = ({ path }: Playlist): number => places.get(path) ?? places.size;
    const playlists = found.playlists.toSorted(
      (a, b) => placeOf(a) - placeOf(b) || naturalOrder(a.name, b.name),
    );
    this.lists = withIds(playlists.map((list) => ({ name: list.name, tracks: trackIdsOf(list) })));
    this.current = new Map(this.lists.map(({ id }, index) => [id, playlists[index] as Playlist]));
    this.unfinished = found.unfinished;

    const form = state.playlistForm ?? formOf(context.rules);
    const hasOldForm = ({ path }: Playlist): boolean =>
      places.has(path) &&
      fold(folderOf(pathOnVolume(path))) === form.folder &&
      extensionOf(path) === form.extension;
    const isSameForm = JSON.stringify(form) === JSON.stringify(formOf(context.rules));
    this.outdated = new Set(isSameForm ? [] : playlists.filter(hasOldForm));
    this.form = form;
  }

  state(): PlaylistsState {
    const { card, rules } = this.context;
    const onCard = card?.state([...this.current.values()], this.unfinished, rules);
    return { playlistOrder: this.paths, playlistForm: this.form, ...onCard };
  }

  unsettled(contents: PlayerContents): boolean {
    const isDue = this.unfinished !== undefined && !this.context.card?.onlyWaits(this.unfinished);
    return isDue || this.plan(contents).write.length > 0;
  }

  mend(playlist: Playlist): void {
    this.mending.add(playlist);
  }

  check(contents: PlayerContents): string[] {
    const { write, playlists } = this.plan(contents);
    const written = new Set(write.map(({ path }) => path));
    const changed = [...playlists.values()].filter(({ path }) => written.has(path));
    return [
      ...checkPlaylists(contents.playlists, write, this.context.rules),
      ...leftOutNotices(changed, contents.tracks),
    ];
  }

  async commit(contents: PlayerContents): Promise<void> {
    const { volume, rules, card } = this.context;
    const possible = (changes: PlaylistChanges): PlaylistChanges =>
      card?.putOff(changes) ?? changes;
    if (this.unfinished) await finishChanges(volume, possible(this.unfinished));
    this.unfinished = undefined;
    const { playlists, ...changes } = this.plan(contents);
    await changePlaylists(volume, possible(changes));
    this.current = playlists;
    this.form = formOf(rules);
  }

  private get paths(): string[] {
    return [...this.current.values()].map(({ path }) => path);
  }

  private plan({ tracks, playlists: lists }: PlayerContents): PlannedPlaylists {
    const { listing, firmware, rules } = this.context;
    const pathOf = new Map(tracks.map(({ id, path }) => [id, path]));
    const trackPaths = once(() => new Set(tracks.map(({ path }) => fold(path))));
    const free = once(
      () => new FreePaths({ ...listing, files: [...listing.files, ...this.paths] }, firmware),
    );
    const formerOf = this.matcher(lists);
    const planned: PlannedPlaylists = { playlists: new Map(), write: [], remove: [] };
    for (const { id, name, tracks: ids } of lists) {
      const former = formerOf(id, ids);
      const wanted = ids.flatMap((id) => {
        const path = pathOf.get(id);
        return path === undefined ? [] : [{ id, path }];
      });
      const mending = !!former && this.mending.has(former);
      const isWritten = former?.name === name && namesJust(former, wanted);
      if (isWritten && !mending && !this.outdated.has(former)) {
        planned.playlists.set(id, former);
        continue;
      }
      const path = this.pathFor(name, wanted, former, free());
      // A dead line whose track is back would stand beside the list's own line for it.
      const dropsDead = (meant: string[]): boolean =>
        mending || meant.some((path) => trackPaths().has(fold(path)));
      const lines = linesFor({ path, tracks: wanted, former, dropsDead }, rules);
      const locations = lines.map(({ location }) => location);
      planned.playlists.set(id, { path, name, lines, crlf: rules.lineEnd === '\r\n' });
      planned.write.push({ path, text: playlistText({ path, name, locations }, rules) });
    }
    const kept = new Set([...planned.playlists.values()].map(({ path }) => path));
    return { ...planned, remove: this.paths.filter((path) => !kept.has(path)) };
  }

  /** Finds a list's file by its id. Undoing a rename brings a new id, but the same tracks. */
  private matcher(lists: TrackList[]): (id: string, tracks: string[]) => Playlist | undefined {
    const ids = new Set(lists.map(({ id }) => id));
    const leaving = [...this.current]
      .filter(([id]) => !ids.has(id))
      .map(([, playlist]) => playlist);
    const byTracks = groupBy(leaving, (playlist) => trackIdsOf(playlist).join());
    return (id, tracks) => this.current.get(id) ?? byTracks.get(tracks.join())?.pop();
  }

  /** A list stays in the folder where the user put it, unless the rules say where it belongs. */
  private pathFor(
    name: string,
    tracks: { path: string }[],
    former: Playlist | undefined,
    free: FreePaths,
  ): string {
    const { firmware, rules } = this.context;
    const volume = volumeFor(tracks, former, rules);
    const stays =
      former &&
      !this.outdated.has(former) &&
      !rules.besideTracks &&
      volumeOf(former.path) === volume;
    const folder = stays ? folderOf(former.path) : folderFor(tracks, volume, rules, free);
    const extension = stays ? extensionOf(former.path) : rules.extension;
    const isInPlace =
      former &&
      fold(folderOf(former.path)) === fold(folder) &&
      extensionOf(former.path) === extension;
    if (isInPlace && name === former.name) return former.path;
    const stem = stemFor(name, firmware);
    const isRespelled = isInPlace && fold(stem) === fold(stemOf(former.path));
    return isRespelled
      ? within(folderOf(former.path), `${stem}.${extension}`)
      : free.file(folder, name, extension);
  }
}

/** Where a list cannot name the other volume, it lies on the one that holds most of its tracks. */
function volumeFor(
  tracks: { path: string }[],
  former: Playlist | undefined,
  { isPaired, volumePrefixes }: PlaylistRules,
): VolumeName {
  const cardLead = tracks.reduce((sum, { path }) => sum + (volumeOf(path) === 'card' ? 1 : -1), 0);
  if (!isPaired || volumePrefixes || cardLead === 0) return volumeOf(former?.path ?? '');
  return cardLead > 0 ? 'card' : 'memory';
}

function formOf({
  folder,
  extension,
  separator,
}: PlaylistRules): NonNullable<PlaylistsState['playlistForm']> {
  return { folder: fold(folder), extension, separator };
}

function folderFor(
  tracks: { path: string }[],
  volume: VolumeName,
  rules: PlaylistRules,
  free: FreePaths,
): string {
  const own = tracks.filter(({ path }) => volumeOf(path) === volume);
  let shared = rules.besideTracks ? folderOf(own[0]?.path ?? '') : '';
  for (const { path } of own) {
    while (shared && !path.startsWith(`${shared}/`)) shared = folderOf(shared);
  }
  return pathOnVolume(shared) ? shared : free.settingsFolder(pathOn(volume, rules.folder));
}
