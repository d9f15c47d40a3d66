// The files beside the music that go to a player with it: covers and lyrics.
import { basename, dirname, join } from 'node:path';
import { listOnDisk, statOnDisk } from '../storage/disk-names.ts';
import { stampOf } from '../storage/stamp.ts';
import type { Catalogue } from '../types/catalogue.ts';
import type { Listing } from './listing.ts';
import type { Context } from './reading.ts';

/** Finds the lyrics of the files whose folders were not walked. */
export function listLyricsBeside({ audio, companions }: Listing): void {
  const single = [...audio.values()].filter(({ top }) => top === undefined);
  const wanted = new Set(single.map(({ location }) => lyricsKey(location.path)));
  for (const folder of new Set(single.map(({ location }) => dirname(location.path)))) {
    try {
      for (const path of listOnDisk(folder).map(({ name }) => join(folder, name))) {
        if (/\.lrc$/i.test(path) && wanted.has(lyricsKey(path)))
          companions.set(path, stampOf(statOnDisk(path)));
      }
    } catch {
      // The music plays without them.
    }
  }
}

/** Completes, in place, a catalogue that has just been assembled from `context`. */
export function addCompanions<Music extends Catalogue>(catalogue: Music, context: Context): Music {
  const stamps = new Map(context.companions);
  for (const album of catalogue.albums) if (album.cover) album.coverStamp = stamps.get(album.cover);
  const lyrics = new Map<string, { path: string; stamp: string }>();
  for (const [path, stamp] of stamps)
    if (/\.lrc$/i.test(path)) lyrics.set(lyricsKey(path), { path, stamp });
  for (const { tracks } of lyrics.size > 0 ? [...catalogue.albums, ...catalogue.playlists] : []) {
    for (const track of tracks) {
      const file =
        track.part || track.location.entry ? undefined : lyrics.get(lyricsKey(track.location.path));
      if (file) track.lyricsFile = file;
    }
  }
  return catalogue;
}

/** The same for a track and its lyrics. */
function lyricsKey(path: string): string {
  return join(
    dirname(path),
    basename(path)
      .replace(/\.[^.]*$/, '')
      .normalize()
      .toLowerCase(),
  );
}
