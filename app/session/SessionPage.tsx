import { AudioWaveform } from 'lucide-react';
import type { ReactNode } from 'react';
import type { OpenedSession } from '../../shared/formats/protools/opened.ts';
import { call } from '../bridge.ts';
import { run } from '../shell/commands.tsx';
import { fileName } from '../ui/paths.ts';
import { PendingPage } from '../ui/PendingPage.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { SessionView } from './SessionView.tsx';

const openSession = (path: string): Promise<OpenedSession> => call('openSession', { path });

export function SessionPage({ path }: { path: string }): ReactNode {
  const { value: session, fault } = useLoaded(path, openSession);
  if (session) return <SessionView path={path} opened={session} />;
  return (
    <PendingPage
      name={fileName(path)}
      picture={<AudioWaveform />}
      loading="Opening the session…"
      failed="This session cannot be opened"
      fault={fault}
    >
      <button className="button" onClick={() => run('open-session')}>
        Open Another…
      </button>
    </PendingPage>
  );
}
