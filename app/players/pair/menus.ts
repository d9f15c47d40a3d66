import { takesCard } from '../../../shared/pair.ts';
import { call } from '../../bridge.ts';
import type { MenuEntry } from '../../ui/ContextMenu.tsx';
import { attempt, tell } from '../../ui/toasts.ts';
import { viewOf, type ListedPlayer } from '../store.ts';

/** For the player's menu. */
export function pairItem({ path: player, model }: ListedPlayer): MenuEntry {
  const view = viewOf(player);
  if (!view || !takesCard(model)) return false;
  async function pair(): Promise<void> {
    if (await call('pairCard', { player, takesOffer: false }))
      tell('Memory and card are one player now.');
  }
  async function forget(): Promise<void> {
    await call('forgetCard', { player });
    tell('The card is a player of its own again. It keeps its music.');
  }
  return view.volumes
    ? { label: 'Unpair the Card', run: () => attempt(forget()) }
    : { label: 'Pair with a Card…', run: () => attempt(pair()) };
}
