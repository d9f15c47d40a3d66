import { useState } from 'react';
import type { OpenedSession } from '../../shared/formats/protools/opened.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { attempt, tell } from '../ui/toasts.ts';

interface AudioSearch {
  session: OpenedSession;
  locate(): void;
  forgetFolders(): void;
}

const countUnsure = ({ audioFiles }: OpenedSession): number =>
  audioFiles.filter(({ missing, foundBy }) => missing || foundBy === 'name').length;

/** A search changes only what is known of the files, so what is picked elsewhere stays picked. */
export function useAudioSearch(path: string, opened: OpenedSession): AudioSearch {
  const [session, setSession] = useState(opened);
  const take = ({ audioFiles, audioFolders, searchNotes }: OpenedSession): void =>
    setSession({ ...opened, audioFiles, audioFolders, searchNotes });

  async function locate(): Promise<void> {
    const searched = await call('locateAudio', { path });
    if (!searched) return;
    take(searched);
    const found = countUnsure(session) - countUnsure(searched);
    tell(
      found > 0
        ? `Found ${countOf(found, 'audio file')}.`
        : 'None of the missing audio is in that folder.',
    );
  }
  return {
    session,
    locate: () => attempt(locate()),
    forgetFolders: () => attempt(call('forgetAudioFolders', { path }).then(take)),
  };
}
