// Tells which of the libraries that a player knows, if any, a folder is.

import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { isClaimedBy } from '../../../shared/claims.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { freeName } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { existsOnDisk, realPathOnDisk, statOnDisk } from '../storage/disk-names.ts';
import { pathBelow } from '../storage/path-below.ts';
import type { KnownLibrary } from '../storage/state-schema.ts';
import type { Album, LibraryCatalogue, LibraryFolder } from '../types/catalogue.ts';
import type { SyncedFolder } from '../types/match.ts';
import { folderOfId } from '../types/tracks-of.ts';
import { mayBeRetaggedSource } from './version-1.ts';

/** Enough to tell "most of it" from "little of it" in a library of any size. */
const sampleSize = 64;

export interface RecognisedFolder extends SyncedFolder {
  /** Its record on the player, unless it is a new one. */
  former?: KnownLibrary;
}

interface Candidate {
  known: KnownLibrary;
  /** Checksums of identities that it is known to have held. */
  held(): number[];
  /** The part of those that the folder holds. */
  share: number;
  isAtItsPlace: boolean;
}

/**
 * Whether a folder is a library that was seen before. `share` is how much of that library's sample
 * it holds. A folder whose owner has replaced most of its music is still the library.
 */
export function isSameLibrary(facts: { share: number; isSameFolder: boolean }): boolean {
  return facts.isSameFolder || facts.share >= 0.5;
}

/** `tracks` are the player's. `read` reads the folder where a library was before. */
export async function recogniseFolders(
  catalogue: LibraryCatalogue,
  libraries: KnownLibrary[],
  tracks: Track[],
  read: (folder: string) => Promise<LibraryCatalogue>,
): Promise<{ folders: RecognisedFolder[]; notices: string[] }> {
  const folders: RecognisedFolder[] = [];
  const notices: string[] = [];
  const isAt = (known: KnownLibrary, { path, root }: LibraryFolder): boolean =>
    known.path === path || withoutLinks(known.path) === root;
  for (const folder of catalogue.folders) {
    // Each record serves one folder, and first the one that lies at its place.
    const free = libraries.filter(
      (known) =>
        !folders.some(({ former }) => former === known) &&
        !catalogue.folders.some((other) => other !== folder && isAt(known, other)),
    );
    if (folder.away) {
      const known = free.findLast((one) => isAt(one, folder));
      if (known) folders.push({ folder, known, former: known });
      continue;
    }
    const albums = catalogue.albums.filter(({ id }) => folderOfId(catalogue, id) === folder);
    const found = await recognise(folder.root, albums, free, tracks, read);
    const isTaken = (id: string): boolean =>
      [...libraries, ...folders.map(({ known }) => known)].some((known) => known.id === id);
    const { former, facts } = found;
    const id = former?.id ?? freeName(crc32(folder.root).toString(36), isTaken);
    folders.push({ folder, known: { ...former, id, ...facts }, former });
    notices.push(...found.notices);
  }
  return { folders, notices };
}

async function recognise(
  path: string,
  albums: Album[],
  libraries: KnownLibrary[],
  tracks: Track[],
  read: (folder: string) => Promise<LibraryCatalogue>,
): Promise<{ former?: KnownLibrary; facts: Omit<KnownLibrary, 'id'>; notices: string[] }> {
  const holds = checksumsOf(albums);
  const facts = { path, createdAt: creationOf(path), sample: sampleOf(holds, sampleSize) };
  const candidates = libraries
    .map((known) => candidateOf(known, tracks, holds, path, albums))
    .sort((a, b) => Number(b.isAtItsPlace) - Number(a.isAtItsPlace) || b.share - a.share);
  for (const candidate of candidates) {
    const { known, share, isAtItsPlace } = candidate;
    if (
      !isSameLibrary({ share, isSameFolder: isAtItsPlace && isSameFolder(candidate, tracks, path) })
    )
      continue;
    if (!isAtItsPlace && (await holdsMore(candidate, holds, read))) continue;
    const gone = candidates.filter(
      (other) =>
        other !== candidate &&
        isSameLibrary({ share: other.share, isSameFolder: false }) &&
        !existsOnDisk(other.known.path),
    );
    const notices = gone.map(
      (other) => `Tracks that came from ${other.known.path} stay, as it may only be unplugged.`,
    );
    return { former: known, facts, notices };
  }
  const alike = candidates.find(({ share, isAtItsPlace }) => isAtItsPlace || share > 0);
  const notice = `This is not the library that was synced from ${alike?.known.path}, so that one’s tracks stay.`;
  return { facts, notices: alike ? [notice] : [] };
}

/** Of the identities of their tracks. */
export function checksumsOf(albums: Album[]): Set<number> {
  const checksums = new Set<number>();
  for (const { tracks } of albums)
    for (const { identity } of tracks) checksums.add(crc32(identity));
  return checksums;
}

export function checksumsOfTracks(tracks: Track[]): Set<number> {
  return new Set(tracks.map(({ origin }) => crc32(origin?.identity ?? '')));
}

/** The lowest, so that the sample changes little when the music does. */
export function sampleOf(checksums: Set<number>, size: number): number[] {
  return [...Uint32Array.from(checksums).sort().subarray(0, size)];
}

/** A path that leads nowhere stays as it is. */
function withoutLinks(path: string): string {
  return existsOnDisk(path) ? realPathOnDisk(path) : path;
}

/** Undefined where the file system does not keep it. */
export function creationOf(folder: string): number | undefined {
  return statOnDisk(folder).birthtimeMs || undefined;
}

function candidateOf(
  known: KnownLibrary,
  tracks: Track[],
  holds: Set<number>,
  path: string,
  albums: Album[],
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
  const claimed = (): number[] =>
    tracks
      .filter((track) => isClaimedBy(track, known.id))
      .map((track) => crc32(identityOf(track) ?? ''));
  const sample = known.sample?.length ? known.sample : claimed();
  const share = sample.filter((checksum) => holds.has(checksum)).length / (sample.length || 1);
  return {
    known,
    held: () => [...sample, ...claimed()],
    share,
    isAtItsPlace: withoutLinks(known.path) === path,
  };
}

/** Another disk that is mounted at the same path is another folder. */
function isSameFolder({ known, share }: Candidate, tracks: Track[], path: string): boolean {
  if (known.createdAt !== undefined) return known.createdAt === creationOf(path);
  const hasItsFile = (track: Track): boolean =>
    isClaimedBy(track, known.id) &&
    existsOnDisk(movedPath(track.origin?.source ?? '', known, path));
  return share > 0 || tracks.some(hasItsFile);
}

/** Whether the library's old place still holds tracks of it that the new one lacks. */
async function holdsMore(
  { known, held }: Candidate,
  holds: Set<number>,
  read: (folder: string) => Promise<LibraryCatalogue>,
): Promise<boolean> {
  if (!existsOnDisk(known.path)) return false;
  const there = await read(known.path).then(
    ({ albums }) => checksumsOf(albums),
    () => undefined,
  );
  // What cannot be read may hold anything.
  if (!there) return true;
  // Two disks can swap letters, and the old place then holds some other music.
  const isStillThere = held().some((checksum) => there.has(checksum));
  return isStillThere && [...there].some((checksum) => !holds.has(checksum));
}

/** Where a file of `former` is, now that the library lies at `root`. */
export function movedPath(file: string, former: KnownLibrary, root: string): string {
  const below = former.path === root ? undefined : pathBelow(former.path, file);
  return below === undefined ? file : join(root, below);
}
