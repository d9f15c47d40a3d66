import type { AppState } from '../app-state.ts';
import type { Handlers } from '../ipc.ts';

type Names =
  | ('chooseLibrary' | 'closeLibrary' | 'editLibrary')
  | ('trackDetails' | 'trackSizes' | 'saveTicks');

export function libraryHandlers(state: AppState): Handlers<Names> {
  const { dialogs, engine, library, players, preferences, syncDrafts } = state;
  return {
    async chooseLibrary() {
      const folder = await dialogs.chooseFolder(
        'library',
        'Choose the folder that holds your music',
        'Choose',
      );
      if (!folder) return undefined;
      preferences.change({ library: folder });
      library.open(folder);
      return folder;
    },

    closeLibrary() {
      preferences.change({ library: undefined });
      library.open(undefined);
    },

    editLibrary: ({ edits }) => library.edit(edits),
    trackDetails: async ({ source, track }) =>
      engine('detailsOf', await state.shownTrack(source, track)),
    trackSizes: ({ player }) => engine('trackSizes', players.at(player).found.path),
    saveTicks: ({ ticks }) => syncDrafts.change(ticks),
  };
}
