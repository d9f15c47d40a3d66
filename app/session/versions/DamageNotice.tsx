import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { summaryOf } from '../../../shared/formats/protools/compare/changes.ts';
import type { Recovery } from '../../../shared/formats/protools/opened.ts';
import { doubtsAbout, formatDate } from '../../../shared/formats/protools/words.ts';
import { countOf } from '../../../shared/units.ts';
import { call } from '../../bridge.ts';
import { Notice } from '../../ui/Notice.tsx';
import { fileName } from '../../ui/paths.ts';
import { openSession } from '../actions.ts';

export const findRecovery = (path: string): Promise<Recovery> => call('findRecovery', { path });

interface Props {
  /** What is wrong with the session. */
  children: ReactNode;
  /** Absent while it is being sought. */
  recovery?: Recovery;
}

/** Points from a damaged session to the newest whole version. */
export function DamageNotice({ children, recovery }: Props): ReactNode {
  const { newestWhole: whole, lostTakes = [] } = recovery ?? {};
  const action = whole && (
    <button type="button" className="button" onClick={() => openSession(whole.path)}>
      Open the Whole Version
    </button>
  );
  const sentences = [
    recovery && !whole && 'Cradle found no whole version beside it.',
    whole &&
      `The newest whole version is ${fileName(whole.path)}, of ${formatDate(whole.savedAt)}.`,
    whole?.lacks.length &&
      `It lacks ${countOf(whole.lacks.length, 'change')}: ${summaryOf(whole.lacks)}`,
    ...(recovery && whole ? doubtsAbout(recovery) : []),
    lostTakes.length && `Versions lists ${countOf(lostTakes.length, 'possible lost take')}.`,
  ];
  return (
    <Notice icon={TriangleAlert} warning actions={action}>
      {children} {sentences.filter(Boolean).join(' ')}
    </Notice>
  );
}
