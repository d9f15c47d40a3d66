import { ChartNoAxesGantt, Equal, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { summaryOf, type Change } from '../../../shared/formats/protools/compare/changes.ts';
import type { Version } from '../../../shared/formats/protools/opened.ts';
import { countOf } from '../../../shared/units.ts';
import { call } from '../../bridge.ts';
import { FaultText } from '../../ui/FaultText.tsx';
import { Placeholder } from '../../ui/Placeholder.tsx';
import { useLoaded } from '../../ui/use-loaded.ts';
import { showOnTimeline } from '../actions.ts';
import type { GridColumn } from '../grid-column.ts';
import { Grid } from '../Grid.tsx';

/** The paths of two versions. */
export interface Pair {
  before: string;
  after: string;
}

interface Props {
  /** The path of the session that is open. */
  shown: string;
  versions: Version[];
  pair: Pair;
  choose(pair: Pair): void;
}

const columns: GridColumn<Change>[] = [
  {
    title: 'Change',
    width: [134, 0],
    text: ({ kind }) => kind.charAt(0).toUpperCase() + kind.slice(1),
  },
  { title: 'Details', width: [200, 1], text: ({ text }) => text },
];

const compare = (pair: Pair): Promise<Change[]> => call('compareVersions', pair);

/** The differences between any two versions. */
export function Changes({ shown, versions, pair, choose }: Props): ReactNode {
  const { value: changes, fault } = useLoaded(pair, compare);
  const [picked, setPicked] = useState<Change>();
  const show = (first?: Change): void =>
    showOnTimeline({ ...pair, changes: changes ?? [], first }, shown);
  const choice = (side: keyof Pair, label: string): ReactNode => (
    <select
      className="input"
      aria-label={label}
      value={pair[side]}
      onChange={(event) => choose({ ...pair, [side]: event.target.value })}
    >
      {versions.map(({ path, name }) => (
        <option key={path} value={path}>
          {name}
        </option>
      ))}
    </select>
  );
  return (
    <section className="session-changes">
      <div className="session-toolbar">
        <h2 aria-live="polite">{changes ? countOf(changes.length, 'change') : 'Changes'}</h2>
        from {choice('before', 'Compare from')} to {choice('after', 'Compare to')}
        <span className="count" />
        <button
          type="button"
          className="button"
          disabled={!changes?.some(({ at, was }) => at ?? was)}
          onClick={() => show(picked && changes?.includes(picked) ? picked : undefined)}
        >
          <ChartNoAxesGantt /> Mark on Timeline
        </button>
      </div>
      {fault && (
        <Placeholder picture={<TriangleAlert />} title="These cannot be compared">
          <FaultText fault={fault} />
        </Placeholder>
      )}
      {changes?.length === 0 && <Placeholder picture={<Equal />} title={summaryOf(changes)} />}
      {changes && changes.length > 0 && (
        <Grid
          label="changes"
          rows={changes}
          columns={columns}
          picked={picked ? changes.indexOf(picked) : -1}
          onPick={(index) => setPicked(changes[index])}
          onOpen={show}
        />
      )}
    </section>
  );
}
