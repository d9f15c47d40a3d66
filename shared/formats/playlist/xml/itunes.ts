// The library, or one playlist, as iTunes and Music export it: an Apple property list.

import { cutText } from '../../../names.ts';
import type { Entry, ListedPlaylist, PlaylistContents } from '../contents.ts';
import { checkEntryCount, titleOf } from '../decode.ts';
import { interpretLocation } from '../location.ts';
import { parseXml, type Pause } from './parse.ts';

/** A track takes about 1.5 kB. */
export const maxLibraryBytes = 256_000_000;
/** Tracks, playlists and their entries together. */
const maxLibraryEntries = 2_000_000;
const maxNameLength = 255;

/** The values of the keys "Tracks" and "Playlists", each of which holds a `dict` for every one. */
const tracksPath = '/plist/dict/dict';
const playlistsPath = '/plist/dict/array';
const trackPath = `${tracksPath}/dict`;
const playlistPath = `${playlistsPath}/dict`;
const itemPath = `${playlistPath}/array/dict`;
/** They mark the program's own lists: the whole library, "Podcasts", a folder of playlists. */
const builtInFlags = ['Master', 'Folder', 'Music', 'Movies', 'TV Shows', 'Podcasts', 'Audiobooks'];

const elements = 'plist dict array key string integer real date data true false'.split(' ');
const maxFields = 1000;

type Fields = Map<string, string>;

export async function decodeItunesLibrary(
  bytes: Uint8Array,
  pause?: Pause,
): Promise<PlaylistContents> {
  const tracks = new Map<string, Entry>();
  const ratings: PlaylistContents['ratings'] = [];
  const lists: { fields: Fields; items: string[] }[] = [];
  let fields: Fields = new Map();
  let items: string[] = [];
  let key = '';
  let count = 0;

  function addTrack(): void {
    const location = fields.get('Location');
    const isOnline = !location || interpretLocation(location).kind === 'address';
    const entry: Entry = isOnline
      ? { locations: [], title: titleOf(fields.get('Name') ?? ''), isOnline }
      : { locations: [location], isUri: true };
    tracks.set(fields.get('Track ID') ?? '', entry);
    const stars = starsOf(fields);
    if (stars) ratings.push({ entry, stars });
  }

  function close(parent: string, name: string, text: string): void {
    if (name === 'key') key = text.trim();
    else if (parent === trackPath || parent === playlistPath) {
      if (fields.size > maxFields) return;
      fields.set(key, name === 'true' || name === 'false' ? name : text.trim());
    } else if (parent === itemPath) {
      checkEntryCount(++count, maxLibraryEntries);
      if (key === 'Track ID') items.push(text.trim());
    } else if (parent === tracksPath || parent === playlistsPath) {
      checkEntryCount(++count, maxLibraryEntries);
      if (parent === tracksPath) addTrack();
      else if (isUsersOwn(fields)) lists.push({ fields, items });
      [fields, items] = [new Map(), []];
    }
  }

  await parseXml(bytes, { root: 'plist', close, elements }, pause);
  // iTunes leaves the tracks of other computers and of its shop out of the file, but not of a list.
  const unlisted: Entry = { locations: [], isOnline: true };
  const keys = new Set<string>();
  const playlists = lists.map(({ fields, items }): ListedPlaylist => {
    const name = cutText(fields.get('Name') || 'Playlist', maxNameLength);
    const id = fields.get('Playlist Persistent ID') ?? name;
    const key = keys.has(id) ? `${id} ${keys.size}` : id;
    keys.add(key);
    const entries = items.map((id) => tracks.get(id) ?? unlisted);
    return { key, name, entries };
  });
  return { playlists, ratings };
}

/** A computed rating is the album's, which the program shows in grey. Half a star counts as one. */
function starsOf(track: Fields): number {
  const percent = Number(track.get('Rating'));
  if (track.get('Rating Computed') === 'true' || !(percent >= 10)) return 0;
  return Math.min(5, Math.round(percent / 20));
}

function isUsersOwn(playlist: Fields): boolean {
  return (
    !playlist.has('Distinguished Kind') &&
    playlist.get('Visible') !== 'false' &&
    !builtInFlags.some((flag) => playlist.get(flag) === 'true')
  );
}
