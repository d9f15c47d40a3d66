// Tells which of the libraries that a player knows, if any, a folder is.

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { isClaimedBy } from '../../../../shared/claims.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { freeName } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { pathBelow } from '../../storage/path-below.ts';
import type { KnownLibrary } from '../../storage/state-schema.ts';
import type { LibraryCatalogue } from '../../types/catalogue.ts';
import { withoutLinks } from './chosen-path.ts';
import { mayBeRetaggedSource } from './version-1.ts';

/** Enough to tell "most of it" from "little of it" in a library of any size. */
const sampleSize = 64;

export interface Recognition {
  library: KnownLibrary;
  /** Its record on the player, unless it is a new one. */
  former?: KnownLibrary;
  notices: string[];
}

interface Candidate {
  known: KnownLibrary;
  /** Checksums of identities that it is known to have held. */
  held: number[];
  /** The part of those that the folder holds. */
  share: number;
  isAtItsPlace: boolean;
}

/** `tracks` are the player's. `read` reads the folder where a library was before. */
export async function recogniseLibrary(
  catalogue: LibraryCatalogue,
  libraries: KnownLibrary[],
  tracks: Track[],
  read: (folder: string) => Promise<LibraryCatalogue>,
): Promise<Recognition> {
  const { root: path } = catalogue;
  const holds = checksumsOf(catalogue);
  const sample = [...Uint32Array.from(holds).sort().subarray(0, sampleSize)];
  const facts = { path, createdAt: creationOf(path), sample };
  const candidates = libraries
    .map((known) => candidateOf(known, tracks, holds, catalogue))
    .sort((a, b) => Number(b.isAtItsPlace) - Number(a.isAtItsPlace) || b.share - a.share);
  for (const candidate of candidates) {
    const { known, share, isAtItsPlace } = candidate;
    const isSame = isAtItsPlace
      ? share >= 0.5 || isSameFolder(candidate, tracks, path)
      : share >= 0.5 && !(await holdsMore(candidate, holds, read));
    if (!isSame) continue;
    const gone = candidates.filter(
      (other) => other !== candidate && other.share >= 0.5 && !existsSync(other.known.path),
    );
    const notices = gone.map(
      (other) => `Tracks that came from ${other.known.path} stay, as it may only be unplugged.`,
    );
    return { library: { ...known, ...facts }, former: known, notices };
  }

  const isTaken = (id: string): boolean => libraries.some((known) => known.id === id);
  const alike = candidates.find(({ share, isAtItsPlace }) => isAtItsPlace || share > 0);
  return {
    library: { id: freeName(crc32(path).toString(36), isTaken), ...facts },
    notices: alike
      ? [
          `This is not the library that was synced from ${alike.known.path}, so that one’s tracks stay.`,
        ]
      : [],
  };
}

function checksumsOf({ albums }: LibraryCatalogue): Set<number> {
  return new Set(albums.flatMap(({ tracks }) => tracks.map(({ identity }) => crc32(identity))));
}

/** Undefined where the file system does not keep it. */
function creationOf(folder: string): number | undefined {
  return statSync(folder).birthtimeMs || undefined;
}

function candidateOf(
  known: KnownLibrary,
  tracks: Track[],
  holds: Set<number>,
  { root: path, albums }: LibraryCatalogue,
): Candidate {
  const byPath = once(() =>
    groupBy(
      albums.flatMap(({ tracks }) => tracks),
      ({ location }) => location.path,
    ),
  );
  const identityOf = (track: Track): string | undefined =>
    track.origin?.identity ??
    byPath()
      .get(movedPath(track.origin?.source ?? '', known, path))
      ?.find((source) => mayBeRetaggedSource(track, source))?.identity ??
    track.fileIdentity;
  const claimed = tracks
    .filter((track) => isClaimedBy(track, known.id))
    .map((track) => crc32(identityOf(track) ?? ''));
  const sample = known.sample?.length ? known.sample : claimed;
  const share = sample.filter((checksum) => holds.has(checksum)).length / (sample.length || 1);
  return {
    known,
    held: [...sample, ...claimed],
    share,
    isAtItsPlace: withoutLinks(known.path) === path,
  };
}

/** A folder whose owner has replaced most of its music is still the library. Another disk is not. */
function isSameFolder({ known, share }: Candidate, tracks: Track[], path: string): boolean {
  if (known.createdAt !== undefined) return known.createdAt === creationOf(path);
  const hasItsFile = (track: Track): boolean =>
    isClaimedBy(track, known.id) && existsSync(movedPath(track.origin?.source ?? '', known, path));
  return share > 0 || tracks.some(hasItsFile);
}

/** Whether the library's old place still holds tracks of it that the new one lacks. */
async function holdsMore(
  { known, held }: Candidate,
  holds: Set<number>,
  read: (folder: string) => Promise<LibraryCatalogue>,
): Promise<boolean> {
  if (!existsSync(known.path)) return false;
  const there = await read(known.path).then(checksumsOf, () => undefined);
  // What cannot be read may hold anything.
  if (!there) return true;
  // Two disks can swap letters, and the old place then holds some other music.
  const isStillThere = held.some((checksum) => there.has(checksum));
  return isStillThere && [...there].some((checksum) => !holds.has(checksum));
}

/** Where a file of `former` is, now that the library lies at `root`. */
export function movedPath(file: string, former: KnownLibrary, root: string): string {
  const below = former.path === root ? undefined : pathBelow(former.path, file);
  return below === undefined ? file : join(root, below);
}
