import { FolderOpen, History } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ProjectVersions, Version } from '../../../shared/formats/protools/opened.ts';
import {
  doubtfulDates,
  formatDate,
  stateOfVersion,
} from '../../../shared/formats/protools/words.ts';
import { countOf } from '../../../shared/units.ts';
import { call } from '../../bridge.ts';
import { PendingPage } from '../../ui/PendingPage.tsx';
import { useLoaded } from '../../ui/use-loaded.ts';
import { openSession } from '../actions.ts';
import type { GridColumn } from '../grid-column.ts';
import { Grid } from '../Grid.tsx';
import { Changes, type Pair } from './Changes.tsx';
import { LostTakes } from './LostTakes.tsx';
import './versions.css';

const listVersions = (path: string): Promise<ProjectVersions> => call('listVersions', { path });

export function VersionsPage({ path }: { path: string }): ReactNode {
  const { value, fault } = useLoaded(path, listVersions);
  if (value) return <Versions path={path} found={value} />;
  return (
    <PendingPage
      picture={<History />}
      loading="Reading every version…"
      failed="The versions cannot be listed"
      fault={fault}
    />
  );
}

function columnsFor(path: string): GridColumn<Version>[] {
  return [
    { title: 'Saved', width: [138, 0], text: ({ savedAt }) => formatDate(savedAt) },
    {
      title: 'Version',
      width: [150, 2],
      text: ({ name }) => name,
      cell: (version) =>
        version.path === path ? <strong>{version.name} (open)</strong> : version.name,
    },
    {
      title: 'State',
      width: [92, 0],
      text: stateOfVersion,
      cell: (version) => (
        <span className={version.damaged ? 'caution' : undefined}>{stateOfVersion(version)}</span>
      ),
    },
    { title: 'What changed', width: [160, 5], text: ({ summary }) => summary },
  ];
}

function Versions({ path, found }: { path: string; found: ProjectVersions }): ReactNode {
  const { versions, lostTakes, newestWhole, areDatesDoubtful } = found;
  const rows = versions.toReversed();
  /** A version is held against the last whole one before it, as in its line of the list. */
  const pairOf = (after: Version): Pair => {
    const earlier = rows.slice(rows.indexOf(after) + 1).filter(({ fault }) => !fault);
    const before = earlier.find(({ damaged }) => !damaged) ?? earlier[0] ?? after;
    return { before: before.path, after: after.path };
  };
  const [pair, setPair] = useState(() => {
    const readable = rows.filter(({ fault }) => !fault);
    const first = readable.find((version) => version.path === path) ?? readable[0];
    return first ? pairOf(first) : { before: path, after: path };
  });
  const picked = rows.find((version) => version.path === pair.after);
  const open = (version?: Version): void => void (version && openSession(version.path));
  return (
    <div className="session-versions">
      <LostTakes
        takes={lostTakes}
        since={newestWhole?.path ?? path}
        areDatesDoubtful={areDatesDoubtful}
      />
      <section className="session-saves">
        <div className="session-toolbar">
          <h2>{countOf(rows.length, 'version')}</h2>
          <span className="count truncate" title={areDatesDoubtful ? doubtfulDates : undefined}>
            {areDatesDoubtful && doubtfulDates}
          </span>
          <button
            type="button"
            className="button"
            disabled={!picked || picked.path === path}
            onClick={() => open(picked)}
          >
            <FolderOpen /> Open This Version
          </button>
        </div>
        <Grid
          label="versions"
          rows={rows}
          columns={columnsFor(path)}
          picked={picked ? rows.indexOf(picked) : -1}
          onPick={(index) => setPair(pairOf(rows[index] as Version))}
          onOpen={open}
        />
      </section>
      <Changes shown={path} versions={rows} pair={pair} choose={setPair} />
    </div>
  );
}
