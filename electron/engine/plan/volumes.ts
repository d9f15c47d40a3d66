// Shares the music out between a player's memory and its card. A player without a card has one share.

import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import { volumeNames, volumeOf, type VolumeName } from '../../../shared/pair.ts';
import { factsOfVolume, type PlayerFacts } from '../players/facts.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import type { Match } from '../types/match.ts';
import type { Wanted, WantedAlbum } from '../types/wanted.ts';
import { Allocator, type Removable, type Schedule } from './allocator.ts';
import { albumFolderKey } from './costs.ts';
import type { Need, TransferOptions } from './needs.ts';

export interface FitOptions extends Pick<TransferOptions, 'folder' | 'formerPaths'> {
  /** No volume starts with more room than this. */
  maxBytes?: number;
}

interface Sharing {
  wanted: Wanted;
  /** Those of each wanted album. */
  needs: Need[][];
  matches: Map<string, Match>;
  removable: Removable;
  libraries: string[];
}

/** The memory keeps room in the state for songs of this size, as many as the card could still take. */
const usualTrackBytes = 3e6;
const usualEntryBytes = 2000;
const maxSpareShare = 0.01;

export class Volumes {
  private readonly memory: Allocator;
  /** Absent also while the card is out. */
  private readonly card?: Allocator;
  /** What has room, by its key, in the order in which it got it. */
  private readonly taken = new Map<string, VolumeName>();
  /** The volume of each album that has tracks on the player, or has been given room. */
  private readonly homes = new Map<WantedAlbum, VolumeName>();
  /** The volume that holds a folder of that artist and album. */
  private readonly folders = new Map<string, VolumeName>();
  private readonly albumOf = new Map<string, WantedAlbum>();
  private readonly needsOf: Map<WantedAlbum, Need[]>;
  private readonly listsOf: Map<WantedAlbum, { list: CataloguePlaylist }[]>;
  private readonly listHomes = new Map<CataloguePlaylist, VolumeName | undefined>();
  /** The volume of the folder that the user has named, if the player has it. */
  private readonly askedFor?: VolumeName;
  private hasRefused = false;

  constructor(
    private readonly facts: PlayerFacts,
    private readonly sharing: Sharing,
    private readonly options: FitOptions,
  ) {
    const { wanted, needs, matches, removable, libraries } = sharing;
    const { volumes, contents, keepsListsApart } = facts;
    const allocatorOf = (name: VolumeName): Allocator => {
      const tracks = removable.tracks.filter(({ path }) => volumeOf(path) === name);
      const own = factsOfVolume(facts, name);
      return new Allocator(
        own,
        wanted.playlists,
        { ...removable, tracks },
        libraries,
        options.maxBytes,
      );
    };
    this.memory = allocatorOf('memory');
    this.card = volumes?.card && allocatorOf('card');
    this.needsOf = new Map(
      volumes ? wanted.albums.map((album, at) => [album, needs[at] ?? []]) : [],
    );

    for (const album of this.needsOf.keys()) {
      for (const { id } of album.tracks) this.albumOf.set(id, album);
      const there = album.tracks.flatMap(({ id }) => matches.get(id)?.track ?? []);
      // Episodes come and go, so a show does not have to stay on one volume.
      const home = mostOf(
        there.filter(({ category }) => category !== 'podcast').map(volumeOfTrack),
      );
      if (home) this.homes.set(album, home);
    }
    for (const track of volumes ? contents.tracks : []) {
      if (track.album) this.folders.set(albumFolderKey(track), volumeOfTrack(track));
    }
    const entries = (keepsListsApart ? wanted.playlists : []).flatMap((list) =>
      this.albumsIn(list).map((album) => ({ album, list })),
    );
    this.listsOf = groupBy(entries, ({ album }) => album);
    const { folder } = options;
    const isThere = contents.folders.some(({ id }) => fold(id) === fold(folder ?? ''));
    if (folder && (isThere || volumeOf(folder) === 'card')) this.askedFor = volumeOf(folder);
    this.keepRoomForCard(needs.flat());
  }

