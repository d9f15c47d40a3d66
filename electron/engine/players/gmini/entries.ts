import {
  fileTypes,
  maxDepth,
  maxTextBytes,
  noGenre,
  type ArcFile,
} from '../../../../shared/formats/arclib/layout.ts';
import { winampGenres } from '../../../../shared/formats/mpeg/genres.ts';
import type { Track } from '../../../../shared/model.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { cutText, extensionOf, stemOf, within } from '../../../../shared/names.ts';

/** The library's specification knows the list up to Synthpop. */
const genres = winampGenres.slice(0, 148);
const genreKey = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
const genreNumbers = new Map(genres.map((name, number) => [genreKey(name), number]));

export function pathOf({ folders, name, type }: ArcFile): string {
  return within(folders.join('/'), `${name}.${fileTypes[type] ?? type}`);
}

export function tagsOf(file: ArcFile): Partial<Tags> {
  return {
    title: file.title ?? '',
    artist: file.artist ?? '',
    album: file.album ?? '',
    genre: genres[file.genre] ?? '',
    year: file.year,
    trackNumber: file.track,
  };
}

export function entryOf(track: Track): ArcFile {
  const clamp = (value: number, most: number): number =>
    Math.max(0, Math.min(Math.floor(value), most));
  return {
    folders: track.path.split('/').slice(0, -1),
    name: stemOf(track.path),
    type: fileTypes.indexOf(extensionOf(track.path)),
    artist: fitted(track.artist) || undefined,
    album: fitted(track.album) || undefined,
    title: fitted(track.title) || undefined,
    track: clamp(track.trackNumber, 0xff),
    genre: genreNumbers.get(genreKey(track.genre)) ?? noGenre,
    year: clamp(track.year, 0xffff),
  };
}

/** Whether `file` shows on the player as `track` should. */
export function agrees(file: ArcFile, track: Track): boolean {
  const isVerbatim =
    (file.title ?? '') === track.title &&
    (file.artist ?? '') === track.artist &&
    (file.album ?? '') === track.album &&
    (genres[file.genre] ?? '') === track.genre &&
    file.year === track.year &&
    file.track === track.trackNumber;
  if (isVerbatim) return true;
  const listed = { ...track, ...tagsOf(file), title: file.title || track.title };
  return JSON.stringify(entryOf(listed)) === JSON.stringify(entryOf(track));
}

/** Whether the firmware's buffers hold the path. */
export function isReachable(path: string): boolean {
  return Buffer.byteLength(`/${path}`) <= maxTextBytes && path.split('/').length - 1 <= maxDepth;
}

/** Text as a string of the library: no NUL, and cut between characters to the firmware's buffer. */
export function fitted(text: string): string {
  let kept = cutText(text, maxTextBytes).replaceAll('\0', ' ').toWellFormed();
  for (let over; (over = Buffer.byteLength(kept) - maxTextBytes) > 0;) {
    kept = cutText(kept, kept.length - Math.ceil(over / 3));
  }
  return kept;
}
