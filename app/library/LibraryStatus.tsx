import { HardDrive, LibraryBig, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { fractionOf } from '../../shared/job-words.ts';
import type { MusicLibrary, Unwatched } from '../../shared/music-library.ts';
import { run } from '../shell/commands.tsx';
import { FaultNotice, Notice } from '../ui/Notice.tsx';
import { PendingPage } from '../ui/PendingPage.tsx';
import { readAgain, removeFolder } from './actions.tsx';
import { useLibrary } from './store.ts';

export function ChooseFolderButton(): ReactNode {
  return (
    <button className="button" onClick={() => run('choose-library')}>
      Choose a Folder…
    </button>
  );
}

/** Stands in for a page that needs the library, until some of it has been read. */
export function LibraryPending({ name }: { name: string }): ReactNode {
  const { fault, progress } = useLibrary((state) => state.status);
  return (
    <PendingPage
      name={name}
      picture={<LibraryBig />}
      loading="Reading the library…"
      progress={progress}
      failed="The library cannot be read"
      fault={fault}
    >
      <ChooseFolderButton />
    </PendingPage>
  );
}

/** Fewer new files than this are read before anyone could read the notice. */
const minFiles = 200;

export function ReadingNotice(): ReactNode {
  const progress = useLibrary((state) => state.status.progress);
  if (!progress || progress.total < minFiles) return null;
  return (
    <Notice
      icon={LibraryBig}
      actions={<progress aria-label="Reading the library" value={fractionOf(progress)} />}
    >
      Still reading the library. You can look around meanwhile.
    </Notice>
  );
}

const whyUnwatched: Record<Unwatched, string> = {
  large: 'is too large to be watched for changes',
  network: 'may be on a network, where changes cannot be watched',
  failed: 'cannot be watched for changes, as the system allows no more watches',
};

/** The folders that are away, Cradle's own damaged files, and the folders that are not watched. */
export function FolderNotices({
  library,
  isAllTracks,
}: {
  library: MusicLibrary;
  isAllTracks: boolean;
}): ReactNode {
  const unwatched = useLibrary((state) => state.status.unwatched);
  // A large library is nothing to warn of every day.
  const failed = isAllTracks ? unwatched?.find(({ reason }) => reason !== 'large') : undefined;
  return (
    <>
      {library.warnings.map((fault) => (
        <FaultNotice key={fault.path} fault={fault} />
      ))}
      {library.away.map(({ code, path, message }) => (
        <Notice
          key={path}
          icon={HardDrive}
          actions={
            <button className="button" onClick={() => removeFolder(path ?? '')}>
              Take It Out
            </button>
          }
        >
          <span className="path">{path}</span> is away. {code !== 'not-found' && message} Its music
          stays on your players, and shows here again when it is back.
        </Notice>
      ))}
      {failed && (
        <Notice
          icon={RefreshCw}
          actions={
            <button className="button" onClick={readAgain}>
              Read Again
            </button>
          }
        >
          <span className="path">{failed.path}</span> {whyUnwatched[failed.reason]}. Cradle reads it
          again whenever you come back to this window.
        </Notice>
      )}
    </>
  );
}