  has(key: string): boolean {
    return this.taken.has(key);
  }

  /** The volume that an album has to go to, if it is not free to go to either. */
  homeOf(album: WantedAlbum): VolumeName | undefined {
    return this.facts.volumes && (this.askedFor ?? this.homes.get(album));
  }

  shrinkingFirst(needs: Need[]): Need[] {
    return this.memory.shrinkingFirst(needs);
  }

  canNeverFit(needs: Need[]): boolean {
    return this.memory.canNeverFit(needs) && (this.card?.canNeverFit(needs) ?? true);
  }

  /** False if `group`, which is of one album, does not fit. `kept` are tracks that stay if it does. */
  take(group: Need[], kept: Track[] = []): boolean {
    const album = group[0]?.wanted;
    const isTaken = this.choicesFor(album, group).some((volume) =>
      this.takeOn(volume, group, kept),
    );
    this.hasRefused ||= !isTaken;
    return isTaken;
  }

  /** As much of an album as fits, on the volume that has the most room. */
  takePart(needs: Need[]): void {
    const album = needs[0]?.wanted;
    if (!album || (this.card && this.take(needs))) return;
    const isCardRoomier = this.card && this.card.left > this.memory.left;
    if (isCardRoomier && !this.homes.has(album)) this.homes.set(album, 'card');
    for (const need of needs) this.take([need]);
  }

  takeList(name: string, entries: number): boolean {
    return this.memory.takeList(name, entries);
  }

  /** How much more room `needs` would have taken. */
  overBytes(needs: Need[]): number {
    const { memory, card } = this;
    if (!this.facts.volumes) return memory.overBytes(needs);
    const bound = groupBy(needs, (need) => this.volumeOfReplaced(need) ?? this.homeOf(need.wanted));
    const free = bound.get(undefined) ?? [];
    // An album is not split, so the room of both volumes together may not be enough for it.
    const overOfFree = [...groupBy(free, ({ wanted }) => wanted).values()].reduce(
      (most, album) =>
        Math.max(most, Math.min(memory.overBytes(album), card?.overBytes(album) ?? Infinity)),
      Math.max(0, memory.overBytes(free) - Math.max(0, card?.left ?? 0)),
    );
    // What waits for a card that is out does not lack room.
    const overOnCard = card?.overBytes(bound.get('card') ?? []) ?? 0;
    return overOfFree + overOnCard + memory.overBytes(bound.get('memory') ?? []);
  }

  schedule(): Schedule & { roomBytes?: number } {
    const [memory, card] = [this.memory.schedule(), this.card?.schedule()];
    const scheduled = new Map(
      [...memory.taken, ...(card?.taken ?? [])].map((one) => [one.need.key, one]),
    );
    const taken = [...this.taken].flatMap(([key, volume]) => {
      const one = scheduled.get(key);
      return one && this.facts.volumes ? { ...one, volume } : (one ?? []);
    });
    const roomBytes = Math.max(this.memory.left, this.card?.left ?? -Infinity);
    return {
      taken,
      deletesAsItGoes: memory.deletesAsItGoes || Boolean(card?.deletesAsItGoes),
      removes: memory.removes || Boolean(card?.removes),
      roomBytes: this.hasRefused ? roomBytes : undefined,
    };
  }

  /** The state in the memory describes the card's tracks too, so a full memory would close the card. */
  private keepRoomForCard(needs: Need[]): void {
    const { card, memory, facts } = this;
    if (!card) return;
    const arriving = needs.filter(({ from }) => !from);
    const bytes = arriving.reduce((sum, need) => sum + need.bytes, 0);
    const forThisJob = memory.entryBytesOf(arriving) * Math.min(1, card.left / Math.max(1, bytes));
    const forLater = Math.min(
      (card.left / usualTrackBytes) * usualEntryBytes,
      maxSpareShare * (facts.volumes?.memory.totalBytes ?? 0),
    );
    memory.keepForEntries(Math.ceil(Math.max(0, forThisJob, forLater)));
  }

