import type { PlayerView, Track } from '../../../shared/model.ts';
import { cardPathOf, takesCard } from '../../../shared/pair.ts';
import { call } from '../../bridge.ts';
import { submit } from '../../jobs/store.ts';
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
    tell(
      cardPathOf(view)
        ? 'The card is a player of its own again. It keeps its music.'
        : 'The card is no longer paired. Stars and list changes that were waiting for it are dropped.',
    );
  }
  return view.volumes
    ? { label: 'Unpair the Card', run: () => attempt(forget()) }
    : { label: 'Pair with a Card…', run: () => attempt(pair()) };
}

/** For the menu of tracks. An album always moves whole. */
export function moveAcrossItems(view: PlayerView | undefined, tracks: Track[]): MenuEntry[] {
  if (!view?.volumes) return [];
  const noun = new Set(tracks.map(({ album }) => album)).size > 1 ? 'Albums' : 'Album';
  const ids = tracks.map(({ id }) => id);
  return (['card', 'memory'] as const).map(
    (volume) =>
      tracks.some((track) => track.volume !== volume) && {
        label: `Move ${noun} to the ${volume === 'card' ? 'Card' : 'Memory'}`,
        disabled: !cardPathOf(view),
        run: () => submit(view.path, { kind: 'move-across', tracks: ids, volume }),
      },
  );
}
