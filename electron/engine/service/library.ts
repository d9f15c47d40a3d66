// The engine's side of the library that the window has open.
import { CradleError, type Fault } from '../../../shared/errors.ts';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import type { LibraryUpdate, UnwatchedFolder } from '../../../shared/music-library.ts';
import type { CodePage } from '../../../shared/formats/text/code-page-names.ts';
import { OpenLibrary } from '../catalogue/open-library.ts';
import { nameCodePage } from '../library/code-pages.ts';
import { exportItunesXml, exportPlaylist, type Target } from '../library/export.ts';
import { loadLibrary, saveLibrary } from '../library/saved.ts';
import * as store from '../library/store.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import type { ServiceTask } from './messages.ts';
import { ShownLibrary } from './shown-library.ts';

export type LibraryNews =
  | { update: LibraryUpdate }
  | { isRead: true }
  | { fault: Fault }
  | { unwatched: UnwatchedFolder[] };

let current: { files: OpenLibrary; shown: ShownLibrary; isRead: boolean } | undefined;
let isInFront = true;

/** The library as the window shows it now. */
export function shownLibrary(): ShownLibrary | undefined {
  return current?.shown;
}

/** With the stored stars and playlists. Undefined until the library has been read to its end. */
export function openCatalogue(): LibraryCatalogue | undefined {
  return current?.isRead ? current.shown.catalogue : undefined;
}

function openLibrary(): OpenLibrary {
  if (!current) throw new CradleError('not-found', 'No music library is open.');
  return current.files;
}

function shownCatalogue(): LibraryCatalogue {
  const catalogue = openCatalogue();
  if (!catalogue) throw new CradleError('busy', 'The library has not been read yet.');
  return catalogue;
}

/** Reads the library and then reports each change to it, until the task is cancelled. */
export async function followLibrary(folders: string[], task: ServiceTask): Promise<void> {
  const shown = new ShownLibrary();
  const tell = (news: LibraryNews): void => task.onNews?.(news);
  const files = new OpenLibrary(folders, {
    onCatalogue(catalogue, freshness) {
      followed.isRead = freshness === 'read';
      tell({ update: shown.updateTo(catalogue) });
      if (freshness === 'read') tell({ isRead: true });
    },
    onFault(fault) {
      followed.isRead = false;
      tell({ fault });
    },
    onUnwatched: (unwatched) => tell({ unwatched }),
  });
  files.setInFront(isInFront);
  const followed = { files, shown, isRead: false };
  current = followed;
  try {
    await files.follow(task);
  } finally {
    if (current === followed) current = undefined;
  }
}

export async function editLibrary(edits: LibraryEdit[]): Promise<void> {
  await openLibrary().change((catalogue) => store.editLibrary(catalogue, edits));
}

export const libraryService = {
  followLibrary,
  editLibrary,
  nameCodePage: ({ folders, codePage }: { folders: string[]; codePage?: CodePage }) =>
    openLibrary().change((catalogue) => nameCodePage(catalogue, folders, codePage)),
  saveLibrary: (target: Target) => saveLibrary(shownCatalogue(), target),
  loadLibrary: (path: string) => openLibrary().change((catalogue) => loadLibrary(catalogue, path)),
  exportLibrary: (target: Target) => exportItunesXml(shownCatalogue(), target),
  exportLibraryPlaylist({ id, ...target }: Target & { id: string }) {
    const catalogue = shownCatalogue();
    const playlist = catalogue.playlists.find((playlist) => playlist.id === id);
    if (!playlist) throw new CradleError('not-found', 'That playlist is no longer in the library.');
    return exportPlaylist(catalogue, playlist, target);
  },
  readLibraryAgain: (): void => openLibrary().readAgain(),
  setWindowInFront(inFront: boolean): void {
    isInFront = inFront;
    current?.files.setInFront(inFront);
  },
};
