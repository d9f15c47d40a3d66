import { useMemo, type ReactNode } from 'react';
import type { Track } from '../../../shared/formats/protools/session.ts';
import {
  describeOutput,
  describeSend,
  describeTrack,
  formatGain,
  statesOf,
} from '../../../shared/formats/protools/words.ts';
import type { TableProps } from '../pages.ts';
import { minor, numberColumn, textColumn, unverified, type Column } from './columns.ts';
import { Table } from './Table.tsx';

type Row = { track: Track; number: number; folder?: string };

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
  unverified(numberColumn('Volume', 92, ({ track }) => track.volume, formatGain)),
  unverified(textColumn('Pan', [88, 0], ({ track }) => track.pan?.map(formatPan).join(' '))),
  unverified(textColumn('State', [84, 1], ({ track }) => statesOf(track).join(', '))),
  minor(unverified(textColumn('Folder', [90, 1], ({ folder }) => folder))),
  minor(unverified(textColumn('Input', [84, 1], ({ track }) => track.input?.name))),
  unverified(textColumn('Output', [116, 1], ({ track }) => describeOutput(track))),
  minor(
    unverified(
      textColumn('Sends', [100, 2], ({ track }) => track.sends?.map(describeSend).join(', ')),
    ),
  ),
  textColumn('Inserts', [100, 3], ({ track }) => track.inserts.join(', ')),
  textColumn('Other playlists', [112, 1], ({ track }) =>
    track.alternates.map(({ name }) => name).join(', '),
  ),
  textColumn('Comment', [100, 3], ({ track }) => track.comment),
];

export function TrackTable({ session, reveal }: TableProps): ReactNode {
  const rows = useMemo(
    () =>
      session.tracks.map((track, index) => ({
        track,
        number: index + 1,
        folder: session.tracks[track.parent ?? -1]?.name,
      })),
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
