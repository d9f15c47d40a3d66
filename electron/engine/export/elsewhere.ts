// Asks the matcher which tracks an export's folder, and the libraries that it names, have already.

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isWrittenByCradle } from '../../../shared/claims.ts';
import { requireList } from '../../../shared/list-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { isLossless } from '../audio/format.ts';
import { spanOf } from '../audio/identity.ts';
import { pathOf } from '../audio/location.ts';
import { AudioProof } from '../bin/proof.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { readOptionsFor } from '../catalogue/keep-whole.ts';
import { matchWithLibrary } from '../compare.ts';
import { matchLibrary } from '../match/match.ts';
import type { OpenPlayer } from '../players/open.ts';
import { isInside } from '../storage/containment.ts';
import { listOnDisk } from '../storage/disk-names.ts';
import { pathBelow } from '../storage/path-below.ts';
import type { Task } from '../task.ts';
import type { CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import { filesByTrack, hasSameAudio } from '../types/match.ts';
import type { Comparison, LibraryMatch, Verdict } from '../types/match.ts';
import { tracksOf } from '../types/tracks-of.ts';

/** What the matcher has found. Tracks go by their ids on the player. */
export interface Elsewhere {
  /** The file that holds a track in the export's folder already, under whatever name. */
  files: Map<string, string>;
  /** The playlists in that folder, each as the tracks that it names. */
  playlists: string[][];
  /** Those that one of the request's libraries has, or has something similar to. */
  inLibrary: Set<string>;
  /** Those for which only something similar was found, there or among `files`. */
  similar: Set<string>;
}

interface Found {
  track: Track;
  file: CatalogueTrack;
  verdict: Verdict;
}

/** `open` is the catalogue of the request's libraries, where that need not be read again. */
export async function findElsewhere(
  opened: OpenPlayer,
  request: RequestOf<'export' | 'export-list'>,
  task: Task,
  open?: LibraryCatalogue,
): Promise<Elsewhere> {
  const notIn = (request.kind === 'export' && request.notIn) || [];
  const { contents } = opened.player;
  const ids =
    request.kind === 'export'
      ? request.tracks
      : requireList(listsOf(contents, opened.model.capabilities), request.list).tracks;
  const named = ids && new Set(ids);
  const isNamed = ({ track }: Found): boolean => named?.has(track.id) ?? true;
  const proof = new AudioProof(opened, task);
  const [files, inLibrary, similar] = [
    new Map<string, string>(),
    new Set<string>(),
    new Set<string>(),
  ];

  const library = notIn.length > 0 && (await matchWithLibrary(opened, open ?? notIn, task));
  for (const found of library ? pairsIn(library).filter(isNamed) : []) {
    const { track, file, verdict } = found;
    if (!hasSameAudio(verdict)) similar.add(track.id);
    // Reading the whole player takes an hour, so it is read only where a file looks damaged.
    else if ((await proof.mayHaveHole(file.location)) && !(await isWholeAt(found, proof))) continue;
    inLibrary.add(track.id);
  }

  const folder = resolve(request.folder);
  const there = await matchWithFolder(opened, folder, task);
  const root = there?.catalogue.folders[0]?.root ?? folder;
  for (const found of there ? pairsIn(there).filter(isNamed) : []) {
    const { track, file, verdict } = found;
    // A link may lead out of the folder.
    const below = pathBelow(root, pathOf(file.location));
    if (!below || inLibrary.has(track.id)) continue;
    // A track that the user has named is wanted for itself.
    const isOutdone = verdict === 'similar' && !named && isLesserCopy(track, file);
    if (isOutdone) similar.add(track.id);
    if (isOutdone || (hasSameAudio(verdict) && (await isWholeAt(found, proof))))
      files.set(track.id, join(folder, below));
  }
  const playlists = (there?.catalogue.playlists ?? []).map(({ tracks }) =>
    tracks.map(({ id }) => there?.matches.get(id)?.track.id ?? ''),
  );
  return { files, playlists, inLibrary, similar };
}

async function matchWithFolder(
  opened: OpenPlayer,
  folder: string,
  task: Task,
): Promise<LibraryMatch | undefined> {
  // A folder that the player is mounted in has every track, and no copy of any.
  if (
    !existsSync(folder) ||
    isInside(opened.volume.root, folder) ||
    listOnDisk(folder).length === 0
  ) {
    return undefined;
  }
  const read = (path: string): Promise<LibraryCatalogue> =>
    readLibrary(path, readOptionsFor(opened), task);
  return matchLibrary(await read(folder), opened, task, { read });
}

function pairsIn(comparison: Comparison): Found[] {
  const files = new Map(tracksOf(comparison.catalogue).map((file) => [file.id, file]));
  return [...filesByTrack(comparison)].flatMap(([track, { id, verdict }]) => {
    const file = files.get(id);
    return file ? { track, file, verdict } : [];
  });
}

/** Whether it can have been converted from `file`, and so holds nothing that `file` lacks. */
function isLesserCopy({ bytes }: Track, file: CatalogueTrack): boolean {
  return isLossless(file.format) && bytes < file.bytes;
}

/** The player may be wiped after an export, so samples are not enough to skip a track. */
async function isWholeAt({ track, file }: Found, proof: AudioProof): Promise<boolean> {
  const isImage = track.fileIdentity && track.fileIdentity === spanOf(file.identity)?.image;
  const location = isImage ? { ...file.location, span: undefined } : file.location;
  const checksum = await proof.checksumOf(track);
  if (checksum && (await proof.isAt(location, checksum, track))) return true;
  // An earlier release kept no checksum of a cue track that it converted.
  if (!checksum && location.span && isWrittenByCradle(track)) return true;
  // An earlier export of a converted or levelled track has the copy's audio, not its source's.
  const own = await proof.checksumOfCopy(track);
  return own !== undefined && own !== checksum && proof.isAt(location, own, track);
}
