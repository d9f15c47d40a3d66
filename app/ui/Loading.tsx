import type { ReactNode } from 'react';
import { fractionOf } from '../../shared/job-words.ts';
import type { Progress } from '../../shared/jobs.ts';
import { Placeholder } from './Placeholder.tsx';

interface Props {
  picture: ReactNode;
  title: string;
  progress?: Progress;
}

export function Loading({ picture, title, progress }: Props): ReactNode {
  return (
    <Placeholder picture={picture} title={title}>
      <progress aria-label={title} value={fractionOf(progress)} />
      <p className="soft truncate">{progress?.item || '\u00a0'}</p>
    </Placeholder>
  );
}
