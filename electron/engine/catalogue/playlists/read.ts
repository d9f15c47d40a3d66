import { basename, join, sep } from 'node:path';
import { naming, type Fault } from '../../../../shared/errors.ts';
import type { Entry } from '../../../../shared/formats/playlist/contents.ts';
import { interpretLocation } from '../../../../shared/formats/playlist/location.ts';
import { stemOf } from '../../../../shared/names.ts';
import { openLocation, pathOf, type FileLocation } from '../../audio/location.ts';
import { listZip } from '../../audio/zip.ts';
import { withSource } from '../../storage/byte-source.ts';
import { yieldIfDue } from '../../yield.ts';
import { filesOfCueSheet } from '../parts/beside.ts';
import { isCueSheetName } from '../parts/cue-sheets.ts';
import { readContents } from './contents.ts';
import { treeOf } from './folder.ts';
import { maxLocationLength } from './line-path.ts';
import { locateEntries } from './locate.ts';
import { TrackFinder } from './track-finder.ts';

export { isPlaylistName } from './contents.ts';

interface FoundPlaylist {
  /** Tells it from the others, where one file holds several. */
  key?: string;
  name: string;
  /** Absolute, in their true letter case, in playing order. A file may stand here twice. */
  files: FileLocation[];
  /** The lines that name no file on this computer. */
  skipped: Fault[];
}

export interface FoundPlaylists {
  playlists: FoundPlaylist[];
  /** Those of an iTunes or Music library, for the files that were found. */
  ratings: { file: FileLocation; stars: number }[];
}

/** Undefined for XML that is no playlist. A playlist in a zip names only files in that zip. */
export async function readPlaylists(
  file: FileLocation,
  finder = new TrackFinder(),
  signal?: AbortSignal,
): Promise<FoundPlaylists | undefined> {
  const pause = (): Promise<void> | undefined => {
    signal?.throwIfAborted();
    return yieldIfDue();
  };
  const fileName = basename(pathOf(file));
  const contents = await withSource(openLocation(file, signal), (source) =>
    readContents(source, fileName, pause),
  ).catch(naming(pathOf(file)));
  if (!contents) return undefined;

  const entries = new Set([
    ...contents.playlists.flatMap((playlist) => playlist.entries),
    ...contents.ratings.map(({ entry }) => entry),
  ]);
  const { path, entry: inZip } = file;
  const candidates =
    inZip === undefined
      ? await locateEntries(entries, path, finder, pause)
      : await locateEntries(entries, join(sep, inZip), await finderInZip(path), pause);
  const audio = new Map<string, FileLocation[]>();
  const found = new Map<Entry, FileLocation[]>();
  for (const [entry, [only, other]] of candidates) {
    if (only === undefined || other !== undefined) continue;
    const files = audio.get(only) ?? (await audioAt(only, file));
    audio.set(only, files);
    found.set(entry, files);
  }

  return {
    playlists: contents.playlists.map(({ key, name, entries }) => ({
      ...(key !== undefined && { key }),
      name: (name ?? stemOf(fileName)).normalize(),
      files: entries.flatMap((entry) => found.get(entry) ?? []),
      skipped: entries
        .filter((entry) => !found.has(entry))
        .map((entry) => faultOf(entry, candidates.get(entry) ?? [], name ?? fileName)),
    })),
    ratings: contents.ratings.flatMap(({ entry, stars }) =>
      (found.get(entry) ?? []).map((file) => ({ file, stars })),
    ),
  };
}

async function finderInZip(zip: string): Promise<TrackFinder> {
  const files = (await listZip(zip)).entries.map(({ name }) => join(sep, name));
  return new TrackFinder([{ root: sep, files }], treeOf(files));
}

/** A cue sheet stands for its audio. One that has none is left to be named as not being audio. */
async function audioAt(path: string, playlist: FileLocation): Promise<FileLocation[]> {
  if (playlist.entry !== undefined) {
    return [{ path: playlist.path, entry: path.slice(1).replaceAll(sep, '/') }];
  }
  const paths = isCueSheetName(path) ? await filesOfCueSheet(path).catch(() => [path]) : [path];
  return paths.map((path) => ({ path }));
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
