import { fold, folderOf } from '../../../../shared/names.ts';
import { locationOf, meaningOf } from './locations.ts';
import type { Line, Playlist } from './read-playlists.ts';
import type { PlaylistRules } from './rules.ts';

/** Whether the playlist's lines name just these files. */
export function namesJust({ lines }: Playlist, tracks: { path: string }[]): boolean {
  const named = lines.flatMap(({ track }) => track?.path ?? []);
  return (
    named.length === tracks.length &&
    tracks.every(({ path }, index) => fold(path) === fold(named[index] ?? ''))
  );
}

interface NewPlaylist {
  path: string;
  tracks: NonNullable<Line['track']>[];
  /** The file that it replaces. */
  former?: Playlist;
  /** Whether a dead line of `former` goes, given the paths that it may mean. */
  dropsDead(meant: string[]): boolean;
}

/** Lines of `former` that name no track stay, each behind as many tracks as it stood before. */
export function linesFor(playlist: NewPlaylist, rules: PlaylistRules): Line[] {
  const { path, tracks, former } = playlist;
  const byTrack = new Map<Line['track'], Line>();
  const own = tracks.map((track): Line => {
    const line = byTrack.get(track) ?? { location: locationOf(track.path, path, rules), track };
    byTrack.set(track, line);
    return line;
  });
  if (!former) return own;
  const hasMoved = folderOf(former.path) !== folderOf(path);
  let next = 0;
  const lines = former.lines.flatMap((line): Line | [] => {
    if (line.track) return own[next++] ?? [];
    const { paths, mayBeElsewhere } = meaningOf(line.location, former.path, rules);
    if (line.dead && playlist.dropsDead(paths)) return [];
    if (!hasMoved || mayBeElsewhere || !paths[0]) return line;
    return { ...line, location: locationOf(paths[0], path, rules) };
  });
  return lines.concat(own.slice(next));
}
