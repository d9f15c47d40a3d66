import { CradleError } from '../../../shared/errors.ts';
import type { libraryCalls } from '../../../shared/library-calls.ts';
import { isInside } from '../../engine/storage/containment.ts';
import type { AppState } from '../app-state.ts';
import type { Handlers, HandlersOf } from '../ipc.ts';

export function libraryHandlers(
  state: AppState,
): HandlersOf<typeof libraryCalls> & Handlers<'trackDetails' | 'trackSizes' | 'saveTicks'> {
  const { dialogs, engine, library, players, preferences, syncDrafts } = state;
  function open(folders: string[]): void {
    preferences.libraryFolders = folders;
    library.open(folders);
  }

  return {
    async chooseLibrary() {
      const folder = await dialogs.chooseFolder(
        'library',
        'Choose the folder that holds your music',
        'Choose',
      );
      if (folder) open([folder]);
      return folder;
    },

    async addLibraryFolder() {
      const path = await dialogs.chooseFolder('library', 'Choose another folder of music', 'Add');
      if (!path) return;
      if (library.folders.some((folder) => isInside(path, folder))) {
        throw new CradleError('exists', 'That folder is part of the library already.', { path });
      }
      // A folder takes the place of those that it holds.
      open([...library.folders.filter((folder) => !isInside(folder, path)), path]);
    },

    removeLibraryFolder: ({ path }) => open(library.folders.filter((folder) => folder !== path)),
    closeLibrary: () => open([]),
    readLibraryAgain: () => library.open(library.folders),
    editLibrary: ({ edits }) => library.edit(edits),
    trackDetails: async ({ source, track }) =>
      engine('detailsOf', await state.shownTrack(source, track)),
    trackSizes: ({ player }) => engine('trackSizes', players.at(player).found.path),
    saveTicks: ({ ticks }) => syncDrafts.change(ticks),
  };
}
