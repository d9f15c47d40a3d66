import { useMemo, type ReactNode } from 'react';
import type { Track } from '../../../shared/formats/protools/session.ts';
import { describeTrack, formatGain } from '../../../shared/formats/protools/words.ts';
import type { TableProps } from '../pages.ts';
import { numberColumn, textColumn, type Column } from './columns.ts';
import { Table } from './Table.tsx';

type Row = { track: Track; number: number };

const formatPan = (pan: number): string =>
  pan === 0 ? 'C' : `${pan < 0 ? 'L' : 'R'}${Math.abs(pan)}`;

const columns: Column<Row>[] = [
  numberColumn('#', 44, ({ number }) => number),
  textColumn('Name', [140, 4], ({ track }) => track.name),
  textColumn('Kind', [120, 0], ({ track }) => describeTrack(track)),
  numberColumn(
    'Clips',
    60,
    ({ track }) => track.clips.filter(({ channel }) => channel === 1).length || undefined,
  ),
  { ...numberColumn<Row>('Volume', 92, ({ track }) => track.volume, formatGain), unverified: true },
  {
    ...textColumn<Row>('Pan', [88, 0], ({ track }) => track.pan?.map(formatPan).join(' ')),
    unverified: true,
  },
  textColumn('Inserts', [100, 3], ({ track }) => track.inserts.join(', ')),
  textColumn('Other playlists', [112, 1], ({ track }) =>
    track.alternates.map(({ name }) => name).join(', '),
  ),
  textColumn('Comment', [100, 3], ({ track }) => track.comment),
];

export function TrackTable({ session, reveal }: TableProps): ReactNode {
  const rows = useMemo(
    () => session.tracks.map((track, index) => ({ track, number: index + 1 })),
    [session],
  );
  return (
    <Table
      noun="track"
      rows={rows}
      columns={columns}
      onOpen={({ track }) => reveal({ playlist: track })}
    />
  );
}
