import { app } from 'electron';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import type { libraryCalls } from '../../../shared/library-calls.ts';
import { legalName } from '../../../shared/names.ts';
import type { Target } from '../../engine/library/export.ts';
import { isInside } from '../../engine/storage/containment.ts';
import type { AppState } from '../app-state.ts';
import type { Handlers, HandlersOf } from '../ipc.ts';
import { log } from '../log.ts';

export function libraryHandlers(
  state: AppState,
): HandlersOf<typeof libraryCalls> & Handlers<'trackDetails'> {
  const { dialogs, engine, library, preferences } = state;
  function open(folders: string[]): void {
    preferences.libraryFolders = folders;
    library.open(folders);
  }

  /** A part of the library must not be taken for all of it. */
  function refuseUnread(): void {
    if (library.status.isRead) return;
    throw new CradleError('busy', 'The library is still being read.', {
      remedy: 'Try again when it is done.',
    });
  }

  async function chooseTarget(
    title: string,
    name: string,
    extension: string,
  ): Promise<Target | undefined> {
    refuseUnread();
    const folder = preferences.values.dialogFolders.export ?? homedir();
    const filters = [{ name: extension.toUpperCase(), extensions: [extension] }];
    const options = { title, filters, defaultPath: join(folder, `${name}.${extension}`) };
    const path = await dialogs.chooseNewFile(options, () => undefined);
    if (path === undefined) return undefined;
    // The dialog has asked about replacing only the very name that it gave.
    const replace = path.toLowerCase().endsWith(`.${extension}`);
    return { path: replace ? path : `${path}.${extension}`, replace };
  }

  function tellInFront(isInFront: boolean): void {
    engine('setWindowInFront', isInFront).catch((error: unknown) => log('No engine', error));
  }
  app.on('browser-window-focus', () => tellInFront(true));
  app.on('browser-window-blur', () => tellInFront(false));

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
    readLibraryAgain: () => engine('readLibraryAgain', undefined),
    nameCodePage: (args) => library.ready.then(() => engine('nameCodePage', args)),

    async saveLibrary() {
      const target = await chooseTarget('Save stars and playlists', 'Cradle library', 'json');
      return target && engine('saveLibrary', target);
    },

    async loadLibrary() {
      const [path] = await dialogs.choosePaths('export', {
        title: 'Load stars and playlists',
        buttonLabel: 'Load',
        filters: [{ name: 'Saved libraries', extensions: ['json'] }],
        properties: ['openFile'],
      });
      refuseUnread();
      return path === undefined ? undefined : engine('loadLibrary', path);
    },

    async exportLibrary() {
      const target = await chooseTarget('Export as iTunes XML', 'Library', 'xml');
      return target && engine('exportLibrary', target);
    },

    async exportLibraryPlaylist({ id }) {
      const { name = '' } = library.whole?.playlists.find((list) => list.id === id) ?? {};
      const target = await chooseTarget('Export playlist', legalName(name), 'm3u8');
      return target && engine('exportLibraryPlaylist', { id, ...target });
    },

    editLibrary: ({ edits }) => library.edit(edits),
    trackDetails: async ({ source, track }) =>
      engine('detailsOf', await state.shownTrack(source, track)),
  };
}