  /** The volumes to try for the album's new tracks, in order. */
  private choicesFor(album: WantedAlbum | undefined, group: Need[]): VolumeName[] {
    const [first] = group.filter((need) => !this.volumeOfReplaced(need) && !this.has(need.key));
    if (!this.facts.volumes || !album || !first) return ['memory'];
    const home = this.homeOf(album);
    if (home) return [home];
    const formerPath = this.options.formerPaths?.get(first.source.id);
    const preferred =
      (formerPath === undefined ? undefined : volumeOf(formerPath)) ??
      this.folders.get(albumFolderKey(first.source.tags)) ??
      this.volumeOfLists(album);
    return preferred === 'card' ? ['card', 'memory'] : ['memory', 'card'];
  }

  /** Where lists cannot span the volumes, an album goes where the rest of its playlist is. */
  private volumeOfLists(album: WantedAlbum): VolumeName | undefined {
    const lists = (this.listsOf.get(album) ?? []).map(({ list }) => list);
    for (const list of lists) {
      if (!this.listHomes.has(list)) this.listHomes.set(list, this.takeTogether(list));
    }
    return mostOf(lists.flatMap((list) => this.listHomes.get(list) ?? []));
  }

  /** Gives all the chosen albums of a list room on one volume, if they fit there. */
  private takeTogether(list: CataloguePlaylist): VolumeName | undefined {
    const albums = this.albumsIn(list);
    const home = mostOf(albums.flatMap((album) => this.homes.get(album) ?? []));
    const unplaced = albums.filter((album) => !album.isFill && !this.homes.has(album));
    const needs = unplaced.flatMap((album) => this.needsOf.get(album) ?? []);
    return (home ? [home] : volumeNames).find((volume) => this.takeOn(volume, needs, [])) ?? home;
  }

  private albumsIn({ tracks }: CataloguePlaylist): WantedAlbum[] {
    return [...new Set(tracks.flatMap(({ id }) => this.albumOf.get(id) ?? []))];
  }

  /** New tracks go to `volume`. One that replaces another goes where that lies. */
  private takeOn(volume: VolumeName, group: Need[], kept: Track[]): boolean {
    const { memory, card } = this;
    const fresh = group.filter(({ key }) => !this.has(key));
    const needs = groupBy(fresh, (need) => this.volumeOfReplaced(need) ?? volume);
    const staying = groupBy(kept, volumeOfTrack);
    const [inMemory = [], onCard = []] = [needs.get('memory'), needs.get('card')];
    const hasRoom =
      memory.hasRoom(inMemory, staying.get('memory'), onCard) &&
      (card ? card.hasRoom(onCard, staying.get('card')) : onCard.length === 0);
    if (!hasRoom) return false;
    const taken = {
      memory: memory.take(inMemory, staying.get('memory'), onCard),
      card: card?.take(onCard, staying.get('card')) ?? [],
    };
    for (const name of volumeNames) {
      for (const need of taken[name]) {
        this.taken.set(need.key, name);
        const isFree = this.facts.volumes && need.source.category !== 'podcast';
        if (isFree && !this.homes.has(need.wanted)) this.homes.set(need.wanted, name);
      }
    }
    return true;
  }

  private volumeOfReplaced({ from, source }: Need): VolumeName | undefined {
    const replaced = from ?? this.sharing.removable.predecessors.get(source.id);
    return replaced && volumeOfTrack(replaced);
  }
}

function volumeOfTrack({ path }: Track): VolumeName {
  return volumeOf(path);
}

function mostOf(volumes: VolumeName[]): VolumeName | undefined {
  if (volumes.length === 0) return undefined;
  return 2 * volumes.filter((name) => name === 'card').length > volumes.length ? 'card' : 'memory';
}
