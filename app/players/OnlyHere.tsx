import { LifeBuoy } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { PlayerView, Track } from '../../shared/model.ts';
import { missingFrom } from '../library/copies.ts';
import { useLibrary } from '../library/store.ts';
import { Notice } from '../ui/Notice.tsx';
import { attempt } from '../ui/toasts.ts';
import { exportTracks } from './actions.tsx';

/** The player's tracks that the library lacks. Undefined until a library has been read. */
export function useOnlyHere(view?: PlayerView): Track[] | undefined {
  const library = useLibrary((state) => (state.status.isRead ? state.library : undefined));
  const tracks = view?.contents.tracks;
  return useMemo(() => library && tracks && missingFrom(library, tracks), [library, tracks]);
}

export function RescueNotice({ player, tracks }: { player: string; tracks?: Track[] }): ReactNode {
  if (!tracks?.length) return null;
  const ids = tracks.map(({ id }) => id);
  return (
    <div className="notices">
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
