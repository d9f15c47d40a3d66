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

export function MissingNotice({ session, locate }: Props): ReactNode {
  const [isDismissed, setDismissed] = useState(false);
  const { length } = session.audioFiles.filter(({ missing, use }) => missing && use === 'timeline');
  if (length === 0 || isDismissed) return null;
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
      {countOf(length, 'audio file is', 'audio files are')} missing from the tracks.
    </Notice>
  );
}
