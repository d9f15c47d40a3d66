import { AudioWaveform } from 'lucide-react';
import { useCallback, type ReactNode } from 'react';
import type { OpenedSession, SessionExport } from '../../shared/formats/protools/opened.ts';
import { call } from '../bridge.ts';
import { SessionView } from '../session/SessionView.tsx';
import { FaultText } from '../ui/FaultText.tsx';
import { Loading } from '../ui/Loading.tsx';
import { fileName } from '../ui/paths.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { attempt, tell } from '../ui/toasts.ts';
import { useLoaded } from '../ui/use-loaded.ts';

const openSession = (path: string): Promise<OpenedSession> => call('openSession', { path });

export function SessionPage({ path }: { path: string }): ReactNode {
  const { value: session, fault } = useLoaded(path, openSession);
  const loadBlocks = useCallback(() => call('readSessionBlocks', { path }), [path]);

  async function exportAs(kind: SessionExport): Promise<void> {
    const target = await call('exportSession', { path, kind });
    if (target) tell('Exported.', target);
  }

  if (session) {
    return (
      <SessionView
        session={session}
        loadBlocks={loadBlocks}
        onExport={(kind) => attempt(exportAs(kind))}
      />
    );
  }
  return (
    <>
      <h1 className="visually-hidden">{fileName(path)}</h1>
      {fault ? (
        <Placeholder picture={<AudioWaveform />} title="This session cannot be opened">
          <FaultText fault={fault} />
        </Placeholder>
      ) : (
        <Loading picture={<AudioWaveform />} title="Opening the session…" />
      )}
    </>
  );
}
