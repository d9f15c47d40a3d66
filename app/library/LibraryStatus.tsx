import { LibraryBig } from 'lucide-react';
import type { ReactNode } from 'react';
import { fractionOf } from '../../shared/job-words.ts';
import { run } from '../shell/commands.tsx';
import { Notice } from '../ui/Notice.tsx';
import { PendingPage } from '../ui/PendingPage.tsx';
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
