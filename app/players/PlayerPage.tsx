import { Ellipsis, Plus, RefreshCw } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { call } from '../bridge.ts';
import { ComparisonPending, MeetingPage } from '../meeting/MeetingPage.tsx';
import { RescueNotice } from '../meeting/notices.tsx';
import { useOnlyHere } from '../meeting/store.ts';
import type { Part } from '../shell/place.ts';
import { SyncPage } from '../sync/SyncPage.tsx';
import { Browser } from '../tracks/Browser.tsx';
import { playerSource } from '../tracks/source.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Tool } from '../ui/PageHeader.tsx';
import { PendingPage } from '../ui/PendingPage.tsx';
import { attempt } from '../ui/toasts.ts';
import { addMenu, playerMenu, runOnPlayer } from './actions.tsx';
import { EmptyPart } from './EmptyPart.tsx';
import { Picture } from './Picture.tsx';
import { PlayerNotices } from './PlayerNotices.tsx';
import { usePlayers, type ListedPlayer } from './store.ts';

export function PlayerPage({
  player,
  part,
}: {
  player: ListedPlayer;
  part: Part | 'sync' | 'meeting';
}): ReactNode {
  const { path, name, model } = player;
  const { view, fault, progress } = usePlayers((state) => state.contents[path]) ?? {};
  const onlyHere = useOnlyHere(path, view);
  const source = useMemo(() => view && playerSource(path, view, onlyHere), [path, view, onlyHere]);

  if (!view || !source) {
    return (
      <PendingPage
        name={name}
        picture={<Picture model={model} />}
        loading={`Reading ${name}…`}
        progress={progress}
        failed={`${name} cannot be read`}
        fault={fault}
      >
        <button className="button" onClick={() => attempt(call('refresh', { player: path }))}>
          Try Again
        </button>
        <button className="button" onClick={() => runOnPlayer(player, 'report')}>
          Save a Report…
        </button>
      </PendingPage>
    );
  }
  if (part === 'sync') return <SyncPage player={player} view={view} />;
  if (part === 'meeting') return <MeetingPage player={player} view={view} />;
  const isUnknown = part.kind === 'only-here' && !onlyHere;
  return (
    <Browser
      source={source}
      part={part}
      name={name}
      notices={
        part.kind === 'only-here' ? (
          <RescueNotice player={path} tracks={onlyHere} />
        ) : (
          <PlayerNotices player={player} view={view} />
        )
      }
      tools={
        <>
          {!view.readOnly && (
            <>
              <Tool
                icon={Plus}
                label="Add"
                aria-haspopup="menu"
                onClick={(event) => showMenu('Add', addMenu(player), event.currentTarget)}
              />
              <Tool icon={RefreshCw} label="Sync" onClick={() => runOnPlayer(player, 'sync')} />
            </>
          )}
          <IconButton
            icon={Ellipsis}
            label="More"
            aria-haspopup="menu"
            onClick={(event) => showMenu(name, playerMenu(player), event.currentTarget)}
          />
        </>
      }
      empty={
        isUnknown ? (
          <ComparisonPending player={player} view={view} />
        ) : (
          <EmptyPart player={player} part={part} />
        )
      }
    />
  );
}
