import { Info } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Change, Plan } from '../../shared/jobs.ts';
import { LineGroup, type Line } from '../ui/LineGroup.tsx';
import { Notice } from '../ui/Notice.tsx';
import { fileName, parentName } from '../ui/paths.ts';
import { AlbumChanges, type CoverFinder } from './AlbumChanges.tsx';

interface Props {
  /** A plan or an outcome. */
  of: Pick<Plan, 'changes' | 'present' | 'skipped' | 'notices'>;
  tense: 'future' | 'past';
  findCover?: CoverFinder;
}

const groups: { future: string; past: string; actions: Change['action'][] }[] = [
  { future: 'To remove', past: 'Removed', actions: ['remove'] },
  { future: 'To add', past: 'Added', actions: ['add'] },
  { future: 'To update', past: 'Updated', actions: ['update', 'rewrite'] },
  { future: 'To export', past: 'Exported', actions: ['export'] },
];

// Longer groups start folded, so that every group's title is in sight.
const maxUnfolded = 8;

export function Changes({ of, tense, findCover }: Props): ReactNode {
  const { changes, present, skipped, notices } = of;
  const noRoom = skipped.filter(({ code }) => code === 'no-space');
  const failed = skipped.filter(({ code }) => code !== 'no-space');
  const [removals, ...others] = groups.map(({ actions, [tense]: title }) => (
    <AlbumChanges
      key={title}
      title={title}
      changes={changes.filter(({ action }) => actions.includes(action))}
      findCover={findCover}
    />
  ));
  return (
    <>
      {notices.map((notice, index) => (
        <Notice key={index} icon={Info}>
          {notice}
        </Notice>
      ))}
      {removals}
      <LineGroup
        title={tense === 'past' ? 'Skipped' : 'Will be skipped'}
        open={tense === 'past' || failed.length <= maxUnfolded}
        warning
        lines={failed.map(({ path = '', message, remedy = '' }) => ({
          text: fileName(path) || message,
          aside: parentName(path),
          detail: path ? `${message} ${remedy}` : remedy,
        }))}
      />
      <LineGroup title="No room for" warning lines={noRoom.map(({ path }) => fileLine(path))} />
      {others}
      <LineGroup title="Already there" lines={present.map(fileLine)} />
    </>
  );
}

function fileLine(path = ''): Line {
  return { text: fileName(path), aside: parentName(path) };
}
