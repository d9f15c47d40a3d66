import { CradleError } from '../../../shared/errors.ts';
import type { PlayerContents } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import { PathMap } from '../../../shared/path-map.ts';
import type { StoredTracks } from './stored-tracks.ts';
import { checksumOf } from './checksum.ts';
import { streamOf } from './byte-source.ts';
import type { State } from './state.ts';
import type { Volume } from './volume.ts';

/** The stored tracks, with those of an interrupted commit that did reach their place. */
export async function storedTracksOf(volume: Volume, state?: State): Promise<StoredTracks> {
  const tracks = state?.tracks ?? [];
  const byPath = new PathMap(tracks);
  const moves = new Map<string, string>();
  const landed = new Set<string>();
  if (state?.journal) {
    const oldPaths = new Map(state.journal.leaving.map(({ id, path }) => [id, fold(path)]));
    for (const { temporary, track, checksum } of state.journal.arriving) {
      const isStaged = (await sizeOf(volume, temporary)) !== undefined;
      if (isStaged || (await sizeOf(volume, track.path)) !== track.bytes) continue;
      // A cut can leave the file that was to be replaced, and that may have the same size.
      const isAmbiguous = byPath.get(track.path)?.bytes === track.bytes;
      if (isAmbiguous && checksum !== (await checksumOf(streamOf(() => volume.open(track.path)))))
        continue;
      byPath.set(track);
      landed.add(fold(track.path));
      const oldPath = oldPaths.get(track.id);
      if (oldPath) moves.set(oldPath, track.path);
    }
  }
  return {
    recall(path, bytes) {
      const track = byPath.get(path);
      return track?.bytes === bytes ? track : undefined;
    },
    lastAt: (path) => byPath.get(path),
    tracks,
    isAheadOfIndex: (path) => landed.size > 0 && landed.has(fold(path)),
    movedTo: (path) => (moves.size > 0 ? moves.get(fold(path)) : undefined),
    driverState: state?.driver,
  };
}

/** Files that an interrupted commit was bringing or deleting, and that are no track now. */
export async function abandonedFiles(
  volume: Volume,
  contents: PlayerContents,
  state?: State,
): Promise<string[]> {
  if (!state?.journal) return [];
  const { arriving, leaving } = state.journal;
  const listed = new Set(contents.tracks.map(({ path }) => fold(path)));
  const abandoned: string[] = [];
  for (const { path, bytes } of [...arriving.map(({ track }) => track), ...leaving]) {
    const size = listed.has(fold(path)) ? undefined : await sizeOf(volume, path);
    if (size === 0 || size === bytes) abandoned.push(path);
  }
  return abandoned;
}

/** The journal comes from the volume, so a path in it may be one that the volume refuses. */
function sizeOf(volume: Volume, path: string): Promise<number | undefined> {
  return volume.sizeOf(path).catch((error: unknown) => {
    if (error instanceof CradleError) return undefined;
    throw error;
  });
}
