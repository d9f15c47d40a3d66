import { shell } from 'electron';
import { CradleError } from '../../../shared/errors.ts';
import type { AppState } from '../app-state.ts';
import type { Handlers } from '../ipc.ts';

export function binHandlers({ engine }: AppState): Handlers<'listBin' | 'emptyBin' | 'showInBin'> {
  return {
    listBin: () => engine('listBin', undefined),
    async emptyBin({ ids }) {
      await engine('emptyBin', ids);
    },
    async showInBin({ id }) {
      const track = (await engine('listBin', undefined)).tracks.find((track) => track.id === id);
      if (!track) throw new CradleError('not-found', 'That track is no longer in the bin.');
      shell.showItemInFolder(track.file);
    },
  };
}
