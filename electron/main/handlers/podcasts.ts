import type { podcastCalls } from '../../../shared/podcast-calls.ts';
import type { AppState } from '../app-state.ts';
import type { HandlersOf } from '../ipc.ts';

export function podcastHandlers(state: AppState): HandlersOf<typeof podcastCalls> {
  const { dialogs, engine, players } = state;
  const readable = (): string[] =>
    players.all.flatMap(({ view, found, entry }) => (view && !entry.ejecting ? found.path : []));
  return {
    listPodcasts: ({ readsPlayers }) => engine('listPodcasts', { paths: readable(), readsPlayers }),
    markEpisodes: (args) => engine('markEpisodes', { ...args, paths: readable() }),
    async markFolder({ category }) {
      const title = `Choose the folder of the library that holds ${category}s`;
      const path = await dialogs.chooseFolder('library', title, 'Mark');
      if (path) await engine('markFolder', { path, category });
    },
    unmarkFolder: ({ path }) => engine('markFolder', { path }),
  };
}
