import { Info, LibraryBig, RefreshCw } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { countOf } from '../../shared/units.ts';
import { Changes } from '../jobs/Changes.tsx';
import { runOnPlayer } from '../players/actions.tsx';
import { playersIn, usePlayers } from '../players/store.ts';
import { run } from '../shell/commands.tsx';
import type { Part } from '../shell/place.ts';
import { Browser } from '../tracks/Browser.tsx';
import { showMenu } from '../ui/ContextMenu.tsx';
import { Dialog, showDialog } from '../ui/Dialog.tsx';
import { FaultNotice, Notice } from '../ui/Notice.tsx';
import { Tool } from '../ui/PageHeader.tsx';
import { PendingPage } from '../ui/PendingPage.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { useLibrary } from './store.ts';

const name = 'Music library';

const chooseAnother = (
  <button className="button" onClick={() => run('choose-library')}>
    Choose a Folder…
  </button>
);

export function LibraryPage({ path, part }: { path: string; part: Part }): ReactNode {
  const { library, fault, progress } = useLibrary();
  const players = playersIn(usePlayers((state) => state.sidebar));
  const syncMenu = players.map((player) => ({
    label: `Sync ${player.name}…`,
    run: () => runOnPlayer(player, 'sync'),
  }));
  const source = useMemo(
    () => library && { path, library, lists: library.playlists },
    [path, library],
  );

  if (!source) {
    return (
      <PendingPage
        name={name}
        picture={<LibraryBig />}
        loading="Reading the library…"
        progress={progress}
        failed="The library cannot be read"
        fault={fault}
      >
        {chooseAnother}
      </PendingPage>
    );
  }
  const { skipped, playlists } = source.library;
  // A playlist's dead lines are among them, and may outnumber the library's files.
  const orLines = skipped.length === 1 ? ' or playlist line' : ' or playlist lines';
  const unusable = `${countOf(skipped.length, 'file')}${playlists.length > 0 ? orLines : ''} in the library cannot be used`;
  const details = (
    <Dialog title={unusable} wide>
      <Changes of={{ skipped, changes: [], present: [], notices: [] }} tense="past" />
    </Dialog>
  );
  return (
    <Browser
      source={source}
      part={part}
      name={name}
      tools={
        players.length > 0 && (
          <Tool
            icon={RefreshCw}
            label="Sync"
            aria-haspopup="menu"
            onClick={(event) => showMenu('Sync', syncMenu, event.currentTarget)}
          />
        )
      }
      notices={
        <div className="notices">
          <FaultNotice fault={fault} />
          {skipped.length > 0 && part.kind === 'all' && (
            <Notice
              icon={Info}
              actions={
                <button className="button" onClick={() => showDialog(details)}>
                  Details
                </button>
              }
            >
              {unusable}.
            </Notice>
          )}
        </div>
      }
      empty={
        <Placeholder picture={<LibraryBig />} title="No music here">
          <p className="path">{path}</p>
          <div className="button-row">{chooseAnother}</div>
        </Placeholder>
      }
    />
  );
}
