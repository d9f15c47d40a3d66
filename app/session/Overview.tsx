import { useMemo, type ReactNode } from 'react';
import type { OpenedSession } from '../../shared/formats/protools/opened.ts';
import type { SessionPart } from '../../shared/formats/protools/session.ts';
import { describeLosses, factsOf, trackKindNames } from '../../shared/formats/protools/words.ts';
import { countOf } from '../../shared/units.ts';
import { pageNames, type Page } from './pages.ts';
import { roughMixWords } from './playback/Transport.tsx';
import { rowsOf } from './timeline/rows.ts';
import { Unverified } from './Unverified.tsx';
import './overview.css';

interface Tile {
  page: Page;
  part: SessionPart;
  count: number;
  detail: string;
  warning?: boolean;
}

function tally(names: string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  // A line breaks between the kinds, not after a number.
  return [...counts]
    .map(([name, count]) => countOf(count, name, name).replace(' ', '\u00a0'))
    .join(', ');
}

function tilesOf(session: OpenedSession): Tile[] {
  const { tracks, markers, plugIns, audioFiles } = session;
  const clips = rowsOf(session, false).flatMap((row) => row.clips);
  const missing = audioFiles.filter((file) => file.missing).map(() => 'missing');
  const flawed = audioFiles.filter((file) => file.flaw).map(() => 'damaged or changed');
  const unused = audioFiles.filter((file) => file.use === 'unused').map(() => 'unused');
  const inserts = tracks.reduce((sum, track) => sum + track.inserts.length, 0);
  const kindName = (name: string): string =>
    name === name.toUpperCase() ? name : name.toLowerCase();
  return [
    {
      page: 'tracks',
      part: 'tracks',
      count: tracks.length,
      detail: tally(tracks.map(({ kind }) => kindName(trackKindNames[kind]))),
    },
    { page: 'clips', part: 'clips', count: clips.length, detail: 'on the timeline' },
    {
      page: 'markers',
      part: 'markers',
      count: markers.length,
      detail: markers
        .slice(0, 4)
        .map(({ name }) => name)
        .join(', '),
    },
    {
      page: 'plugIns',
      part: 'plug-ins',
      count: plugIns.length,
      detail: countOf(inserts, 'insert'),
    },
    {
      page: 'files',
      part: 'audio files',
      count: audioFiles.length,
      detail: tally([...missing, ...flawed, ...unused]) || 'none missing',
      warning: missing.length + flawed.length > 0,
    },
  ];
}

export function Overview({
  session,
  go,
}: {
  session: OpenedSession;
  go(page: Page): void;
}): ReactNode {
  const { warnings, unverified } = session;
  const tiles = useMemo(() => tilesOf(session), [session]);
  const doubtsTimecode = unverified.some(({ field }) => field === 'timecode.name');
  return (
    <div className="session-overview">
      <div className="session-tiles">
        {tiles.map(({ page, count, detail, warning, part }) => (
          <button key={page} type="button" onClick={() => go(page)}>
            <span>{pageNames[page]}</span>
            <strong>{count.toLocaleString('en')}</strong>
            {session.lost?.includes(part) ? (
              <span className="caution">some may be lost</span>
            ) : (
              <span className={warning ? 'caution' : 'soft'}>{count > 0 && detail}</span>
            )}
          </button>
        ))}
      </div>
      {warnings.length > 0 && (
        <section>
          <h2>What could not be read</h2>
          <p>{describeLosses(session).join(' ')}</p>
          <ul className="soft">
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </section>
      )}
      <section>
        <h2>Session</h2>
        <dl>
          {factsOf(session).map(([label, value], index) => (
            <div key={index}>
              <dt>{label}</dt>
              <dd>
                {value}
                {label === 'Timecode' && doubtsTimecode && <Unverified />}
              </dd>
            </div>
          ))}
        </dl>
      </section>
      <section>
        <h2>Listening</h2>
        <p className="soft">{roughMixWords}</p>
      </section>
      {unverified.length > 0 && (
        <section>
          <h2>
            Unverified values
            <Unverified />
          </h2>
          <p className="soft">
            The format is not published. These values were never checked against Pro Tools, and
            carry this mark in tables and details:{' '}
            {unverified
              .map(({ label }) => label.charAt(0).toLowerCase() + label.slice(1))
              .join('; ')}
            .
          </p>
        </section>
      )}
    </div>
  );
}
