import type { pairCalls } from '../../../shared/pair-calls.ts';
import { cardBeside } from '../../volumes/card.ts';
import { listVolumes } from '../../volumes/list.ts';
import type { MountedVolume } from '../../volumes/systems/system.ts';
import type { AppState } from '../app-state.ts';
import type { HandlersOf } from '../ipc.ts';
import type { ConnectedPlayer } from '../players/connected-player.ts';

export function pairHandlers(state: AppState): HandlersOf<typeof pairCalls> {
  const { dialogs, engine, jobs, players } = state;

  // Asking the system can take a second, so its answer stands until a volume comes or goes.
  const offers = new WeakMap<ConnectedPlayer, { mounted: string; card?: MountedVolume }>();
  async function offerFor(player: ConnectedPlayer): Promise<MountedVolume | undefined> {
    const mounted = JSON.stringify(await listVolumes().catch(() => []));
    if (offers.get(player)?.mounted !== mounted) {
      offers.set(player, { mounted, card: await cardBeside(player.found.path) });
    }
    return offers.get(player)?.card;
  }

  return {
    cardOffer: ({ player }) => offerFor(players.at(player)),

    async pairCard({ player, takesOffer }) {
      const connected = players.at(player);
      const card = takesOffer
        ? (await offerFor(connected))?.path
        : await dialogs.chooseFolder('player', 'Choose the player’s memory card', 'Pair');
      if (!card) return false;
      await jobs.finishEdits(player);
      await engine('pairCard', { player, card });
      connected.reload();
      return true;
    },

    async forgetCard({ player }) {
      const connected = players.at(player);
      await jobs.finishEdits(player);
      await engine('forgetCard', player);
      connected.reload();
    },
  };
}
