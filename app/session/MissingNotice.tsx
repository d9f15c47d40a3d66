import { FileQuestionMark, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { OpenedSession } from '../../shared/formats/protools/opened.ts';
import { countOf } from '../../shared/units.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { Notice } from '../ui/Notice.tsx';

interface Props {
  session: OpenedSession;
  locate(): void;
}

const filesAre = (count: number): string => countOf(count, 'audio file is', 'audio files are');

export function MissingNotice({ session, locate }: Props): ReactNode {
  const [isDismissed, setDismissed] = useState(false);
  const played = session.audioFiles.filter(({ use }) => use === 'timeline');
  const missing = played.filter((file) => file.missing).length;
  const flawed = played.filter((file) => file.flaw).length;
  if (missing + flawed === 0 || isDismissed) return null;
  const actions = (
    <>
      <button type="button" className="button" onClick={locate}>
        Locate…
      </button>
      <IconButton icon={X} label="Dismiss" onClick={() => setDismissed(true)} />
    </>
  );
  return (
    <Notice icon={FileQuestionMark} warning actions={actions}>
      {missing > 0 && `${filesAre(missing)} missing from the tracks. `}
      {flawed > 0 && `${filesAre(flawed)} empty, cut short or of another length.`}
    </Notice>
  );
}
