import type { AppState } from '../app-state.ts';
import { sortDrop } from '../dropped.ts';
import type { Handlers } from '../ipc.ts';
import { setMenuBar } from '../menu.ts';

type Names =
  'ready' | 'rememberVolume' | 'focus' | 'chooseMusic' | 'sortDrop' | 'chooseDestination';

export function pageHandlers(state: AppState): Handlers<Names> {
  const { dialogs, grants, preferences } = state;
  return {
    async ready() {
      await state.sendEverything();
      return { volume: preferences.values.volume ?? 100 };
    },
    rememberVolume: ({ volume }) => preferences.change({ volume }),
    focus: ({ model, ...steps }) =>
      setMenuBar(
        state.models?.find(({ id }) => id === model),
        steps,
      ),

    // Only macOS can offer files and folders in one dialog.
    async chooseMusic({ kind }) {
      const paths = await dialogs.choosePaths('music', {
        title: 'Add Music',
        buttonLabel: 'Add',
        properties: [kind === 'files' ? 'openFile' : 'openDirectory', 'multiSelections'],
      });
      grants.add('read', paths);
      return paths;
    },

    async sortDrop({ paths }) {
      for (const path of paths) grants.require('read', path);
      const drop = await sortDrop(paths);
      grants.add('read', drop.sessions);
      return drop;
    },

    async chooseDestination() {
      const folder = await dialogs.chooseFolder(
        'export',
        'Choose a folder for the exported tracks',
        'Export',
      );
      if (folder) grants.add('export', [folder]);
      return folder;
    },
  };
}
