// A library's stars, plays and playlists in one file, to keep or to take to another computer.
import { readFile, stat } from 'node:fs/promises';
import * as v from 'valibot';
import { CradleError, naming, toError, toFault } from '../../../shared/errors.ts';
import type { LibraryExport, LibraryMerge } from '../../../shared/library-calls.ts';
import { loadHomeFile, updateHomeFile } from '../storage/home-file.ts';
import { hasCode } from '../storage/system-error.ts';
import { decodeVersioned } from '../storage/versioned.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { tracksOf } from '../types/tracks-of.ts';
import { codePagesFile, folderFinder, namedFolderSchema, type NamedFolder } from './code-pages.ts';
import { write, type Target } from './export.ts';
import { mergeInto } from './merge.ts';
import { isReplaced } from './overlay.ts';
import { isBelow } from './paths.ts';
import { noteSchema, playlistSchema, ratingsFile, type Note, type Stored } from './stored.ts';
import { TrackIndex } from '../match/references.ts';

const version = 1;
const format = 'cradle-library';
/** 50,000 tracks, each rated, played and in ten playlists, take about 150 MB. */
const maxBytes = 256e6;

const savedSchema = v.object({
  format: v.literal(format),
  notes: v.array(noteSchema),
  playlists: v.array(playlistSchema),
  codePages: v.array(namedFolderSchema),
});
type Saved = v.InferOutput<typeof savedSchema>;

/** Without being asked, it replaces only an earlier saved library that has nothing to add. */
export async function saveLibrary(
  catalogue: LibraryCatalogue,
  target: Target,
): Promise<LibraryExport> {
  const { value: stored, faults } = await loadHomeFile(ratingsFile);
  // A backup stands in for a damaged file, but nothing does for one that cannot be read at all.
  const fault = faults.find(({ code }) => code !== 'damaged');
  if (fault) throw toError(fault);
  const index = new TrackIndex(catalogue);
  const present = [...index.notesByTrack(stored.notes)].map(([track, note]): Note => {
    const rating = note.rating && !isReplaced(note.rating, track) ? note.rating : undefined;
    return { ...note, track: index.referenceTo(track), rating };
  });
  const missing = stored.notes.filter(
    ({ track }) =>
      !index.find(track) && catalogue.folders.some(({ root }) => isBelow(track.path, root)),
  );
  const find = folderFinder(tracksOf(catalogue), catalogue.folders);
  const saved: Saved = {
    format,
    notes: [...present, ...missing],
    playlists: stored.playlists.filter((playlist) => index.owns(playlist)),
    codePages: (await loadHomeFile(codePagesFile)).value.folders.filter(
      (named) => find(named) !== undefined,
    ),
  };
  const old = target.replace ? undefined : await readSaved(target.path).catch(() => undefined);
  if (old && holdsMore(old, stored, catalogue)) {
    const message = 'That file holds stars, plays or playlists that this computer does not have.';
    throw new CradleError('exists', message, {
      path: target.path,
      remedy: 'Load it first, or choose another name.',
    });
  }
  const replace = target.replace || old !== undefined;
  await write({ ...target, replace }, JSON.stringify({ version, ...saved }));
  return {
    path: target.path,
    tracks: saved.notes.length,
    playlists: saved.playlists.length,
    leftOut: 0,
  };
}

function holdsMore(
  { notes, playlists }: Saved,
  stored: Stored,
  catalogue: LibraryCatalogue,
): boolean {
  const trial = structuredClone(stored);
  const wanted = playlists.filter(({ id }) => !stored.deleted.includes(id));
  const merge = mergeInto(trial, { notes, playlists: wanted }, catalogue);
  const hasUnknownTracks = merge.missing > 0 && trial.notes.length > stored.notes.length;
  return merge.ratings + merge.plays + merge.playlists.length > 0 || hasUnknownTracks;
}

/** Merges a saved library with what this computer has. It removes no playlist and no play. */
export async function loadLibrary(
  catalogue: LibraryCatalogue,
  path: string,
  { dryRun = false } = {},
): Promise<LibraryMerge> {
  const saved = await readSaved(path);
  if (dryRun) return mergeInto((await loadHomeFile(ratingsFile)).value, saved, catalogue);
  let merge: LibraryMerge | undefined;
  await updateHomeFile(ratingsFile, (stored) => {
    merge = mergeInto(stored, saved, catalogue);
    return stored;
  });
  const find = folderFinder(tracksOf(catalogue), catalogue.folders);
  await updateHomeFile(codePagesFile, ({ folders }) => {
    const named = new Set(folders.map(find));
    const isNew = (folder: NamedFolder): boolean =>
      find(folder) !== undefined && !named.has(find(folder));
    return { folders: [...folders, ...saved.codePages.filter(isNew)] };
  });
  return merge as LibraryMerge;
}

async function readSaved(path: string): Promise<Saved> {
  try {
    const stats = await stat(path);
    if (!stats.isFile() || stats.size > maxBytes)
      throw new CradleError('damaged', 'It is no file of at most 256 MB.');
    return decodeVersioned(await readFile(path), savedSchema, version);
  } catch (error) {
    if (hasCode(error, ['newer-version']))
      throw toError({ ...toFault(error, path), remedy: 'Update Cradle.' });
    if (!hasCode(error, ['damaged'])) return naming(path)(error);
    const message = `This is not a library that Cradle saved, or it is damaged. ${toFault(error).message}`;
    throw new CradleError('damaged', message, { path, remedy: 'Nothing was changed.' });
  }
}
