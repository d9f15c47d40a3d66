import { LibraryBig, RefreshCw } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { PlayerView } from '../../shared/model.ts';
import type { MusicLibrary, TrackSizes } from '../../shared/music-library.ts';
import type { SyncDraft } from '../../shared/sync-draft.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { submit, useJobs } from '../jobs/store.ts';
import { LibraryPending, ReadingNotice } from '../library/LibraryStatus.tsx';
import { useLibrary } from '../library/store.ts';
import { Picture } from '../players/Picture.tsx';
import type { ListedPlayer } from '../players/store.ts';
import { focusContent } from '../shell/panes.ts';
import { FaultNotice } from '../ui/Notice.tsx';
import { PageHeader } from '../ui/PageHeader.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { SearchField } from '../ui/SearchField.tsx';
import { attempt } from '../ui/toasts.ts';
import { useLoaded } from '../ui/use-loaded.ts';
import { budgetOf, costsOf } from './budget.ts';
import { ChoicePanel } from './ChoicePanel.tsx';
import { chosenBy, withLiveTicks } from './chosen.ts';
import { saveDraft, useDrafts, useSavedDraft } from './drafts.ts';
import { SyncCapacity } from './SyncCapacity.tsx';
import { TickBrowser } from './TickBrowser.tsx';
import { choiceOf, draftOf } from './ticks.ts';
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
  if (library) return <ChoosingPage {...props} library={library} />;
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
  const isRead = useLibrary((state) => state.status.isRead);
  const fault = useLibrary((state) => state.status.fault);
  const isSyncing = useJobs(({ jobs }) =>
    jobs.some((job) => job.player === player.path && job.kind === 'sync'),
  );
  const [search, setSearch] = useState('');
  const query = search.trim();

  const saved = useSavedDraft(view, library.path);
  const identities = useDrafts((state) => state.identities);
  const last = view.settings.sync;
  const chosen = useMemo(
    () => chosenBy(library, saved ?? draftOf(library.path, last), identities),
    [library, saved, last, identities],
  );
  const sizes = useSizes(player.path, view, library);
  const costs = useMemo(() => sizes && costsOf(library, view, sizes), [library, view, sizes]);
  const budget = useMemo(() => costs && budgetOf(chosen, costs), [chosen, costs]);
  const onChange = (draft: SyncDraft): void => saveDraft(view, library, draft);

  // Until all of the library is read, a tick that names nothing yet may not be stale.
  const canSync = (isRead || chosen.stale.length === 0) && !isSyncing && !view.damage;
  const preview = (extra?: { refill: true; delete: true }): void =>
    submit(player.path, {
      kind: 'sync',
      ...choiceOf(withLiveTicks(chosen)),
      delete: chosen.removes,
      ...extra,
    });
  function refill(): void {
    // The old fill has to give up its room.
    onChange({ ...chosen.draft, delete: true });
    preview({ refill: true, delete: true });
  }

  return (
    <>
      <PageHeader
        picture={<Picture model={player.model} />}
        title={title}
        facts={[player.name, budget && `${countOf(budget.tracks, 'track')} ticked`]}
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
        <FaultNotice fault={view.damage ?? fault} />
        <ReadingNotice />
      </div>
      <div className="sync-body">
        <TickBrowser {...{ player, chosen, costs, query, onChange }} onOpen={() => setSearch('')} />
        <ChoicePanel
          {...{ view, chosen, costs, onChange }}
          onRefill={canSync && chosen.stale.length === 0 ? refill : undefined}
        />
      </div>
      <SyncCapacity {...{ view, chosen, costs, budget, onChange }} />
    </>
  );
}

/** Asked for again when the library's tracks change, or what the player plays. */
function useSizes(player: string, view: PlayerView, library: MusicLibrary): TrackSizes | undefined {
  const { revision } = library;
  const model = JSON.stringify(view.model);
  const asked = useMemo(() => ({ player, revision, model }), [player, revision, model]);
  const { value } = useLoaded(asked, loadSizes);
  // Revision 0 is the library as last shown, whose sizes the engine does not know yet.
  return revision > 0 && value?.revision === revision ? value : undefined;
}

function loadSizes({ player }: { player: string }): Promise<TrackSizes> {
  return call('trackSizes', { player });
}
