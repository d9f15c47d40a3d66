import type { Track } from '../../../../shared/model.ts';
import { extensionOf, fold } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { volumeOf } from '../../../../shared/pair.ts';
import { PathMap } from '../../../../shared/path-map.ts';
import { countOf } from '../../../../shared/units.ts';
import { withBrokenCopy } from '../../storage/stored-tracks.ts';
import { KnownFiles } from '../file-facts.ts';
import type { OpenContext } from '../player.ts';
import type { Firmware } from './firmware.ts';
import { claimId } from './ids.ts';
import { MissingTracks } from './missing-tracks.ts';
import { readTrack, recoverAlbumText, type TagIndex } from './read-track.ts';
import { scanVolume, type VolumeListing } from './scan.ts';

/** The tracks on a volume. They come from its files; an index only saves reading their tags. */
export interface TrackFiles {
  listing: VolumeListing;
  tracks: Track[];
  /** Files named like tracks that hold nothing. */
  emptyFiles: string[];
  /** Files named like tracks that hold something else. */
  notAudio: string[];
  /** The track at `path` in any letter case, or the one that has just moved away from there. */
  find(path: string): Track | undefined;
}

export async function readTrackFiles(
  context: OpenContext,
  firmware: Firmware,
  index: TagIndex,
): Promise<TrackFiles> {
  const { volume, storedTracks, onProgress } = context;
  const listing = await scanVolume(volume, onProgress);
  // A track of the player's other firmware stays a track, and so keeps its stars and playlists.
  const paths = listing.files.filter(
    (path) => isPlayable(path, firmware) || storedTracks.lastAt(path),
  );
  const away = awayTracks(context);
  const missing = new MissingTracks(storedTracks, [...paths, ...away.map(({ path }) => path)]);
  const newPaths = new Map<string, string>();
  const justRead: Track[] = [];

  async function trackAt(
    path: string,
    bytes: number,
    files: KnownFiles,
  ): Promise<Track | undefined> {
    const stored = storedTracks.recall(path, bytes);
    // A track has no length if all that is known of it came from the index.
    const isDoubtful = stored?.durationMs === 0 && !stored.origin && index.mayBeMisread?.(stored);
    let known = isDoubtful ? undefined : (stored ?? missing.movedTo(path, bytes));
    if (!known) {
      const read = await readTrack(context, { path, bytes }, index, files);
      known = read && missing.renamedTo(read);
      if (read && !known) justRead.push(read);
      if (!known) return read;
    }
    // This makes the next sync replace it with a converted copy.
    if (!isPlayable(path, firmware))
      return { ...known, path, origin: withBrokenCopy(known.origin) };
    if (known.path === path) return known;
    newPaths.set(fold(known.path), path);
    return { ...known, path };
  }

  const tracks: Track[] = [];
  const emptyFiles: string[] = [];
  const notAudio: string[] = [];
  await KnownFiles.use(volume, async (files) => {
    for (const path of paths) {
      onProgress({ item: path, done: tracks.length, total: paths.length });
      if (storedTracks.movedTo(path) !== undefined) continue;
      const bytes = await volume.sizeOf(path);
      if (bytes === 0) emptyFiles.push(path);
      if (!bytes) continue;
      const track = await trackAt(path, bytes, files);
      if (track) tracks.push(track);
      else notAudio.push(path);
    }
  });
  await recoverAlbumText(justRead);
  for (const track of away) tracks.push(track);
  giveIds(tracks);

  const byPath = once(() => new PathMap(tracks));
  const find = (path: string): Track | undefined =>
    byPath().get(path) ??
    byPath().get(storedTracks.movedTo(path) ?? newPaths.get(fold(path)) ?? '');
  return { listing, tracks, emptyFiles, notAudio, find };
}

/** A card that is out still holds what it held. */
function awayTracks({ volume, storedTracks }: OpenContext): Track[] {
  if (!volume.parts || volume.parts.card) return [];
  return storedTracks.tracks
    .filter(({ path }) => volumeOf(path) === 'card' && storedTracks.movedTo(path) === undefined)
    .map((track) => ({ ...track, isAway: true }));
}

export function isPlayable(path: string, { extensions }: Firmware): boolean {
  return extensions.includes(extensionOf(path));
}

export function unplayableNotices(tracks: Track[], firmware: Firmware): string[] {
  const count = tracks.filter(({ path }) => !isPlayable(path, firmware)).length;
  if (count === 0) return [];
  return [
    `The player cannot play the format of ${countOf(count, 'track')} on it. ` +
      'Sync, or add the music again, to have it converted.',
  ];
}

/** Remembered ids go first, so that a file copied by hand never takes one away. */
function giveIds(tracks: Track[]): void {
  const taken = new Set<string>();
  const withoutId: Track[] = [];
  for (const track of tracks) {
    if (track.id && !taken.has(track.id)) taken.add(track.id);
    else withoutId.push(track);
  }
  for (const track of withoutId) track.id = claimId(track.path, taken);
}
