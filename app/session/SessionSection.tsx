import { AudioWaveform, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { run } from '../shell/commands.tsx';
import { SidebarAction, SidebarHeading } from '../shell/SidebarHeading.tsx';
import { SidebarRow } from '../shell/SidebarRow.tsx';
import { attempt } from '../ui/toasts.ts';
import { forgetSession } from './actions.ts';
import { labelsOf } from './labels.ts';

export function SessionSection({ paths }: { paths: string[] }): ReactNode {
  const labels = labelsOf(paths);
  return (
    <>
      <SidebarHeading
        title="Pro Tools sessions"
        icon={Plus}
        label="Open a session"
        onClick={() => run('open-session')}
      />
      <ul>
        {paths.map((path, index) => (
          <SidebarRow
            key={path}
            place={{ area: 'session', path }}
            icon={AudioWaveform}
            label={labels[index] ?? path}
            menu={() => [{ label: 'Remove from List', run: () => attempt(forgetSession(path)) }]}
          />
        ))}
        {paths.length === 0 && (
          <SidebarAction
            icon={AudioWaveform}
            label="Try a demo session"
            onClick={() => run('demo-session')}
          />
        )}
      </ul>
    </>
  );
}
