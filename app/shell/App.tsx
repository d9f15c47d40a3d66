import { useEffect, useMemo, type ReactNode } from 'react';
import { BinPage } from '../bin/BinPage.tsx';
import { call } from '../bridge.ts';
import { HistoryPage } from '../history/HistoryPage.tsx';
import { Footer } from '../jobs/Footer.tsx';
import { QuestionDialog } from '../jobs/QuestionDialog.tsx';
import { LibraryPage } from '../library/LibraryPage.tsx';
import { PlayerPage } from '../players/PlayerPage.tsx';
import { playersIn, usePlayers } from '../players/store.ts';
import { Welcome } from '../players/Welcome.tsx';
import { PodcastsPage } from '../podcasts/PodcastsPage.tsx';
import { SessionPage } from '../session/SessionPage.tsx';
import { useOpenings } from '../session/store.ts';
import { ContextMenu } from '../ui/ContextMenu.tsx';
import { DialogHost } from '../ui/Dialog.tsx';
import { attempt } from '../ui/toasts.ts';
import { LatestToast } from '../ui/LatestToast.tsx';
import { DropZone } from './DropZone.tsx';
import { useHistory } from './history.ts';
import { crossPanes } from './panes.ts';
import { playerAt, usePlace } from './place.ts';
import { Sidebar } from './Sidebar.tsx';
import { WhichPlayerDialog } from './WhichPlayerDialog.tsx';
import './shell.css';

export function App(): ReactNode {
  const sidebar = usePlayers((state) => state.sidebar);
  const place = usePlace((state) => state.place);
  const openings = useOpenings((state) => state.openings);
  const players = useMemo(() => playersIn(sidebar), [sidebar]);
  const player = players.find(({ path }) => path === playerAt(place));

  const path = player?.path;
  const model = player?.model.id;
  const undo = useHistory((steps) => steps.undo.at(-1)?.label);
  const redo = useHistory((steps) => steps.redo.at(-1)?.label);
  useEffect(() => attempt(call('focus', { model, undo, redo })), [model, undo, redo]);

  if (!sidebar) return <LatestToast />;
  return (
    <DropZone className="app" onKeyDown={crossPanes}>
      <Sidebar sidebar={sidebar} players={players} />
      <main className="page">
        {place.area === 'welcome' && <Welcome />}
        {player && (
          <PlayerPage
            key={path}
            player={player}
            part={'part' in place ? place.part : place.area === 'sync' ? 'sync' : 'meeting'}
          />
        )}
        {place.area === 'library' && <LibraryPage part={place.part} />}
        {place.area === 'podcasts' && <PodcastsPage />}
        {place.area === 'bin' && <BinPage />}
        {place.area === 'history' && <HistoryPage />}
        {place.area === 'session' && (
          <SessionPage key={`${openings} ${place.path}`} path={place.path} />
        )}
      </main>
      <Footer player={path} showsCapacity={place.area !== 'sync'} />
      <DialogHost />
      <QuestionDialog />
      <WhichPlayerDialog players={players} />
      <ContextMenu />
      <LatestToast />
    </DropZone>
  );
}
