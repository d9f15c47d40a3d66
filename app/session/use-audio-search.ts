import { useState } from 'react';
import type { OpenedSession, SoughtFile } from '../../shared/formats/protools/opened.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { attempt, tell } from '../ui/toasts.ts';

interface AudioSearch {
  session: OpenedSession;
  locate(): void;
  forgetFolders(): void;
  /** Notices audio that has gone since it was found. */
  checkAudio(): void;
}

const isSound = ({ missing, flaw }: SoughtFile): boolean => !missing && !flaw;

/** A search changes only what is known of the files, so what is picked elsewhere stays picked. */
export function useAudioSearch(path: string, opened: OpenedSession): AudioSearch {
  const [session, setSession] = useState(opened);
  const take = ({ audioFiles, audioFolders, searchNotes }: OpenedSession): void =>
    setSession({ ...opened, audioFiles, audioFolders, searchNotes });

  async function locate(): Promise<void> {
    const searched = await call('locateAudio', { path });
    if (!searched) return;
    take(searched);
    // A file that was moved while the session was open was never seen to be missing.
    const found = searched.audioFiles.filter((file, index) => {
      const before = session.audioFiles[index];
      return isSound(file) && !(before && isSound(before) && before.foundAt === file.foundAt);
    }).length;
    if (found > 0) tell(`Found ${countOf(found, 'audio file')}.`);
    else if (searched.audioFiles.every(isSound)) tell('No audio is missing.');
    else tell('None of the missing audio is in that folder.');
  }
  return {
    session,
    locate: () => attempt(locate()),
    checkAudio: () => attempt(call('checkAudio', { path }).then(take)),
    forgetFolders: () => attempt(call('forgetAudioFolders', { path }).then(take)),
  };
}
