// The library, or one playlist, as iTunes and Music export it: an Apple property list.

import type { Entry, ListedPlaylist, PlaylistContents } from '../contents.ts';
import { checkEntryCount } from '../decode.ts';
import { parseXml, type Pause } from './parse.ts';

/** A track takes about 1.5 kB. */
export const maxLibraryBytes = 256_000_000;
/** Tracks, playlists and their entries together. */
export const maxLibraryEntries = 2_000_000;

/** Of a track, below the key "Tracks", and of a playlist, below "Playlists". */
const trackPath = 'plist/dict/dict/dict';
const playlistPath = 'plist/dict/array/dict';
const itemPath = `${playlistPath}/array/dict/integer`;
/** They mark the program's own lists: the whole library, "Podcasts", a folder of playlists. */
const builtInFlags = ['Master', 'Folder', 'Music', 'Movies', 'TV Shows', 'Podcasts', 'Audiobooks'];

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
    const entry = location
      ? { locations: [location], isUri: true }
      : { locations: [], title: fields.get('Name') };
    tracks.set(fields.get('Track ID') ?? '', entry);
    const stars = starsOf(fields);
    if (stars) ratings.push({ entry, stars });
  }

  function close(path: string, name: string, text: string): void {
    if (name === 'key') key = text.trim();
    else if (path === trackPath || path === playlistPath) {
      checkEntryCount(++count, maxLibraryEntries);
      if (path === trackPath) addTrack();
      else if (isUsersOwn(fields)) lists.push({ fields, items });
      [fields, items] = [new Map(), []];
    } else if (path === itemPath) {
      checkEntryCount(++count, maxLibraryEntries);
      if (key === 'Track ID') items.push(text.trim());
    } else if (path === `${trackPath}/${name}` || path === `${playlistPath}/${name}`) {
      fields.set(key, name === 'true' || name === 'false' ? name : text.trim());
    }
  }

  await parseXml(bytes, { root: 'plist', close }, pause);
  const keys = new Set<string>();
  const playlists = lists.map(({ fields, items }): ListedPlaylist => {
    const name = fields.get('Name') || 'Playlist';
    const id = fields.get('Playlist Persistent ID') ?? name;
    const key = keys.has(id) ? `${id} ${keys.size}` : id;
    keys.add(key);
    const entries = items.map((id) => tracks.get(id) ?? { locations: [], title: `Track ${id}` });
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
