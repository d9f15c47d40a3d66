import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import { maxPlaylistBytes } from '../../../../shared/formats/playlist/decode.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { volumeOf } from '../../../../shared/pair.ts';
import { readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Firmware } from '../files/firmware.ts';
import type { TrackFiles } from '../files/track-files.ts';
import type { CardLists } from './card-lists.ts';
import { isPlaylistPath, unfinishedChanges, type PlaylistChanges } from './journal.ts';
import { meaningOf } from './locations.ts';
import { parsePlaylist } from './playlist-file.ts';
import type { PlaylistRules } from './rules.ts';

export interface Line {
  /** As written. */
  location: string;
  /** The track it names, and the path by which it does. */
  track?: Pick<Track, 'id' | 'path'>;
  /** It points into this volume, where there is no such file. */
  dead?: boolean;
}

export interface Playlist {
  path: string;
  name: string;
  lines: Line[];
  crlf: boolean;
}

export interface FoundPlaylists {
  playlists: Playlist[];
  unreadable: Fault[];
  unfinished?: PlaylistChanges;
}

/** Every playlist on the volume. */
export async function readPlaylists(
  volume: Volume,
  onDisk: TrackFiles,
  firmware: Firmware,
  rules: PlaylistRules,
  card?: CardLists,
): Promise<FoundPlaylists> {
  const interrupted = await unfinishedChanges(volume);
  const unfinished = card ? await card.withWaiting(interrupted) : interrupted;
  const pending = new Map(unfinished?.write.map(({ path, text }) => [path, Buffer.from(text)]));
  for (const { path, text } of card?.away ?? []) {
    if (!pending.has(path)) pending.set(path, Buffer.from(text));
  }
  const paths = new Set([...onDisk.listing.files.filter(isPlaylistPath), ...pending.keys()]);
  for (const path of unfinished?.remove ?? []) paths.delete(path);

  const filled = once(() => {
    const empty = new Set(onDisk.emptyFiles);
    return new Set(onDisk.listing.files.filter((path) => !empty.has(path)).map(fold));
  });
  const resolve = (location: string, playlist: string): Line => {
    const { paths: meant, mayBeElsewhere } = meaningOf(location, playlist, rules);
    for (const path of meant) {
      const track = onDisk.find(path);
      if (track) return { location, track: { id: track.id, path } };
    }
    const isOut = card?.isOut && meant.some((path) => volumeOf(path) === 'card');
    const isHere = meant.length > 0 && !mayBeElsewhere && !isOut;
    return { location, dead: isHere && !meant.some((path) => filled().has(fold(path))) };
  };

  const found: FoundPlaylists = { playlists: [], unreadable: [], unfinished };
  for (const path of paths) {
    try {
      const bytes = pending.get(path) ?? (await readWhole(volume, path, maxPlaylistBytes));
      const { locations, ...file } = parsePlaylist(path, bytes, firmware);
      found.playlists.push({
        ...file,
        lines: locations.map((location) => resolve(location, path)),
      });
    } catch (error) {
      if (!(error instanceof CradleError && ['damaged', 'limit'].includes(error.code))) throw error;
      found.unreadable.push(toFault(error, path));
    }
  }
  return found;
}

export function trackIdsOf({ lines }: Playlist): string[] {
  return lines.flatMap(({ track }) => track?.id ?? []);
}
