import { readdirSync, type Dirent } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { AudioFile, Session } from '../../../../shared/formats/protools/session.ts';
import { baseName, fold, folderOf } from '../../../../shared/names.ts';

/** The paths of a folder's files and folders, by folded name. A link is among both. */
interface Listing {
  files: Map<string, string>;
  folders: Map<string, string>;
}

export const backupFolderName = 'Session File Backups';

/** The two folders that mark `folder` as a project's. */
export function projectFoldersIn(folder: string): { audio?: string; backups?: string } {
  const { folders } = list(folder);
  return { audio: folders.get(fold('Audio Files')), backups: folders.get(fold(backupFolderName)) };
}

/** The folder of a session's audio and waveforms. Backups lie one folder further in. */
export function projectFolderOf(path: string, { backupOf }: Pick<Session, 'backupOf'>): string {
  const folder = dirname(path);
  const hasAudio = (candidate: string): boolean => projectFoldersIn(candidate).audio !== undefined;
  const isBackupFolder =
    fold(basename(folder)) === fold(backupFolderName) ||
    (backupOf !== undefined && !hasAudio(folder) && hasAudio(dirname(folder)));
  return isBackupFolder ? dirname(folder) : folder;
}

/**
 * The files that have an audio file's name, where Pro Tools would have put it. A path from the
 * session is only ever matched against listings, so it cannot lead anywhere else.
 */
export function usualPlaces(roots: string[], session: Session): (file: AudioFile) => string[] {
  const savedFolder = folderOf(session.savedPath);
  const savedIn = `${session.backupOf === undefined ? savedFolder : folderOf(savedFolder)}/`;
  const listings = new Map<string, Listing>();
  const listingOf = (folder: string): Listing => {
    const listing = listings.get(folder) ?? list(folder);
    listings.set(folder, listing);
    return listing;
  };
  const lookUp = (root: string, names: string[], name: string): string | undefined => {
    let folder: string | undefined = root;
    for (const inner of names) folder &&= listingOf(folder).folders.get(fold(inner));
    return folder && listingOf(folder).files.get(fold(name));
  };
  return ({ name, path }) => {
    const original = folderOf(path);
    const below = original.startsWith(savedIn)
      ? original.slice(savedIn.length)
      : baseName(original);
    const places = [below.split('/'), ['Audio Files'], ['Fade Files'], []];
    return roots.flatMap((root) => places.flatMap((names) => lookUp(root, names, name) ?? []));
  };
}

function list(folder: string): Listing {
  let entries: Dirent[] = [];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be listed holds nothing that could be played.
  }
  const byName = (kept: Dirent[]): Map<string, string> =>
    new Map(kept.map(({ name }) => [fold(name), join(folder, name)]));
  return {
    files: byName(entries.filter((entry) => !entry.isDirectory())),
    folders: byName(entries.filter((entry) => !entry.isFile())),
  };
}
