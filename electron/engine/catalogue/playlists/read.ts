import { basename, join, sep } from 'node:path';
import { naming, toFault, type Fault } from '../../../../shared/errors.ts';
import type {
  Entry,
  PartHint,
  PlaylistContents,
} from '../../../../shared/formats/playlist/contents.ts';
import { interpretLocation } from '../../../../shared/formats/playlist/location.ts';
import { oneLine } from '../../../../shared/formats/tags/text.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { extensionOf, stemOf } from '../../../../shared/names.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { openLocation, pathOf, type FileLocation } from '../../audio/location.ts';
import { listZip } from '../../audio/zip.ts';
import { withSource } from '../../storage/byte-source.ts';
import { yieldIfDue } from '../../yield.ts';
import { filesOfCueSheet, type FileOfSheet } from '../parts/beside.ts';
import { isCueSheetName } from '../parts/cue-sheets.ts';
import { PlaylistLimits, type Allowance } from './allowance.ts';
import { isPlaylistName, readContents } from './contents.ts';
import { treeOf } from './folder.ts';
import { maxLocationLength } from './line-path.ts';
import { locateEntries } from './locate.ts';
import { namesTitle } from './parts.ts';
import { TrackFinder } from './track-finder.ts';

interface FoundPlaylist {
  /** Tells it from the others, where one file holds several. */
  key?: string;
  name: string;
  /** Absolute, in their true letter case, in playing order. A file may stand here twice. */
  files: FileLocation[];
  /** What the playlist says of `files`, by their place. */
  hints?: Record<number, PartHint>;
  /** The lines that name no file on this computer. */
  skipped: Fault[];
}

export interface FoundPlaylists {
  playlists: FoundPlaylist[];
  /** Those of an iTunes or Music library, for the files that were found. */
  ratings: { file: FileLocation; stars: number }[];
  /** On the tracks that have no file. */
  notices?: string[];
  /** It names other playlists, and so changes when they do. */
  isNested?: true;
}

/** A file that a line stands for. It has `tracks` if the line names its cue sheet. */
interface NamedFile extends Pick<FileOfSheet, 'tracks'> {
  location: FileLocation;
}

interface Opened {
  contents: PlaylistContents;
  /** The limit that its entries count towards. */
  allowance: Allowance;
  candidates?: Map<Entry, string[]>;
}

