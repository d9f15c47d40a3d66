// Asks the matcher which tracks an export's folder, and the libraries that it names, have already.

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isWrittenByCradle } from '../../../shared/claims.ts';
import { requireList } from '../../../shared/list-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { pathOf, type AudioLocation } from '../audio/location.ts';
import { AudioProof } from '../bin/proof.ts';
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
  const [inLibrary, similar] = [new Set(meeting?.inLibrary), new Set(meeting?.similar)];
  const { contents } = opened.player;
  const ids =
    request.kind === 'export'
      ? request.tracks
      : requireList(listsOf(contents, opened.model.capabilities), request.list).tracks;
  const named = ids && new Set(ids);
  const isWanted = ({ id }: Track): boolean =>
    (named?.has(id) ?? true) && !inLibrary.has(id) && !similar.has(id);
  return {
    ...(await findInFolder(opened, resolve(request.folder), isWanted, task)),
    inLibrary,
    similar,
  };
}

async function findInFolder(
  opened: OpenPlayer,
  folder: string,
  isWanted: (track: Track) => boolean,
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
  const locations = new Map(
    catalogue.albums.flatMap(({ tracks }) => tracks.map(({ id, location }) => [id, location])),
  );
  const proof = new AudioProof(opened, task);
  for (const [track, { id, verdict }] of filesByTrack(comparison)) {
    const location = hasSameAudio(verdict) && isWanted(track) ? locations.get(id) : undefined;
    // A link may lead out of the folder.
    const below = location && pathBelow(root, pathOf(location));
    if (below && (await isWholeAt(location, track, proof)))
      files.set(track.id, join(folder, below));
  }
  const playlists = catalogue.playlists.map(({ tracks }) =>
    tracks.map(({ id }) => comparison.matches.get(id)?.track.id ?? ''),
  );
  return { files, playlists };
}

/** The player may be wiped after an export, so samples are not enough to skip a track. */
async function isWholeAt(
  location: AudioLocation,
  track: Track,
  proof: AudioProof,
): Promise<boolean> {
  const checksum = await proof.checksumOf(track);
  if (checksum && (await proof.isAt(location, checksum, track))) return true;
  // An earlier release kept no checksum of a cue track that it converted.
  if (!checksum && location.span && isWrittenByCradle(track)) return true;
  // An earlier export of a converted or levelled track has the copy's audio, not its source's.
  const own = await proof.checksumOfCopy(track);
  return own !== undefined && own !== checksum && proof.isAt(location, own, track);
}
