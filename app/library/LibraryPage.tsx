import { Info, LibraryBig, ListMusic, RefreshCw, SlidersHorizontal } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { LibraryPlaylist, MusicLibrary } from '../../shared/music-library.ts';
import { countOf } from '../../shared/units.ts';
import { Changes } from '../jobs/Changes.tsx';
import { runOnPlayer } from '../players/actions.tsx';
import { playersIn, usePlayers } from '../players/store.ts';
import type { Part } from '../shell/place.ts';
import { Browser } from '../tracks/Browser.tsx';
import { librarySource } from '../tracks/source.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { Dialog, showDialog } from '../ui/Dialog.tsx';
import { FaultNotice, Notice } from '../ui/Notice.tsx';
import { Tool } from '../ui/PageHeader.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { editSmartPlaylist } from './actions.tsx';
import {
  ChooseFolderButton,
  FolderNotices,
  LibraryPending,
  ReadingNotice,
} from './LibraryStatus.tsx';
import { useLibrary } from './store.ts';

const name = 'Music library';

const emptyHints: Record<LibraryPlaylist['kind'], string> = {
  stored:
    'Drag tracks onto its name in the sidebar, or right-click them and choose Add to Playlist.',
  smart: 'No track matches its rules yet.',
  file: 'None of its lines names a track in the library.',
};

export function LibraryPage({ part }: { part: Part }): ReactNode {
  const library = useLibrary((state) => state.library);
  const fault = useLibrary((state) => state.status.fault);
  const players = playersIn(usePlayers((state) => state.sidebar));
  const source = useMemo(() => library && librarySource(library), [library]);
  if (!library || !source) return <LibraryPending name={name} />;

  const list = library.playlists.find(({ id }) => part.kind === 'list' && id === part.id);
  const syncMenu = players.map((player) => ({
    label: `Choose Music for ${player.name}`,
    run: () => runOnPlayer(player, 'sync'),
  }));
  return (
    <Browser
      source={source}
      part={part}
      name={name}
      tools={
        <>
          {list?.smart && (
            <Tool icon={SlidersHorizontal} label="Rules" onClick={() => editSmartPlaylist(list)} />
          )}
          {players.length > 0 && (
            <Tool
              icon={RefreshCw}
              label="Sync"
              aria-haspopup="menu"
              onClick={(event) => showMenu('Sync', syncMenu, event.currentTarget)}
            />
          )}
        </>
      }
      notices={
        <div className="notices">
          <FaultNotice fault={fault} />
          <FolderNotices library={library} isAllTracks={part.kind === 'all'} />
          <ReadingNotice />
          {part.kind === 'all' && <UnusableNotice library={library} />}
        </div>
      }
      empty={
        list ? (
          <Placeholder picture={<ListMusic />} title="This playlist is empty">
            <p>{emptyHints[list.kind]}</p>
          </Placeholder>
        ) : (
          <Placeholder picture={<LibraryBig />} title="No music here">
            {library.folders.map((path) => (
              <p key={path} className="path">
                {path}
              </p>
            ))}
            <div className="button-row">
              <ChooseFolderButton />
            </div>
          </Placeholder>
        )
      }
    />
  );
}

function UnusableNotice({ library }: { library: MusicLibrary }): ReactNode {
  const { skipped, passedOver, playlists } = library;
  if (skipped.length + passedOver.length === 0) return null;
  // A playlist's dead lines are among them, and may outnumber the library's files.
  const orLines = skipped.length === 1 ? ' or playlist line' : ' or playlist lines';
  const title =
    skipped.length > 0
      ? `${countOf(skipped.length, 'file')}${playlists.length > 0 ? orLines : ''} in the library cannot be used`
      : 'Some files in the library were passed over';
  const details = (
    <Dialog title={title} wide>
      <Changes of={{ skipped, changes: [], present: [], notices: passedOver }} tense="past" />
    </Dialog>
  );
  return (
    <Notice
      icon={Info}
      actions={
        <button className="button" onClick={() => showDialog(details)}>
          Details
        </button>
      }
    >
      {title}.
    </Notice>
  );
}