/** How many playlists may lie inside each other. */
const maxDepth = 8;
/** Opening a playlist inside another takes as long as this many entries, and is counted so. */
const entriesPerOpening = 200;
/** `album.cue#3`, `album.cue?3` and `album.cue/track0003`, as players name a track of a sheet. */
const trackOfSheet = /^(.+\.cue)(?:[#?,|:]|[\\/]track)(\d{1,4})$/i;

/** Reads the playlists of one library or drop, which share their limits and their view of the disk. */
export class PlaylistReader {
  private readonly limits = new PlaylistLimits();
  /** The playlists that others name, which they may do many times. */
  private readonly inner = new Map<string, Promise<Opened | undefined>>();
  private readonly sheets = new Map<string, FileOfSheet[]>();
  private readonly zipFinders = new Map<string, TrackFinder>();

  constructor(
    private readonly finder = new TrackFinder(),
    private readonly signal?: AbortSignal,
  ) {}

  /**
   * Undefined for XML that is no playlist. A playlist in a zip names only files in that zip.
   * `outer` are the playlists that led to this one.
   */
  async read(file: FileLocation, outer: string[] = []): Promise<FoundPlaylists | undefined> {
    const [path, fileName] = [pathOf(file), basename(pathOf(file))];
    if (extensionOf(fileName) !== 'xml') this.limits.entries.spend(1);
    const opening = this.inner.get(path) ?? this.open(file);
    if (outer.length > 0) this.inner.set(path, opening);
    const opened = await opening;
    if (!opened) return undefined;
    const { contents, allowance } = opened;
    for (const { entries } of contents.playlists) allowance.spend(entries.length);

    const candidates = (opened.candidates ??= await this.locate(contents, file));
    const audio = new Map<string, NamedFile[]>();
    const online = new Set<Entry>();
    const result: FoundPlaylists = { playlists: [], ratings: [] };
    for (const { key, name, entries } of contents.playlists) {
      const list: FoundPlaylist = {
        ...(key !== undefined && { key }),
        name: (name ?? stemOf(fileName)).normalize(),
        files: [],
        skipped: [],
      };
      const dead = new Set<string | undefined>();
      for (const entry of entries) {
        const found = candidates.get(entry) ?? [];
        const only = found.length === 1 ? found[0] : undefined;
        if (entry.isOnline) online.add(entry);
        else if (only === undefined) {
          const written = entry.locations[0] ?? entry.title;
          if (!dead.has(written)) list.skipped.push(faultOf(entry, found, name ?? fileName));
          dead.add(written);
        } else if (isPlaylistName(basename(only))) {
          result.isNested = true;
          await this.include(list, locationAt(only, file), [...outer, path]);
        } else {
          const named = audio.get(only) ?? (await this.audioAt(only, file));
          audio.set(only, named);
          const files = filesMeant(named, entry.hint).map(({ location }) => location);
          if (files.length > 1) allowance.spend(files.length);
          append(list, files, entry.hint);
        }
      }
      result.playlists.push(list);
    }
    for (const { entry, stars } of contents.ratings) {
      const [only, other] = candidates.get(entry) ?? [];
      if (only === undefined || other !== undefined) continue;
      for (const { location } of await this.audioAt(only, file))
        result.ratings.push({ file: location, stars });
    }
    if (online.size > 0) result.notices = [onlineNotice([...online], fileName)];
    return result;
  }

  get isOverLimit(): boolean {
    const { bytes, entries, misses, libraryBytes, libraryEntries } = this.limits;
    return [bytes, entries, misses, libraryBytes, libraryEntries].some(({ isUsedUp }) => isUsedUp);
  }

  private readonly pause = (): Promise<void> | undefined => {
    this.signal?.throwIfAborted();
    return yieldIfDue();
  };

  private async open(file: FileLocation): Promise<Opened | undefined> {
    const { limits, pause } = this;
    const contents = await withSource(openLocation(file, this.signal), (source) =>
      readContents(source, basename(pathOf(file)), limits, pause),
    ).catch(naming(pathOf(file)));
    const isLibrary = contents?.playlists.some(({ key }) => key !== undefined);
    return contents && { contents, allowance: isLibrary ? limits.libraryEntries : limits.entries };
  }

  /** The files that each entry may mean. Lines that are written alike are looked for once. */
  private async locate(
    { playlists, ratings }: PlaylistContents,
    { path, entry: inZip }: FileLocation,
  ): Promise<Map<Entry, string[]>> {
    const all = new Set([
      ...playlists.flatMap(({ entries }) => entries),
      ...ratings.map(({ entry }) => entry),
    ]);
    for (const entry of all) {
      const [, sheet, number] =
        trackOfSheet.exec(entry.locations[0]?.slice(0, maxLocationLength) ?? '') ?? [];
      if (!sheet) continue;
      entry.locations.push(sheet);
      entry.hint = { trackNumber: Number(number) };
    }
    const alike = [...groupBy(all, ({ locations }) => locations.join('\0')).values()];
    const firsts = new Set(alike.flatMap((same) => same.slice(0, 1)));
    const [place, finder] =
      inZip === undefined ? [path, this.finder] : [join(sep, inZip), await this.finderInZip(path)];
    const found = await locateEntries(firsts, place, finder, this.pause, this.limits.misses);
    for (const [first, ...others] of alike) {
      const files = first && found.get(first);
      if (files) for (const entry of others) found.set(entry, files);
    }
    return found;
  }

  /** Puts the tracks of the playlist `inner` at the end of `list`. */
  private async include(list: FoundPlaylist, inner: FileLocation, outer: string[]): Promise<void> {
    const path = pathOf(inner);
    const refuse = (code: Fault['code'], what: string): void => {
      list.skipped.push({
        code,
        path,
        message: `The playlist ${list.name} names this playlist, ${what}.`,
      });
    };
    // Its tracks are in the list already, or are about to be.
    if (outer.includes(path)) return;
    if (outer.length >= maxDepth)
      return refuse('limit', `which lies more than ${maxDepth} playlists deep`);
    let found: FoundPlaylists | undefined;
    try {
      this.limits.entries.spend(entriesPerOpening);
      found = await this.read(inner, outer);
    } catch (error) {
      const fault = toFault(error, path);
      if (['limit', 'cancelled'].includes(fault.code)) throw error;
      return void list.skipped.push(fault);
    }
    const [only] = found?.playlists ?? [];
    if (!only || only.key !== undefined)
      return refuse('not-audio', 'which is not a single list of tracks');
    only.files.forEach((file, place) => append(list, [file], only.hints?.[place]));
    for (const fault of only.skipped) list.skipped.push(fault);
  }

  /** A cue sheet stands for its audio. One that has none is left to be named as not being audio. */
  private async audioAt(path: string, playlist: FileLocation): Promise<NamedFile[]> {
    if (playlist.entry !== undefined || !isCueSheetName(path))
      return [{ location: locationAt(path, playlist), tracks: [] }];
    const files =
      this.sheets.get(path) ?? (await filesOfCueSheet(path).catch(() => [{ path, tracks: [] }]));
    this.sheets.set(path, files);
    return files.map(({ path, tracks }) => ({ location: { path }, tracks }));
  }

  private async finderInZip(zip: string): Promise<TrackFinder> {
    let finder = this.zipFinders.get(zip);
    if (!finder) {
      const files = (await listZip(zip)).entries.map(({ name }) => join(sep, name));
      this.zipFinders.set(zip, (finder = new TrackFinder([{ root: sep, files }], treeOf(files))));
    }
    return finder;
  }
}

/** `path` is as `locateEntries` gave it for `playlist`. */
function locationAt(path: string, playlist: FileLocation): FileLocation {
  if (playlist.entry === undefined) return { path };
  return { path: playlist.path, entry: path.slice(1).replaceAll(sep, '/') };
}

/** Where a sheet has several files, a track's title or number tells which of them is meant. */
function filesMeant(files: NamedFile[], hint?: PartHint): NamedFile[] {
  if (!hint || files.length < 2) return files;
  const isMeant = ({ title, album, trackNumber }: Partial<Tags>): boolean =>
    hint.trackNumber
      ? trackNumber === hint.trackNumber
      : title !== undefined && title !== album && namesTitle(hint.title ?? '', title);
  const meant = files.find(({ tracks }) => tracks.some(isMeant));
  return meant ? [meant] : files;
}

function append(list: FoundPlaylist, files: FileLocation[], hint?: PartHint): void {
  if (hint && files.length === 1) (list.hints ??= {})[list.files.length] = hint;
  for (const file of files) list.files.push(file);
}

function onlineNotice(entries: Entry[], library: string): string {
  const titles = entries.flatMap(({ title }) => (title ? `“${oneLine(title)}”` : [])).slice(0, 3);
  const examples = titles.length > 0 ? `, such as ${titles.join(', ')}` : '';
  return `The playlists in ${library} name tracks that have no file on this computer${examples}. They are in the cloud or are radio stations, and were left out.`;
}

function faultOf(
  { locations: [written], title }: Entry,
  candidates: string[],
  playlist: string,
): Fault {
  const fault = (code: Fault['code'], what: string): Fault => ({
    code,
    message: `The playlist ${playlist} names ${what}.`,
    path: (written ?? title ?? playlist).slice(0, maxLocationLength),
  });
  if (written === undefined) return fault('not-found', 'a track without saying where its file is');
  if (written.length > maxLocationLength) return fault('limit', 'a path that is too long');
  if (candidates.length > 0) {
    return {
      ...fault('not-found', `this file, which could be ${candidates.slice(0, 2).join(' or ')}`),
      remedy: 'Write its whole path in the playlist.',
    };
  }
  const { kind } = interpretLocation(written);
  if (kind === 'address')
    return fault('unsupported', 'this web address, and Cradle fetches nothing');
  return kind === 'share'
    ? fault('unsafe-path', 'this file on a network share, which Cradle does not open')
    : fault('not-found', 'this file, which is not there');
}
