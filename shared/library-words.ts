// What the window and the command say after saving, loading or exporting a library.
import type { LibraryExport, LibraryMerge } from './library-calls.ts';
import { countOf } from './units.ts';

export function describeSave({ tracks, playlists }: LibraryExport): string {
  return `Saved the stars and plays of ${countOf(tracks, 'track')}, and ${countOf(playlists, 'playlist')}.`;
}

export function describeExport({ tracks, playlists, leftOut }: LibraryExport): string {
  const done = `Exported ${countOf(tracks, 'track')} and ${countOf(playlists, 'playlist')}.`;
  if (leftOut === 0) return done;
  return `${done} Left out ${countOf(leftOut, 'track')} that other programs cannot find inside a cue album, a book or a zip.`;
}

export function describeMerge({ ratings, plays, playlists, missing }: LibraryMerge): string {
  const news = [
    ratings > 0 && `new stars for ${countOf(ratings, 'track')}`,
    plays > 0 && `new plays for ${countOf(plays, 'track')}`,
    playlists.length > 0 && countOf(playlists.length, 'new or changed playlist'),
  ].filter(Boolean);
  const done =
    news.length > 0 ? `Loaded ${news.join(', ')}.` : 'The file holds nothing new for this library.';
  if (missing === 0) return done;
  return `${done} The library lacks ${countOf(missing, 'track')} of the file, whose stars and plays are kept for later.`;
}
