import { MemoryStick, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { ResultOf } from '../../../shared/ipc.ts';
import type { PlayerView } from '../../../shared/model.ts';
import { takesCard } from '../../../shared/pair.ts';
import { call } from '../../bridge.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { FaultNotice, Notice } from '../../ui/Notice.tsx';
import { useWork } from '../../ui/use-work.ts';
import type { ListedPlayer } from '../store.ts';

/** A system often mounts the card a few seconds after the player. */
const askEveryMs = 3000;

/** The players whose card the user wants to keep apart, until Cradle is next started. */
const declined = new Set<string>();

/** Offers to pair the card that is in the player's slot. */
export function CardOffer({ player, view }: { player: ListedPlayer; view: PlayerView }): ReactNode {
  const { path, kind } = player;
  const [offer, setOffer] = useState<ResultOf<'cardOffer'>>();
  const { working, fault, start } = useWork();
  const isOpen = kind === 'volume' && takesCard(view.model) && !view.volumes && !declined.has(path);

  useEffect(() => {
    if (!isOpen) return;
    const ask = (): void =>
      void call('cardOffer', { player: path }).then(setOffer, () => undefined);
    ask();
    const timer = setInterval(ask, askEveryMs);
    return () => clearInterval(timer);
  }, [isOpen, path]);

  if (!isOpen || !offer) return null;
  function decline(): void {
    declined.add(path);
    setOffer(undefined);
  }
  const pair = (): void =>
    start(call('pairCard', { player: path, takesOffer: true }).then(() => setOffer(undefined)));
  return (
    <>
      <Notice
        icon={MemoryStick}
        actions={
          <>
            <button className="button" disabled={working} onClick={pair}>
              {working ? 'Reading the Card…' : 'Pair'}
            </button>
            <IconButton icon={X} label="Keep the card apart" onClick={decline} />
          </>
        }
      >
        The card {offer.label ? `“${offer.label}”` : offer.path} is in this player. Pair them to see
        and fill both as one player. No music is moved.
      </Notice>
      <FaultNotice fault={fault} />
    </>
  );
}
