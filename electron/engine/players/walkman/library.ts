import {
  maxFolderName,
  maxTrackText,
  type PblistEntry,
  type PblistFolder,
} from '../../../../shared/formats/esys/pblist.ts';
import { withIds } from '../../../../shared/lists.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import { noTags } from '../../../../shared/tags.ts';
import { baseName, cutText, fileNameOf, freeName, stemOf } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { withBrokenCopy } from '../../storage/stored-tracks.ts';
import { KnownFiles } from '../file-facts.ts';
import type { OpenContext } from '../player.ts';
import { trackPath, type EsysFolder } from './esys-folder.ts';
import { readTrackHeader } from './track-files.ts';

/** The index's folders as a library, with what Cradle remembers beyond the index's three fields. */
export async function libraryOf(
  folders: PblistFolder[],
  esys: EsysFolder,
  context: OpenContext,
): Promise<PlayerContents> {
  const entries = entriesById(folders);
  const tracks: Track[] = [];
  await KnownFiles.use(context.volume, async (files) => {
    for (const entry of entries.values()) {
      context.onProgress({ item: entry.title, done: tracks.length, total: entries.size });
      const known = await trackOfFile(entry.id, esys, context, files);
      // An index that is behind the file may hold the names of its predecessor.
      const isBehind = !esys.live.index || context.storedTracks.isAheadOfIndex(known.path);
      tracks.push(isBehind && known.title ? known : withEntry(known, entry));
    }
  });
  const lists = folders.map(({ name, tracks }) => ({
    name,
    tracks: tracks.map(({ id }) => String(id)),
  }));
  return { tracks, folders: withIds(lists), playlists: [] };
}

/** Has no title unless Cradle remembers the file. */
export async function trackOfFile(
  id: number,
  esys: EsysFolder,
  { volume, storedTracks }: OpenContext,
  files?: KnownFiles,
): Promise<Track> {
  const path = trackPath(esys, id);
  const bytes = (await volume.sizeOf(path)) ?? 0;
  const place = { id: String(id), path, bytes };
  const remembered = storedTracks.recall(path, bytes);
  if (remembered?.id === place.id && remembered.path === path) return remembered;
  if (remembered) return { ...remembered, ...place };
  const header = once(async () => (bytes > 0 ? readTrackHeader(volume, path) : undefined));
  const before = storedTracks.lastAt(path);
  const isCut =
    before && bytes < before.bytes && (bytes === 0 || (await header())?.fileBytes === before.bytes);
  if (isCut) return { ...before, ...place, origin: withBrokenCopy(before.origin) };
  const readLength = async (): Promise<number> => (await header())?.durationMs ?? 0;
  const durationMs = await (files && bytes > 0 ? files.lengthOf(path, readLength) : readLength());
  return { ...noTags, ...place, durationMs, category: 'music' };
}

function withEntry(track: Track, { title, artist, fileName }: PblistEntry): Track {
  if (title && title === track.title && artist === track.artist) return track;
  // Cradle remembers in full what the index's fields cut short.
  const uncut = (text: string, full: string): string =>
    cutText(full, maxTrackText) === text ? full : text;
  return {
    ...track,
    title: uncut(title, track.title) || stemOf(fileName) || baseName(track.path),
    artist: uncut(artist, track.artist),
  };
}

export function entriesById(folders: PblistFolder[]): Map<number, PblistEntry> {
  const entries = new Map<number, PblistEntry>();
  for (const { tracks } of folders) for (const entry of tracks) entries.set(entry.id, entry);
  return entries;
}

/** `previous` supplies the file names that only the index knows. */
export function foldersOf(
  contents: PlayerContents,
  previous: Map<number, PblistEntry>,
): PblistFolder[] {
  const entries = new Map<string, PblistEntry>();
  for (const track of contents.tracks) {
    const id = Number(track.id);
    const source = track.origin && fileNameOf(track.origin.source);
    const fileName = previous.get(id)?.fileName ?? source ?? `${track.title}.mp3`;
    const cut = (text: string): string => cutText(text, maxTrackText);
    entries.set(track.id, {
      id,
      fileName: cut(fileName),
      title: cut(track.title),
      artist: cut(track.artist),
    });
  }
  return contents.folders.map(({ name, tracks }) => ({
    name: cutText(name, maxFolderName),
    tracks: tracks.flatMap((id) => entries.get(id) ?? []),
  }));
}

/** Adds tracks that no index lists, in a folder of their own. */
export function withRecovered(contents: PlayerContents, tracks: Track[]): PlayerContents {
  if (tracks.length === 0) return contents;
  const name = freeName('Recovered', (name) => contents.folders.some(({ id }) => id === name));
  return {
    tracks: [...contents.tracks, ...tracks],
    folders: [...contents.folders, { id: name, name, tracks: tracks.map(({ id }) => id) }],
    playlists: [],
  };
}

export function unlistedIds(contents: PlayerContents, { trackFiles }: EsysFolder): number[] {
  const listed = new Set(contents.tracks.map(({ id }) => Number(id)));
  return [...trackFiles.keys()].filter((id) => !listed.has(id)).sort((a, b) => a - b);
}
