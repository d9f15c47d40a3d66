import { Blend, LifeBuoy, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlayerView, Track } from '../../shared/model.ts';
import { countOf } from '../../shared/units.ts';
import { exportTracks } from '../players/actions.tsx';
import { usePlayers } from '../players/store.ts';
import { run } from '../shell/commands.tsx';
import { goTo, usePlace } from '../shell/place.ts';
import { Notice } from '../ui/Notice.tsx';
import { attempt } from '../ui/toasts.ts';
import { isStranger, useComparisons } from './store.ts';

interface Props {
  player: string;
  view: PlayerView;
  dismiss: ReactNode;
}

/** Leads from a player's tracks to its comparison, while there is something to gain from it. */
export function MeetingNotice({ player, view, dismiss }: Props): ReactNode {
  const hasLibrary = usePlayers(({ sidebar }) => sidebar?.library !== undefined);
  const adoptable = useComparisons((all) => all[player]?.meeting?.foreign.length);
  const isInView = usePlace(({ place }) => place.area === 'meeting');
  if (isInView) return null;
  if (!adoptable && !isStranger(view)) return null;
  const open = (): void =>
    hasLibrary ? goTo({ area: 'meeting', path: player }) : run('choose-library');
  return (
    <Notice
      icon={Blend}
      actions={
        <>
          <button className="button" onClick={open}>
            {hasLibrary ? 'Compare…' : 'Choose Your Library…'}
          </button>
          {dismiss}
        </>
      }
    >
      {adoptable
        ? `Your library also has ${countOf(adoptable, 'track')} that came onto this player without Cradle.`
        : 'Find out which of these tracks are in your music library, and which are only here.'}
    </Notice>
  );
}

export function RescueNotice({ player, tracks }: { player: string; tracks?: Track[] }): ReactNode {
  if (!tracks?.length) return null;
  const ids = tracks.map(({ id }) => id);
  return (
    <div className="notices">
      <AwayNotices player={player} />
      <Notice
        icon={LifeBuoy}
        warning
        actions={
          <button className="button primary" onClick={() => attempt(exportTracks(player, ids))}>
            Rescue to a Folder…
          </button>
        }
      >
        Cradle finds no copy of {ids.length === 1 ? 'this track' : 'these tracks'} in your library.
      </Notice>
    </div>
  );
}

export function AwayNotices({ player }: { player: string }): ReactNode {
  const folders = useComparisons((all) => all[player]?.meeting?.away);
  return folders?.map((folder) => (
    <Notice key={folder} icon={Unplug} warning>
      The library’s folder {folder} cannot be reached, so it may hold some of the tracks that seem
      to be only on this player.
    </Notice>
  ));
}
