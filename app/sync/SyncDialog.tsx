import { useState, type ReactNode } from 'react';
import type { MusicLibrary } from '../../shared/music-library.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { submit } from '../jobs/store.ts';
import { usePlayers, viewOf, type ListedPlayer } from '../players/store.ts';
import { Choice } from '../ui/Choice.tsx';
import { closeDialog, Dialog } from '../ui/Dialog.tsx';
import { FaultNotice } from '../ui/Notice.tsx';
import { useWork } from '../ui/use-work.ts';
import { LibraryPicker } from './LibraryPicker.tsx';
import { useLibrary } from './store.ts';

/** The choice of what to sync. The preview follows as the job's question. */
export function SyncDialog({ player }: { player: ListedPlayer }): ReactNode {
  const folder = usePlayers((state) => state.sidebar?.library);
  const { library, fault } = useLibrary();
  const work = useWork();
  if (folder && library) return <SyncChoice player={player} folder={folder} library={library} />;

  const choose = async (): Promise<void> => void (await call('chooseLibrary', {}));
  return (
    <Dialog
      title={`Sync ${player.name}`}
      action={{ label: 'Choose Folder…', run: () => work.start(choose()) }}
    >
      <p className="soft">
        Cradle keeps the player in step with a music folder on this computer, and never changes that
        folder.
      </p>
      {folder && !fault && <progress aria-label="Reading the library" />}
      <FaultNotice fault={work.fault ?? fault} />
    </Dialog>
  );
}

/** What has left the library since the last sync could not be unticked. */
function isOffered({ folders, playlists }: MusicLibrary, name: string): boolean {
  return [...folders, ...playlists].some(({ id }) => id === name || id.startsWith(`${name}/`));
}

function SyncChoice(props: {
  player: ListedPlayer;
  folder: string;
  library: MusicLibrary;
}): ReactNode {
  const { player, folder, library } = props;
  const stored = viewOf(player.path)?.settings.sync;
  const last = stored?.library === folder ? stored : undefined;
  const [all, setAll] = useState(last?.only === undefined);
  const [only, setOnly] = useState(() =>
    (last?.only ?? []).filter((name) => isOffered(library, name)),
  );
  const [removes, setRemoves] = useState(last?.delete ?? false);

  function preview(): void {
    closeDialog();
    submit(player.path, {
      kind: 'sync',
      library: folder,
      only: all ? undefined : only,
      delete: removes,
    });
  }

  return (
    <Dialog
      title={`Sync ${player.name}`}
      wide
      action={{ label: 'Preview', disabled: !all && only.length === 0, run: preview }}
    >
      <p className="path">{folder}</p>
      <fieldset aria-label="What to sync">
        <Choice
          name="what"
          label="The whole library"
          detail={countOf(library.tracks.length, 'track')}
          checked={all}
          onChange={() => setAll(true)}
        />
        <Choice
          name="what"
          label="Chosen folders and playlists"
          checked={!all}
          onChange={() => setAll(false)}
        />
      </fieldset>
      {!all && <LibraryPicker library={library} chosen={only} onChange={setOnly} />}
      <Choice
        type="checkbox"
        label={`Remove tracks that ${all ? '' : 'are not ticked or '}have left the library`}
        detail="Only tracks that an earlier sync put there are ever removed."
        checked={removes}
        onChange={(event) => setRemoves(event.target.checked)}
      />
    </Dialog>
  );
}
