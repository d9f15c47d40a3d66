// Finds what a tick names in today's catalogue, wherever it has moved and whatever it is called.

import { basename } from 'node:path';
import { keyOf, type Tick } from '../../../shared/choice.ts';
import { groupBy } from '../../../shared/lists.ts';
import { baseName, fold, stemOf } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { artistsOf, genresOf, nameKey } from '../../../shared/tags.ts';
import { pathOf } from '../audio/location.ts';
import { TrackIndex } from '../match/references.ts';
import type { Mark } from '../podcasts/marks.ts';
import { showsOf } from '../podcasts/shows.ts';
import type { Album, CataloguePlaylist } from '../types/catalogue.ts';
import type { CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import type { Choice, Named } from '../types/choice.ts';
import type { KeptChoice, KeptTick } from './kept.ts';
import { Places, upFrom, type Contents } from './places.ts';

export type Found = Named<KeptTick>;
export type FoundChoice = Choice<KeptTick>;

type NameKind = 'artist' | 'genre' | 'album-name' | 'show';

const nothing: Contents = { tracks: [], playlists: [], skipped: [] };
const sampleSize = 4;
/** The page's name for the files that lie in the library's own folder, and in no other. */
const looseFiles = '/';

export class TickFinder {
  readonly index: TrackIndex;
  readonly shows = once(() => showsOf(this.catalogue, this.marks));
  private readonly places: Places;
  private readonly albums = once(
    () => new Map(this.catalogue.albums.map((album) => [album.id, album])),
  );
  private readonly playlists = once(() => groupBy(this.catalogue.playlists, ({ id }) => id));
  private readonly albumsByTrack = once(
    () =>
      new Map(this.catalogue.albums.flatMap((album) => album.tracks.map(({ id }) => [id, album]))),
  );
  private readonly showsByTrack = once(
    () =>
      new Map(
        this.shows().flatMap(({ name, episodes }) => episodes.map(({ track }) => [track.id, name])),
      ),
  );
  private readonly byName = new Map<NameKind, Map<string, CatalogueTrack[]>>();

  /** `marks` count as if they were stored. */
  constructor(
    readonly catalogue: LibraryCatalogue,
    private readonly marks?: Mark[],
  ) {
    this.index = new TrackIndex(catalogue);
    this.places = new Places(catalogue);
  }

  findChoice({ ticks, except, ...options }: KeptChoice): FoundChoice {
    const distinct = (found: Found[]): Found[] => [
      ...new Map(found.map((one) => [keyOf(one.tick), one])).values(),
    ];
    return {
      ...options,
      ticks: distinct(ticks.flatMap((tick) => this.find(tick))),
      except: distinct(except.flatMap((tick) => this.findException(tick))),
    };
  }

  /** A name from the command may stand for several things. What is not found comes back missing. */
  find(tick: KeptTick): Found[] {
    const found = this.findAsItWas(tick);
    if (found.length > 0) return found;
    const missing = this.missing(tick);
    const renamed = missing.missing === 'folder-away' ? undefined : this.findRenamed(tick);
    return [renamed ? { ...renamed, formerName: tick.name } : missing];
  }

  /** An exception never passes to something larger, which would take wanted music off the player. */
  private findException(tick: KeptTick): Found[] {
    const { size = 0 } = tick;
    return this.find(tick).flatMap((found) => {
      const hasGrown = found.formerName !== undefined && found.tracks.length > size;
      if (!hasGrown && found.missing !== 'lost') return found;
      const parts = this.sampleOf(tick).map((track) => {
        const album = this.albumOf(track);
        return album && album.tracks.length <= size ? this.ofAlbum(album) : this.ofTrack(track);
      });
      return parts.length > 0 && tick.kind !== 'playlist' ? parts : this.missing(tick);
    });
  }

  albumOf({ id }: CatalogueTrack): Album | undefined {
    return this.albumsByTrack().get(id);
  }

  ofAlbum(album: Album): Found {
    const name = album.name || 'Unknown Album';
    const tick = {
      kind: 'album' as const,
      value: album.id,
      name,
      album: this.index.albumReferenceTo(album),
    };
    return { ...nothing, tick, name, tracks: album.tracks };
  }

  ofTrack(track: CatalogueTrack): Found {
    const name = track.tags.title;
    const tick = {
      kind: 'track' as const,
      value: track.id,
      name,
      sample: [this.index.referenceTo(track)],
    };
    return { ...nothing, tick, name, tracks: [track] };
  }

  private findAsItWas(tick: KeptTick): Found[] {
    const { kind, value, sample } = tick;
    switch (kind) {
      case 'rating': {
        const tracks = this.index.tracks.filter(({ tags }) => tags.rating >= Number(value));
        const name = value === '5' ? 'Rated 5 stars' : `Rated ${value} or more stars`;
        return [{ ...nothing, tick: { kind, value }, name, tracks }];
      }
      case 'podcasts': {
        const tracks = this.index.tracks.filter(({ category }) => category === 'podcast');
        return [{ ...nothing, tick: { kind, value }, name: 'All podcasts', tracks }];
      }
      case 'track': {
        const track = sample?.[0] ? this.index.find(sample[0]) : this.index.withId(value);
        return track ? [this.ofTrack(track)] : [];
      }
      case 'album': {
        const album = this.findAlbum(tick);
        return album ? [this.ofAlbum(album)] : [];
      }
      case 'playlist':
        return this.playlistsWithId(value).map((playlist) => this.ofPlaylist(playlist));
      case 'path':
        return this.findPath(tick);
      default:
        return [this.ofName(kind, value)].filter(({ tracks }) => tracks.length > 0);
    }
  }

  /** A tick of an earlier Cradle has only an id, and perhaps the album's first track. */
  private findAlbum({ value, album, sample }: KeptTick): Album | undefined {
    const [byId] = this.idsLike(value).flatMap((id) => this.albums().get(id) ?? []);
    // In the same folder under the same name, it is that album even if every file is new.
    if (album) return this.index.findAlbum(album) ?? byId;
    const first = sample?.[0] && this.index.find(sample[0]);
    return byId ?? (first && this.albumOf(first));
  }

  /** A folder is a place: for as long as it holds music, the tick stays on it. */
  private findPath({ value, place, sample }: KeptTick): Found[] {
    if (value === looseFiles) {
      const tracks = this.places.looseTracks();
      const name = 'Tracks in the top folder';
      return [{ ...nothing, tick: { kind: 'path', value }, name, tracks }];
    }
    const hasMusic = ({ tracks, playlists }: Found): boolean =>
      tracks.length + playlists.length > 0;
    const atPlace = place === undefined ? [] : [this.ofPlace(place, value)].filter(hasMusic);
    if (atPlace.length > 0) return atPlace;
    const atPath = this.places.placesOf(value).map((path) => this.ofPlace(path, value));
    if (place !== undefined) return atPath.filter(hasMusic);

    const ids = this.idsLike(value);
    const [track] = ids.flatMap((id) => this.index.withId(id) ?? []);
    const [album] = ids.flatMap((id) => this.albums().get(id) ?? []);
    if (track && ids.length === 1) return [this.ofTrack(track)];
    if (album) return [this.ofAlbum(album)];
    const byId = this.playlistsWithId(value);
    if (byId.length > 0) return byId.map((playlist) => this.ofPlaylist(playlist));
    const places = atPath.filter(hasMusic);
    if (track && places.length === 0) return [this.ofTrack(track)];
    // "Run" is a playlist that Cradle stores, and also Run.m3u unless there is a folder Run.
    const lists = this.catalogue.playlists.filter(({ id, name, file }) => {
      if (file && places.length > 0) return false;
      const names = file ? [name, stemOf(id), id.replace(/\.\w+$/, '')] : [name];
      return names.some((one) => fold(one) === fold(value));
    });
    const found = [...places, ...lists.map((playlist) => this.ofPlaylist(playlist))];
    const moved = found.length === 0 && sample?.[0] && this.index.find(sample[0]);
    return moved ? [this.ofTrack(moved)] : found;
  }

  /** The thing of the same kind that now holds the tick's tracks, and about as many as it did. */
  private findRenamed(tick: KeptTick): Found | undefined {
    const { kind, name = '', place, size = 0 } = tick;
    const sample = this.sampleOf(tick);
    const depthOf = (file = '', folder = ''): number => upFrom(file).length - upFrom(folder).length;
    const depth = depthOf(tick.sample?.[0]?.path, place);
    const ranked = this.holdersOf(tick, sample[0]).flatMap((found) => {
      const ids = new Set(allTracksOf(found).map(({ id }) => id));
      const holds = sample.length > 0 && sample.every(({ id }) => ids.has(id));
      const isNamesake = fold(found.name) === fold(name);
      // Many playlists hold the same favourites, so one of another name must be as long as it was.
      const fits =
        kind === 'playlist'
          ? isNamesake || (holds && ids.size === size)
          : holds && (isNamesake || ids.size <= 2 * size);
      // An artist's folder with one album holds the same tracks as that album's folder.
      const isAsDeep = depthOf(sample[0]?.location.path, found.tick.place) === depth;
      return fits ? { found, isNamesake, growth: Math.abs(ids.size - size), isAsDeep } : [];
    });
    return ranked.sort(
      (a, b) =>
        Number(b.isNamesake) - Number(a.isNamesake) ||
        a.growth - b.growth ||
        Number(b.isAsDeep) - Number(a.isAsDeep),
    )[0]?.found;
  }

  /** The things of the tick's kind that may hold `track`. */
  private holdersOf({ kind, value }: Tick, track?: CatalogueTrack): Found[] {
    if (kind === 'playlist') return this.catalogue.playlists.map((one) => this.ofPlaylist(one));
    if (!track) return [];
    if (isNameKind(kind)) return this.namesOf(kind, track).map((name) => this.ofName(kind, name));
    const folders = upFrom(pathOf(track.location)).filter((path) => this.places.nameOf(path));
    return kind === 'path' ? folders.map((path) => this.ofPlace(path, value)) : [];
  }

  private sampleOf({ sample = [] }: KeptTick): CatalogueTrack[] {
    return sample.flatMap((reference) => this.index.find(reference) ?? []);
  }

  private missing(tick: KeptTick): Found {
    const sample = this.sampleOf(tick);
    const { kind, value, name = value, place } = tick;
    const places = place ? [place] : kind === 'path' ? this.places.placesOf(value) : [];
    const skipped = places.flatMap((path) => this.places.contentsOf(path).skipped);
    const found = { ...nothing, tick, name, skipped };
    // These come and go in the ordinary way of things.
    const isDeleted = kind === 'playlist' && this.catalogue.deletedPlaylists.includes(value);
    if (isDeleted || (kind === 'show' && sample.length === 0)) return found;
    const away = this.catalogue.folders.filter((folder) => folder.away);
    const above = [...places, ...(tick.sample ?? []).map(({ path }) => path)].flatMap(upFrom);
    const isInAway = away.some(
      ({ root, path, idPrefix }) =>
        value.startsWith(idPrefix) || above.includes(root) || above.includes(path),
    );
    if (isInAway) return { ...found, missing: 'folder-away' };
    const hasLeft = Boolean(tick.album ?? tick.sample?.length) && sample.length === 0;
    return { ...found, missing: hasLeft ? 'away' : 'lost' };
  }

  private ofName(kind: NameKind, value: string): Found {
    let names = this.byName.get(kind);
    if (!names) this.byName.set(kind, (names = this.indexNames(kind)));
    const tracks = names.get(nameKey(value.trim())) ?? [];
    return this.withSample({ kind, value }, value, { ...nothing, tracks });
  }

  private indexNames(kind: NameKind): Map<string, CatalogueTrack[]> {
    const keys = new Map<string, string>();
    const names = new Map<string, CatalogueTrack[]>();
    for (const track of this.index.tracks) {
      for (const name of this.namesOf(kind, track)) {
        const key = keys.get(name) ?? nameKey(name);
        keys.set(name, key);
        const tracks = names.get(key) ?? [];
        if (tracks.at(-1) !== track) tracks.push(track);
        names.set(key, tracks);
      }
    }
    return names;
  }

  private namesOf(kind: NameKind, { id, tags, fileTags }: CatalogueTrack): string[] {
    if (kind === 'genre') return [...genresOf(tags), tags.genre].filter(Boolean);
    if (kind === 'artist')
      return [...artistsOf(tags), tags.artist, tags.albumArtist].filter(Boolean);
    // Cradle adds a year or a format to tell albums of one name apart, but the name takes them all.
    if (kind === 'album-name') return [tags.album, fileTags.album].filter(Boolean);
    return [this.showsByTrack().get(id) ?? ''].filter(Boolean);
  }

  private ofPlace(place: string, spelled: string): Found {
    const contents = this.places.contentsOf(place);
    const [track, another] = contents.tracks;
    const isFile = track && !another && !track.part && fold(pathOf(track.location)) === fold(place);
    if (isFile) return this.ofTrack(track);
    const value = this.places.nameOf(place) ?? spelled;
    return this.withSample(
      { kind: 'path', value, place },
      basename(place) || baseName(value),
      contents,
    );
  }

  private ofPlaylist(playlist: CataloguePlaylist): Found {
    const tick: Tick = { kind: 'playlist', value: playlist.id };
    return this.withSample(tick, playlist.name, { ...nothing, playlists: [playlist] });
  }

  private withSample(tick: KeptTick, name: string, contents: Contents): Found {
    const tracks = contents.tracks.length > 0 ? contents.tracks : allTracksOf(contents);
    const step = Math.ceil(tracks.length / sampleSize);
    const sample = tracks
      .filter((_, at) => at % step === 0)
      .map((track) => this.index.referenceTo(track));
    return {
      ...contents,
      name,
      tick: { ...tick, name, sample, size: allTracksOf(contents).length },
    };
  }

  private playlistsWithId(id: string): CataloguePlaylist[] {
    const byId = this.playlists();
    return byId.get(id) ?? this.idsLike(id).flatMap((other) => byId.get(other) ?? []);
  }

  /** An id gains its folder's name in front when the library gets a second folder. */
  private idsLike(id: string): string[] {
    return [...new Set([id, ...this.catalogue.folders.map(({ idPrefix }) => idPrefix + id)])];
  }
}

/** Those of its playlists too, each once. */
export function allTracksOf({ tracks, playlists }: Contents): CatalogueTrack[] {
  if (playlists.length === 0) return tracks;
  const all = [...tracks, ...playlists.flatMap((playlist) => playlist.tracks)];
  return [...new Map(all.map((track) => [track.id, track])).values()];
}

export function keptOf({ ticks, except, ...options }: FoundChoice): KeptChoice {
  return {
    ...options,
    ticks: ticks.map(({ tick }) => tick),
    except: except.map(({ tick }) => tick),
  };
}

function isNameKind(kind: Tick['kind']): kind is NameKind {
  return ['artist', 'genre', 'album-name', 'show'].includes(kind);
}
