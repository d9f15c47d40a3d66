// A disk that is mounted inside a library, or linked from it, leaves a folder behind when it is
// away. That folder may be empty or hold stray files, so the disk is known by its music.

import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isClaimedBy } from '../../../shared/claims.ts';
import type { Fault } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { existsOnDisk, statsOf } from '../storage/disk-names.ts';
import { pathBelow } from '../storage/path-below.ts';
import type { KnownDisk } from '../storage/state-schema.ts';
import type { Album, LibraryCatalogue } from '../types/catalogue.ts';
import type { SyncedFolder } from '../types/match.ts';
import { folderOfId } from '../types/tracks-of.ts';
import {
  checksumsOf,
  checksumsOfTracks,
  creationOf,
  isSameLibrary,
  sampleOf,
} from './libraries.ts';

const sampleSize = 8;

const awayFault: Fault = {
  code: 'unplugged',
  message: 'The disk that was here is away.',
  remedy: 'Mount it. If it is gone for good, delete this folder or the link to it.',
};

/** `folders`, each with the disks that it has now or had before, and a fault for each that is away. */
export function findDisks(
  catalogue: LibraryCatalogue,
  folders: SyncedFolder[],
  tracks: Track[],
): { libraries: SyncedFolder[]; faults: Fault[] } {
  const faults: Fault[] = [];
  const targets = catalogue.links.map(({ target }) => target).filter(isFolder);
  const libraries = folders.map(({ folder, known }): SyncedFolder => {
    if (folder.away) return { folder, known };
    const { root } = folder;
    const albums = catalogue.albums.filter(({ id }) => folderOfId(catalogue, id) === folder);
    const disks = new Map<string, Omit<KnownDisk, 'path'>>();
    for (const path of placesOfDisks(root, albums, targets)) {
      const sample = sampleOf(checksumsOf(albumsBelow(path, albums)), sampleSize);
      disks.set(path, { sample, createdAt: creationOf(path) });
    }

    // A link that an earlier Cradle followed has no sample yet.
    const earlier = new Map(
      targets.map((path): [string, KnownDisk] => [path, { path, sample: [] }]),
    );
    for (const disk of known.disks ?? []) earlier.set(resolve(root, disk.path), disk);
    const claimed = earlier.size > 0 ? tracks.filter((track) => isClaimedBy(track, known.id)) : [];
    for (const [path, { sample: stored, createdAt }] of earlier) {
      const brought = claimed.filter(({ origin }) => pathBelow(path, origin?.source ?? ''));
      if (brought.length === 0 || !existsOnDisk(path)) continue;
      const sample = stored.length > 0 ? stored : sampleOf(checksumsOfTracks(brought), sampleSize);
      const here = checksumsOf(albumsBelow(path, albums));
      const held = sample.filter((checksum) => here.has(checksum));
      // A stray file in the disk's place may well be a copy of one of its tracks.
      const isInPlace = (track: Track): boolean =>
        checksumsOfTracks([track]).has(held[0] ?? -1) && existsOnDisk(track.origin?.source ?? '');
      const hasItsMusic = held.length > 1 || brought.some(isInPlace);
      const isSameFolder = hasItsMusic && createdAt === creationOf(path);
      const share = hasItsMusic ? held.length / sample.length : 0;
      if (isSameLibrary({ share, isSameFolder })) continue;
      const anywhere = checksumsOf(albums);
      // Its music has been moved to another part of the library.
      if (sample.every((checksum) => anywhere.has(checksum))) continue;
      disks.set(path, { sample, createdAt });
      faults.push({ ...awayFault, path });
    }
    const listed = [...disks]
      .map(([path, disk]): KnownDisk => ({ path: pathBelow(root, path) ?? path, ...disk }))
      .sort((a, b) => (a.path < b.path ? -1 : 1));
    return { folder, known: { ...known, disks: listed.length > 0 ? listed : undefined } };
  });
  return { libraries, faults };
}

/** The mount points and link targets with music in them, other than those that hold `root`. */
function placesOfDisks(root: string, albums: Album[], targets: string[]): string[] {
  const candidates = new Set([
    ...targets,
    ...(mountPointsOnLinux() ?? findMountPoints(root, albums)),
  ]);
  const isOwn = (path: string): boolean => path === root || pathBelow(path, root) !== undefined;
  const places = new Set<string>();
  const seen = new Set([root]);
  for (const album of albums) {
    for (let folder = folderOf(album); !seen.has(folder); folder = dirname(folder)) {
      seen.add(folder);
      if (candidates.has(folder) && !isOwn(folder)) places.add(folder);
    }
  }
  return [...places];
}

/** Only this list shows a bind mount, which has the device number of the disk that it is on. */
function mountPointsOnLinux(): string[] | undefined {
  const table = '/proc/self/mountinfo';
  if (!existsOnDisk(table)) return undefined;
  const unescaped = (path: string): string =>
    path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8)));
  return readFileSync(table, 'utf8')
    .split('\n')
    .map((line) => unescaped(line.split(' ')[4] ?? ''));
}

/** Elsewhere a mount point is a folder on another device than its parent. */
function findMountPoints(root: string, albums: Album[]): string[] {
  const rootDevice = deviceOf(root);
  return albums.flatMap((album) => {
    let folder = folderOf(album);
    const device = deviceOf(folder);
    if (device === rootDevice) return [];
    while (dirname(folder) !== folder && deviceOf(dirname(folder)) === device)
      folder = dirname(folder);
    return folder;
  });
}

function albumsBelow(path: string, albums: Album[]): Album[] {
  return albums.filter(({ tracks }) => pathBelow(path, tracks[0]?.location.path ?? ''));
}

function folderOf({ tracks }: Album): string {
  return dirname(tracks[0]?.location.path ?? '');
}

function deviceOf(folder: string): number | undefined {
  return statsOf(folder)?.dev;
}

function isFolder(path: string): boolean {
  return Boolean(statsOf(path)?.isDirectory());
}
