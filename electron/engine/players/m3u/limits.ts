import { CradleError } from '../../../../shared/errors.ts';
import { maxPlaylistEntries } from '../../../../shared/formats/playlist/decode.ts';
import type { TrackList } from '../../../../shared/model.ts';
import { countOf } from '../../../../shared/units.ts';
import type { ContentsSize } from '../player.ts';
import type { PlaylistChanges } from './journal.ts';
import type { PlaylistRules } from './rules.ts';

const maxLineBytes = 300;

/** The most that playlists take while they change: the old files, the new ones and the journal. */
export function playlistBytes({ lists, entries }: ContentsSize, clusterBytes: number): number {
  return 3 * maxLineBytes * (entries + lists) + (lists + 3) * clusterBytes;
}

/** Throws for a list that could not be read back, and warns of what the player may not show. */
export function checkPlaylists(
  lists: TrackList[],
  written: PlaylistChanges['write'],
  { maxLists = Infinity, maxEntries = Infinity, playsAnyLine }: PlaylistRules,
): string[] {
  const notices: string[] = [];
  if (lists.length > maxLists) notices.push(`The player shows only ${maxLists} playlists.`);
  for (const { name, tracks } of lists) {
    if (tracks.length > maxPlaylistEntries) {
      const message = `A playlist holds at most ${countOf(maxPlaylistEntries, 'track')}.`;
      throw new CradleError('limit', message, { path: name });
    }
    if (tracks.length > maxEntries) {
      notices.push(`The player may play only ${countOf(maxEntries, 'track')} of “${name}”.`);
    }
  }
  for (const { path, text } of playsAnyLine ? [] : written) {
    if (!/^\.\.[\\/]|[^\0-\x7f]/m.test(text)) continue;
    notices.push(
      `${path} names tracks outside its folder or by names that are not ASCII. The player may skip those.`,
    );
  }
  return notices;
}
