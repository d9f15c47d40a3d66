import { resolve } from 'node:path';
import pMap from 'p-map';
import { naming, toFault, type Fault } from '../../../shared/errors.ts';
import { directoriesOf } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import type { MusicLibrary } from '../../../shared/music-library.ts';
import type { Tags } from '../../../shared/tags.ts';
import { baseName, stemOf } from '../../../shared/names.ts';
import { openFile, slice, withSource } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import { describeAudio } from '../audio/describe.ts';
import { FileFinder } from './playlists/file-finder.ts';
import { readPlaylistFile } from './playlists/playlist-file.ts';
import { lastingFaults, openTagCache, type CacheEntry } from './tag-cache.ts';
import { walkFolder, type FoundFile } from './walk.ts';
import { readWrapIndex } from '../audio/wrap/index.ts';

const filesAtOnce = 8;

/** The music in a folder on the computer. Only files that changed since last time are read. */
export async function loadLibrary(folder: string, task: Task = {}): Promise<MusicLibrary> {
  const path = resolve(folder);
  const { audio, playlists, skipped } = await walkFolder(path, task).catch(naming(path));
  const entries = await readTags(path, audio, skipped, task);
  const tracks = new Map<string, Track>();
  for (const file of audio) {
    const entry = entries.get(file.relative);
    if (!entry) continue;
    if ('fault' in entry) skipped.push({ ...entry.fault, path: file.path });
    else {
      const place = { id: file.relative, path: file.relative, bytes: file.bytes };
      tracks.set(file.path, {
        ...entry.tags,
        ...place,
        durationMs: entry.durationMs,
        category: 'music',
      });
    }
  }
  return {
    path,
    tracks: [...tracks.values()],
    folders: directoriesOf([...tracks.values()]),
    playlists: await readPlaylists(playlists, tracks, skipped, task),
    skipped,
  };
}

async function readTags(
  folder: string,
  files: FoundFile[],
  skipped: Fault[],
  task: Task,
): Promise<Map<string, CacheEntry>> {
  const cache = await openTagCache(folder);
  const entries = new Map<string, CacheEntry>();
  const changed: FoundFile[] = [];
  for (const file of files) {
    const entry = cache.entries.get(file.relative);
    if (entry?.stamp === file.stamp) entries.set(file.relative, entry);
    else changed.push(file);
  }
  const report = progressReporter(task);
  let done = 0;
  const read = async (file: FoundFile): Promise<void> => {
    task.signal?.throwIfAborted();
    report({ phase: 'reading', item: file.relative, done: done++, total: changed.length });
    try {
      entries.set(file.relative, await readEntry(file));
    } catch (error) {
      skipped.push(toFault(error, file.path));
    }
  };
  try {
    await pMap(changed, read, { concurrency: filesAtOnce });
  } finally {
    // An empty folder may be a disk that is not mounted, whose tags are still worth having.
    const isStale = changed.length > 0 || entries.size < cache.entries.size;
    if (isStale && entries.size > 0) await cache.save([...entries.values()]);
  }
  return entries;
}

async function readEntry({ path, relative, stamp }: FoundFile): Promise<CacheEntry> {
  try {
    const about = await withSource(openFile(path), (source) =>
      describe(source, baseName(relative)),
    );
    return { path: relative, stamp, tags: about.tags, durationMs: about.durationMs };
  } catch (error) {
    const { code, message, remedy } = toFault(error);
    const lasting = lastingFaults.find((known) => known === code);
    if (!lasting) throw error;
    return { path: relative, stamp, fault: { code: lasting, message, remedy } };
  }
}

/** An Mp3Wrap file's own tag is boilerplate, so it shows by its name and as its parts' album. */
async function describe(
  source: ByteSource,
  name: string,
): Promise<{ tags: Tags; durationMs: number }> {
  const parts = [];
  for (const { start, end } of (await readWrapIndex(source))?.parts ?? []) {
    const part = await describeAudio(slice(source, start, end), name).catch(() => undefined);
    if (part) parts.push(part);
  }
  if (!parts[0]) return describeAudio(source, name);
  const title = stemOf(name).replace(/(?<=.)_MP3WRAP$/i, '');
  return {
    tags: { ...parts[0].tags, title, trackNumber: 0, rating: 0 },
    durationMs: parts.reduce((sum, part) => sum + part.durationMs, 0),
  };
}

/** `tracks` are by absolute path. A list leaves out what it names outside the library. */
async function readPlaylists(
  files: FoundFile[],
  tracks: Map<string, Track>,
  skipped: Fault[],
  task: Task,
): Promise<TrackList[]> {
  const finder = new FileFinder();
  const lists: TrackList[] = [];
  for (const { path, relative } of files) {
    task.signal?.throwIfAborted();
    try {
      const playlist = await readPlaylistFile(path, finder);
      const ids = playlist.files.flatMap((file) => tracks.get(file)?.id ?? []);
      lists.push({ id: relative, name: playlist.name, tracks: ids });
      for (const fault of playlist.skipped) skipped.push(fault);
    } catch (error) {
      skipped.push(toFault(error, path));
    }
  }
  return lists;
}
