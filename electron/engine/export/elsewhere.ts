// Asks the matcher which tracks an export's folder, and the libraries that it names, have already.

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { RequestOf } from '../../../shared/requests.ts';
import { pathOf } from '../audio/location.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { readOptionsFor } from '../catalogue/keep-whole.ts';
import { matchWithLibrary } from '../compare.ts';
import { matchFiles } from '../match/match.ts';
import { meetingOf } from '../match/meeting.ts';
import type { OpenPlayer } from '../players/open.ts';
import { isInside } from '../storage/containment.ts';
import { listOnDisk } from '../storage/disk-names.ts';
import { pathBelow } from '../storage/path-below.ts';
import type { Task } from '../task.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { filesByTrack, hasSameAudio } from '../types/match.ts';

/** What the matcher has found. Tracks go by their ids on the player. */
export interface Elsewhere {
  /** The file that holds a track in the export's folder already, under whatever name. */
  files: Map<string, string>;
  /** The playlists in that folder, each as the tracks that it names. */
  playlists: string[][];
  /** Those that one of the request's libraries has, or has something similar to. */
  inLibrary: Set<string>;
  similar: Set<string>;
}

/** `open` is the catalogue of the request's libraries, where that need not be read again. */
export async function findElsewhere(
  opened: OpenPlayer,
  request: RequestOf<'export' | 'export-list'>,
  task: Task,
  open?: LibraryCatalogue,
): Promise<Elsewhere> {
  const notIn = (request.kind === 'export' && request.notIn) || [];
  const meeting =
    notIn.length > 0 ? meetingOf(await matchWithLibrary(opened, open ?? notIn, task)) : undefined;
  return {
    ...(await findInFolder(opened, resolve(request.folder), task)),
    inLibrary: new Set(meeting?.inLibrary),
    similar: new Set(meeting?.similar),
  };
}

async function findInFolder(
  opened: OpenPlayer,
  folder: string,
  task: Task,
): Promise<Pick<Elsewhere, 'files' | 'playlists'>> {
  const files = new Map<string, string>();
  // A folder that the player is mounted in has every track, and no copy of any.
  if (
    !existsSync(folder) ||
    isInside(opened.volume.root, folder) ||
    listOnDisk(folder).length === 0
  ) {
    return { files, playlists: [] };
  }
  const catalogue = await readLibrary(folder, readOptionsFor(opened), task);
  const comparison = await matchFiles(catalogue, opened, task);
  const root = catalogue.folders[0]?.root ?? folder;
  const paths = new Map(
    catalogue.albums.flatMap(({ tracks }) =>
      tracks.map(({ id, location }) => [id, pathOf(location)]),
    ),
  );
  for (const [track, { id, verdict }] of filesByTrack(comparison)) {
    // A link may lead out of the folder, even to the player.
    const below = hasSameAudio(verdict) && pathBelow(root, paths.get(id) ?? '');
    if (below) files.set(track.id, join(folder, below));
  }
  const playlists = catalogue.playlists.map(({ tracks }) =>
    tracks.map(({ id }) => comparison.matches.get(id)?.track.id ?? ''),
  );
  return { files, playlists };
}
