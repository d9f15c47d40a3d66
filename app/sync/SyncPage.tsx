import { LibraryBig, RefreshCw, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { PlayerView } from '../../shared/model.ts';
import type { MusicLibrary } from '../../shared/music-library.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { useJobs } from '../jobs/store.ts';
import { LibraryPending, ReadingNotice } from '../library/LibraryStatus.tsx';
import { useLibrary } from '../library/store.ts';
import { Picture } from '../players/Picture.tsx';
import type { ListedPlayer } from '../players/store.ts';
import { focusContent } from '../shell/panes.ts';
import { FaultNotice, Notice } from '../ui/Notice.tsx';
import { PageHeader } from '../ui/PageHeader.tsx';
import { PendingPage } from '../ui/PendingPage.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { SearchField } from '../ui/SearchField.tsx';
import { attempt } from '../ui/toasts.ts';
import { ChoicePanel } from './ChoicePanel.tsx';
import { SyncCapacity } from './SyncCapacity.tsx';
import { TickBrowser } from './TickBrowser.tsx';
import { previewSync, useChoice } from './use-choice.ts';
import './sync.css';

interface Props {
  player: ListedPlayer;
  view: PlayerView;
}

const title = 'Choose music';

/** Where the user picks what a player is to hold, and sees at once whether it fits. */
export function SyncPage(props: Props): ReactNode {
  const library = useLibrary((state) => state.library);
  const folder = useLibrary((state) => state.status.folder);
  if (library) return <ChoosingPage key={library.path} {...props} library={library} />;
  if (folder !== undefined) return <LibraryPending name={title} />;
  return (
    <>
      <h1 className="visually-hidden">{title}</h1>
      <Placeholder picture={<LibraryBig />} title="Where is your music?">
        <p>
          Show Cradle the folder that holds it, and then tick what {props.player.name} should have.
          Cradle never changes that folder.
        </p>
        <div className="button-row">
          <button className="button primary" onClick={() => attempt(call('chooseLibrary', {}))}>
            Choose Folder…
          </button>
        </div>
      </Placeholder>
    </>
  );
}

function ChoosingPage({ player, view, library }: Props & { library: MusicLibrary }): ReactNode {
  const { isRead, fault: libraryFault } = useLibrary((state) => state.status);
  const isSyncing = useJobs(({ jobs }) =>
    jobs.some((job) => job.player === player.path && job.kind === 'sync'),
  );
  const [search, setSearch] = useState('');
  const { chosen, fault, change, saved } = useChoice(player.path, view, library);
  if (!chosen) {
    return (
      <PendingPage
        name={title}
        picture={<Picture model={player.model} />}
        loading={`Comparing ${player.name} with the library…`}
        failed="Music cannot be chosen just now"
        fault={fault ?? libraryFault}
      />
    );
  }

  const { choice, cost } = chosen;
  const canSync = !isSyncing && !view.damage;
  const preview = (refill?: true): void =>
    attempt(saved().then(() => previewSync(player.path, library, refill)));
  const [missing, ...moreMissing] = isRead ? choice.missing : [];
  return (
    <>
      <PageHeader
        picture={<Picture model={player.model} />}
        title={title}
        facts={[player.name, `${countOf(choice.tracks, 'track')} ticked`]}
      >
        <SearchField
          label="Search"
          value={search}
          onSearch={setSearch}
          onKeyDown={({ key }) => (key === 'ArrowDown' || key === 'Enter') && focusContent()}
        />
        <button
          className="button primary"
          aria-disabled={!canSync}
          onClick={() => canSync && preview()}
        >
          <RefreshCw /> Sync…
        </button>
      </PageHeader>
      <div className="notices">
        <FaultNotice
          fault={view.damage ?? libraryFault ?? fault ?? choice.faults[0] ?? cost?.fault}
        />
        <ReadingNotice />
        {missing !== undefined && (
          <Notice
            icon={TriangleAlert}
            warning
            actions={
              <button className="button" onClick={() => change([{ kind: 'forget-missing' }])}>
                Forget {moreMissing.length > 0 ? 'Them' : 'It'}
              </button>
            }
          >
            <span title={choice.missing.join('\n')}>
              {moreMissing.length > 0
                ? `“${missing}” and ${countOf(moreMissing.length, 'other')} are ticked, but not in the library now. Their ticks are kept, and their tracks stay on the player.`
                : `“${missing}” is ticked, but not in the library now. Its tick is kept, and its tracks stay on the player.`}
            </span>
          </Notice>
        )}
      </div>
      <div className="sync-body">
        <TickBrowser
          {...{ player, chosen, change }}
          query={search.trim()}
          onOpen={() => setSearch('')}
        />
        <ChoicePanel
          {...{ view, chosen, change }}
          onRefill={canSync ? () => preview(true) : undefined}
        />
      </div>
      <SyncCapacity {...{ view, chosen, change }} />
    </>
  );
}
