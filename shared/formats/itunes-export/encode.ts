// A library as iTunes exports it: an Apple property list, which most music managers import.
import type { Tags } from '../../tags.ts';

export interface ExportedTrack {
  tags: Tags;
  /** A `file:` URL. */
  url: string;
  durationMs: number;
  /** In milliseconds since 1970, as is `lastPlayedAt`. */
  addedAt?: number;
  playCount?: number;
  lastPlayedAt?: number;
}

export interface ExportedPlaylist {
  /** Sixteen hexadecimal digits, the same at every export. */
  persistentId: string;
  name: string;
  /** Places in the list of tracks, from 0. */
  tracks: number[];
}

type Value = string | number | Date | true | undefined;

/** In pieces, since a large library makes tens of megabytes. */
export function* encodeItunesLibrary(
  tracks: ExportedTrack[],
  playlists: ExportedPlaylist[],
  now: Date,
): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<!DOCTYPE plist PUBLIC "-//Apple Computer//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">\n';
  yield `<plist version="1.0">\n<dict>\n${fields({ 'Major Version': 1, 'Minor Version': 1, Date: now }, 1)}`;
  yield '\t<key>Tracks</key>\n\t<dict>\n';
  for (const [place, track] of tracks.entries()) {
    yield `\t\t<key>${place + 1}</key>\n\t\t<dict>\n${fields(fieldsOf(track, place + 1), 3)}\t\t</dict>\n`;
  }
  yield '\t</dict>\n\t<key>Playlists</key>\n\t<array>\n';
  for (const [place, { name, persistentId, tracks: members }] of playlists.entries()) {
    const head = {
      Name: name,
      'Playlist ID': tracks.length + place + 1,
      'Playlist Persistent ID': persistentId,
      'All Items': true as const,
    };
    const items = members.map(
      (member) => `\t\t\t\t<dict>\n${fields({ 'Track ID': member + 1 }, 5)}\t\t\t\t</dict>\n`,
    );
    yield `\t\t<dict>\n${fields(head, 3)}\t\t\t<key>Playlist Items</key>\n`;
    yield `\t\t\t<array>\n${items.join('')}\t\t\t</array>\n\t\t</dict>\n`;
  }
  yield '\t</array>\n</dict>\n</plist>\n';
}

function fieldsOf(track: ExportedTrack, id: number): Record<string, Value> {
  const { tags, addedAt, lastPlayedAt } = track;
  return {
    'Track ID': id,
    Name: tags.title,
    Artist: tags.artist,
    'Album Artist': tags.albumArtist,
    Composer: tags.composer,
    Album: tags.album,
    Genre: tags.genre,
    'Total Time': track.durationMs,
    'Disc Number': tags.discNumber,
    'Track Number': tags.trackNumber,
    Year: tags.year,
    'Date Added': addedAt && new Date(addedAt),
    'Play Count': track.playCount,
    'Play Date UTC': lastPlayedAt && new Date(lastPlayedAt),
    Rating: tags.rating * 20,
    'Track Type': 'File',
    Location: track.url,
  };
}

/** iTunes leaves out what is empty or 0. Some importers need each key and value on one line. */
function fields(values: Record<string, Value>, depth: number): string {
  const indent = '\t'.repeat(depth);
  return Object.entries(values)
    .map(([key, value]) => (value ? `${indent}<key>${key}</key>${elementOf(value)}\n` : ''))
    .join('');
}

function elementOf(value: NonNullable<Value>): string {
  if (value === true) return '<true/>';
  if (typeof value === 'number') return `<integer>${Math.round(value)}</integer>`;
  if (value instanceof Date) return `<date>${value.toISOString().replace(/\.\d+Z/, 'Z')}</date>`;
  const text = value
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<string>${text}</string>`;
}
