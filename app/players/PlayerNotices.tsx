import { FileQuestion, Info, RefreshCw, Unplug, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { PlayerView } from '../../shared/model.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { dismissResults, submit } from '../jobs/store.ts';
import { useLibrary } from '../library/store.ts';
import { MeetingNotice } from '../meeting/notices.tsx';
import { previewSync } from '../sync/use-choice.ts';
import { showDialog } from '../ui/Dialog.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { FaultNotice, Notice } from '../ui/Notice.tsx';
import { attempt } from '../ui/toasts.ts';
import { CardOffer } from './pair/CardOffer.tsx';
import { SetUpDialog } from './SetUpDialog.tsx';
import type { ListedPlayer } from './store.ts';

/** What a player has to say when it is plugged in. */
export function PlayerNotices({
  player,
  view,
}: {
  player: ListedPlayer;
  view: PlayerView;
}): ReactNode {
  const { path, unfinished, changesWaiting, strays } = player;
  const library = useLibrary((state) => state.library);
  const [dismissed, setDismissed] = useState<string[]>([]);
  const dismissButton = (key: string): ReactNode => (
    <IconButton icon={X} label="Dismiss" onClick={() => setDismissed([...dismissed, key])} />
  );
  const button = (label: string, onClick: () => void): ReactNode => (
    <button className="button" onClick={onClick}>
      {label}
    </button>
  );

  function resume(agreed: boolean): void {
    dismissResults((result) => Boolean(result.resumable));
    attempt(call('resume', { player: path, agreed }));
  }

  function importStrays(): void {
    setDismissed([...dismissed, 'strays']);
    submit(path, { kind: 'add', paths: strays });
  }

  return (
    <div className="notices">
      <FaultNotice
        fault={view.damage}
        actions={
          view.damage?.code === 'blank'
            ? button('Set Up…', () => showDialog(<SetUpDialog path={path} found={view.model} />))
            : button('Check and Repair…', () => submit(path, { kind: 'repair' }))
        }
      />
      {unfinished.length > 0 && (
        <Notice
          icon={Unplug}
          warning
          actions={
            <>
              {button('Go On', () => resume(true))}
              <IconButton icon={X} label="Leave it unfinished" onClick={() => resume(false)} />
            </>
          }
        >
          {unfinished.length === 1 ? 'A job was' : `${unfinished.length} jobs were`} interrupted.
          Nothing on the player was lost.
          <ol>
            {unfinished.map(({ label, tracksDone }, index) => (
              <li key={index}>
                {label} <span className="soft">({progressOf(tracksDone)})</span>
              </li>
            ))}
          </ol>
        </Notice>
      )}
      <CardOffer player={player} view={view} />
      {!dismissed.includes('meeting') && (
        <MeetingNotice player={path} view={view} dismiss={dismissButton('meeting')} />
      )}
      {library && changesWaiting > 0 && unfinished.length === 0 && (
        <Notice icon={RefreshCw} actions={button('Review…', () => previewSync(path, library))}>
          {countOf(changesWaiting, 'change')} in your library {changesWaiting === 1 ? 'is' : 'are'}{' '}
          waiting to be synced.
        </Notice>
      )}
      {strays.length > 0 && !dismissed.includes('strays') && (
        <Notice
          icon={FileQuestion}
          actions={
            <>
              {button('Import', importStrays)}
              {dismissButton('strays')}
            </>
          }
        >
          {countOf(strays.length, 'file')} on its disk will not play, because this player plays only
          what a program has prepared for it. Import makes copies that do play.
        </Notice>
      )}
      {view.notices
        .filter((notice) => !dismissed.includes(notice))
        .map((notice) => (
          <Notice key={notice} icon={Info} actions={dismissButton(notice)}>
            {notice}
          </Notice>
        ))}
    </div>
  );
}

function progressOf(tracksDone?: number): string {
  if (tracksDone === undefined) return 'not begun';
  return tracksDone === 0 ? 'just begun' : `${countOf(tracksDone, 'track')} done`;
}
