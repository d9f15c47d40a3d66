import { AudioWaveform } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Fault } from '../../shared/errors.ts';
import { isBeyondReading, type OpenedSession } from '../../shared/formats/protools/opened.ts';
import { call } from '../bridge.ts';
import { run } from '../shell/commands.tsx';
import { PageHeader } from '../ui/PageHeader.tsx';
import { fileName } from '../ui/paths.ts';
import { PendingPage } from '../ui/PendingPage.tsx';
import { IconTile } from '../ui/Tile.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { SessionView } from './SessionView.tsx';
import { DamageNotice, findRecovery } from './versions/DamageNotice.tsx';
import { VersionsPage } from './versions/VersionsPage.tsx';

const openSession = (path: string): Promise<OpenedSession> => call('openSession', { path });

export function SessionPage({ path }: { path: string }): ReactNode {
  const { value: session, fault } = useLoaded(path, openSession);
  if (session) return <SessionView path={path} opened={session} />;
  if (fault && isBeyondReading(fault)) return <Unreadable path={path} fault={fault} />;
  return <Pending path={path} fault={fault} />;
}

function Pending({ path, fault }: { path: string; fault?: Fault }): ReactNode {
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

/** Where the project has another version, or takes to save, they stand in for the session. */
function Unreadable({ path, fault }: { path: string; fault: Fault }): ReactNode {
  const { value: recovery } = useLoaded(path, findRecovery);
  if (!recovery?.newestWhole && !recovery?.lostTakes.length)
    return <Pending path={path} fault={fault} />;
  return (
    <div className="session">
      <PageHeader
        picture={<IconTile icon={AudioWaveform} />}
        title={fileName(path)}
        tooltip={path}
        facts={['Unreadable']}
      />
      <DamageNotice recovery={recovery}>
        This session cannot be opened. {fault.message}
      </DamageNotice>
      <VersionsPage path={path} />
    </div>
  );
}
