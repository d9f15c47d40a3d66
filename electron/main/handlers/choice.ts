import type { choiceCalls } from '../../../shared/choice-calls.ts';
import type { AppState } from '../app-state.ts';
import type { HandlersOf } from '../ipc.ts';

export function choiceHandlers(state: AppState): HandlersOf<typeof choiceCalls> {
  const { engine, players } = state;
  const pathOf = (player: string): string => players.at(player).found.path;
  return {
    openChoice: ({ player }) => engine('openChoice', pathOf(player)),
    editChoice: ({ player, edits }) => engine('editChoice', { path: pathOf(player), edits }),
    costChoice: ({ player }) => engine('costChoice', pathOf(player)),
    async closeChoice() {
      await engine('closeChoice', undefined);
      // What waits to be synced has changed with the choice.
      for (const player of players.all) if (player.view?.settings.sync) player.survey();
    },
  };
}
