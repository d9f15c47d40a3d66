import { FolderCog, Podcast } from 'lucide-react';
import { useCallback, useEffect, useRef, useState, type ReactNode } from 'react';
import { toFault, type Fault } from '../../shared/errors.ts';
import type { MusicLibrary } from '../../shared/music-library.ts';
import { fileNameOf } from '../../shared/names.ts';
import type { PodcastsView } from '../../shared/podcast-calls.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { useJobs } from '../jobs/store.ts';
import { LibraryPending } from '../library/LibraryStatus.tsx';
import { useLibrary } from '../library/store.ts';
import { playersIn, usePlayers } from '../players/store.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { FaultNotice } from '../ui/Notice.tsx';
import { PageHeader, Tool } from '../ui/PageHeader.tsx';
import { PendingPage } from '../ui/PendingPage.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { TabList } from '../ui/TabList.tsx';
import { IconTile } from '../ui/Tile.tsx';
import { attempt } from '../ui/toasts.ts';
import { Books } from './Books.tsx';
import { PlayerEpisodes } from './PlayerEpisodes.tsx';
import { Shows } from './Shows.tsx';
import './podcasts.css';

const title = 'Podcasts and books';
const tabs = [
  { id: 'podcast' as const, label: 'Podcasts' },
  { id: 'audiobook' as const, label: 'Audiobooks' },
];

/** The library's shows and books, how far each has been heard, and what each player gets. */
export function PodcastsPage(): ReactNode {
  const library = useLibrary((state) => state.library);
  return library ? <Loaded library={library} /> : <LibraryPending name={title} />;
}

function Loaded({ library }: { library: MusicLibrary }): ReactNode {
  const sidebar = usePlayers((state) => state.sidebar);
  const { view, fault, after } = usePodcasts(library.revision);
  const [tab, setTab] = useState<'podcast' | 'audiobook'>('podcast');
  if (!view) {
    return (
      <PendingPage
        name={title}
        picture={<Podcast />}
        loading="Looking for podcasts and books…"
        failed="Podcasts and books cannot be listed"
        fault={fault}
      />
    );
  }

  const { shows, books, marks } = view;
  const players = playersIn(sidebar).filter(({ path }) =>
    view.players.some((player) => player.path === path),
  );
  const mark = (category: typeof tab): void => after(call('markFolder', { category }));
  const folderMenu = [
    { label: 'Mark a Folder as Podcasts…', run: () => mark('podcast') },
    { label: 'Mark a Folder as Audiobooks…', run: () => mark('audiobook') },
    '-' as const,
    ...marks.map(({ path, category }) => ({
      label: `Unmark “${fileNameOf(path)}” (${category})`,
      run: () => after(call('unmarkFolder', { path })),
    })),
  ];
  const unheard = shows.flatMap(({ episodes }) => episodes).filter((one) => one.status !== 'heard');
  const isEmpty = (tab === 'podcast' ? shows : books).length === 0;
  return (
    <>
      <PageHeader
        picture={<IconTile icon={Podcast} />}
        title={title}
        facts={[
          countOf(shows.length, 'show'),
          `${countOf(unheard.length, 'episode')} to hear`,
          countOf(books.length, 'book'),
        ]}
      >
        <Tool
          icon={FolderCog}
          label="Folders"
          aria-haspopup="menu"
          onClick={({ currentTarget }) => showMenu('Folders', folderMenu, currentTarget)}
        />
      </PageHeader>
      <div className="notices">
        <FaultNotice fault={fault ?? view.faults[0]} />
      </div>
      <div className="podcast-tabs">
        <TabList<typeof tab> label="Show" tabs={tabs} current={tab} onChoose={setTab} />
      </div>
      {isEmpty ? (
        <Placeholder picture={<Podcast />} title={`No ${tab}s in the library`}>
          <p>
            {tab === 'podcast'
              ? 'Cradle takes the episodes that your podcast program has downloaded.'
              : 'Cradle knows a book by its tags, or by a folder called Audiobooks.'}{' '}
            Add their folder to the library, and mark it here if they are taken for music.
          </p>
          <div className="button-row">
            <button className="button primary" onClick={() => mark(tab)}>
              Mark a Folder…
            </button>
          </div>
        </Placeholder>
      ) : tab === 'podcast' ? (
        <>
          <Shows {...{ library, shows, players, after }} />
          <PlayerEpisodes {...{ library, view, players, after }} />
        </>
      ) : (
        <Books source={library.path} books={books} />
      )}
    </>
  );
}

/** `after` lists them again once a change has been made. */
function usePodcasts(revision: number): {
  view?: PodcastsView;
  fault?: Fault;
  after(change: Promise<unknown>): void;
} {
  const [listed, setListed] = useState<{ view?: PodcastsView; fault?: Fault }>({});
  const contents = usePlayers((state) => state.contents);
  const isBusy = useJobs(({ jobs }) => jobs.some(({ stage }) => stage === 'running'));
  const asked = useRef(0);
  const list = useCallback(async (readsPlayers: boolean) => {
    const turn = ++asked.current;
    const next = await call('listPodcasts', { readsPlayers }).then(
      (view) => ({ view, fault: undefined }),
      (error: unknown) => ({ fault: toFault(error) }),
    );
    if (turn === asked.current) setListed((last) => ({ ...last, ...next }));
  }, []);
  // A job changes its player with every few tracks, so the page waits for its end.
  const waits = isBusy && listed.view !== undefined;
  useEffect(() => {
    if (!waits && revision > 0) void list(true);
  }, [list, waits, revision, contents]);
  useEffect(() => () => attempt(call('closeChoice', {})), []);
  return { ...listed, after: (change) => attempt(change.finally(() => list(false))) };
}
