// The playlists of a paired player's card. The state holds a copy of each, so that they can be
// shown and changed while the card is out. Such a change is written when the card is back.

import * as v from 'valibot';
import { maxPlaylistBytes } from '../../../../shared/formats/playlist/decode.ts';
import type { Track } from '../../../../shared/model.ts';
import { volumeOf } from '../../../../shared/pair.ts';
import { countOf } from '../../../../shared/units.ts';
import { readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Firmware } from '../files/firmware.ts';
import { changesSchema, type PlaylistChanges } from './journal.ts';
import { isElsewhere } from './locations.ts';
import { parsePlaylist, playlistText } from './playlist-file.ts';
import type { Playlist } from './read-playlists.ts';
import type { PlaylistRules } from './rules.ts';

const stateSchema = v.object({
  /** As they were when the card was last in. */
  cardLists: changesSchema.entries.write,
  cardListChanges: v.optional(changesSchema),
});
type CardListsState = v.InferOutput<typeof stateSchema>;

const noChanges: PlaylistChanges = { write: [], remove: [] };
const isOnCard = (path: string): boolean => volumeOf(path) === 'card';

export class CardLists {
  readonly isOut: boolean;
  private readonly seen: CardListsState['cardLists'];
  private waiting: PlaylistChanges;

  constructor(
    private readonly volume: Volume,
    private readonly firmware: Firmware,
    stored: unknown,
  ) {
    const state: CardListsState = v.is(stateSchema, stored) ? stored : { cardLists: [] };
    this.isOut = !volume.parts?.card;
    this.seen = state.cardLists;
    this.waiting = state.cardListChanges ?? noChanges;
  }

  /** The files that cannot be read now. */
  get away(): PlaylistChanges['write'] {
    return this.isOut ? this.seen : [];
  }

  /** Adds the changes that wait. A list that was changed on the card meanwhile stays as it is. */
  async withWaiting(interrupted?: PlaylistChanges): Promise<PlaylistChanges | undefined> {
    const changed = new Set<string>();
    for (const path of this.isOut ? [] : pathsOf(this.waiting)) {
      if (!(await this.isAsSeen(path))) changed.add(path);
    }
    this.waiting = only(this.waiting, (path) => !changed.has(path));
    if (pathsOf(this.waiting).length === 0) return interrupted;
    return joined(this.waiting, interrupted ?? noChanges);
  }

  /** Whether nothing of `changes` can be done, and all of it is remembered. */
  onlyWaits(changes: PlaylistChanges): boolean {
    const waiting = new Set(pathsOf(this.waiting));
    return this.isOut && waiting.size > 0 && pathsOf(changes).every((path) => waiting.has(path));
  }

  /** Keeps what has to wait for the card, and returns the rest. */
  putOff(changes: PlaylistChanges): PlaylistChanges {
    if (!this.isOut) return changes;
    this.waiting = joined(this.waiting, only(changes, isOnCard));
    return only(changes, (path) => !isOnCard(path));
  }

  state(
    playlists: Playlist[],
    unfinished: PlaylistChanges | undefined,
    rules: PlaylistRules,
  ): CardListsState {
    const waits = pathsOf(this.waiting).length > 0 && (this.isOut || unfinished);
    if (this.isOut || waits) {
      return { cardLists: this.seen, cardListChanges: waits ? this.waiting : undefined };
    }
    const cardLists = playlists
      .filter(({ path }) => isOnCard(path))
      .map(({ path, name, lines }) => {
        const locations = lines.map(({ location }) => location);
        return { path, text: playlistText({ path, name, locations }, rules) };
      });
    return { cardLists, cardListChanges: undefined };
  }

  private async isAsSeen(path: string): Promise<boolean> {
    const size = await this.volume.sizeOf(path);
    const seen = this.seen.find((list) => list.path === path);
    // An empty file is what a cut leaves.
    if (!size || !seen || size > maxPlaylistBytes) return !size;
    const linesOf = (bytes: Uint8Array): string =>
      parsePlaylist(path, bytes, this.firmware).locations.join('\n');
    const bytes = await readWhole(this.volume, path, maxPlaylistBytes);
    try {
      return linesOf(bytes) === linesOf(Buffer.from(seen.text));
    } catch {
      return false;
    }
  }
}

function pathsOf({ write, remove }: PlaylistChanges): string[] {
  return [...write.map(({ path }) => path), ...remove];
}

function only(
  { write, remove }: PlaylistChanges,
  picks: (path: string) => boolean,
): PlaylistChanges {
  return { write: write.filter(({ path }) => picks(path)), remove: remove.filter(picks) };
}

function joined(earlier: PlaylistChanges, later: PlaylistChanges): PlaylistChanges {
  const overtaken = new Set(pathsOf(later));
  const { write, remove } = only(earlier, (path) => !overtaken.has(path));
  return { write: [...write, ...later.write], remove: [...remove, ...later.remove] };
}

const maxNamedTracks = 5;

/** Says which tracks of each list the player will not play, as they lie on the other volume. */
export function leftOutNotices(playlists: Playlist[], tracks: Track[]): string[] {
  const split = playlists.filter(({ lines }) =>
    lines.some(({ location }) => isElsewhere(location)),
  );
  const titles = new Map(split.length > 0 ? tracks.map(({ id, title }) => [id, title]) : []);
  return split.flatMap(({ name, path, lines }) => {
    const ids = lines.flatMap(({ location, track }) => (isElsewhere(location) && track?.id) || []);
    const leftOut = [...new Set(ids)].map((id) => `“${titles.get(id)}”`);
    if (leftOut.length === 0) return [];
    const more = leftOut.length - maxNamedTracks;
    const named =
      leftOut.slice(0, maxNamedTracks).join(', ') + (more > 0 ? ` and ${more} more` : '');
    const [here, there] = isOnCard(path)
      ? ['on the card', 'in the memory']
      : ['in the memory', 'on the card'];
    return (
      `This player’s playlists cannot span its memory and its card. “${name}” is ${here}, so it ` +
      `leaves out ${countOf(leftOut.length, 'track')} ${there}: ${named}. ` +
      'Move those albums across to have the whole list played.'
    );
  });
}
