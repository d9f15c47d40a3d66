import { useMemo, type ReactNode } from 'react';
import type { Marker } from '../../../shared/formats/protools/session.ts';
import type { TableProps } from '../pages.ts';
import { ScaleChoice } from '../ScaleChoice.tsx';
import { useTimeScale } from '../store.ts';
import { changesOf, type RulerEvent } from '../timeline/rows.ts';
import { minor, numberColumn, textColumn, type Column } from './columns.ts';
import { Table } from './Table.tsx';

export function MarkerTable({ session, clock, reveal }: TableProps): ReactNode {
  const scale = useTimeScale((state) => state.scale);
  const columns = useMemo((): Column<Marker>[] => {
    const position = (sample: number): string => clock.position(sample, scale);
    const selectionEnd = ({ kind, end }: Marker): number | undefined =>
      kind === 'selection' ? end : undefined;
    return [
      numberColumn('#', 52, (marker) => marker.number),
      textColumn('Name', [140, 1], (marker) => marker.name),
      numberColumn('Position', 108, (marker) => marker.position, position),
      minor({ ...numberColumn('Selection to', 124, selectionEnd, position), unverified: true }),
      textColumn('Comment', [140, 2], (marker) => marker.comment),
    ];
  }, [clock, scale]);
  return (
    <Table
      noun="marker"
      rows={session.markers}
      columns={columns}
      onOpen={(marker) => reveal({ marker })}
    >
      <ScaleChoice />
    </Table>
  );
}

export function TempoTable({ session, clock, reveal }: TableProps): ReactNode {
  const scale = useTimeScale((state) => state.scale);
  const rows = useMemo(() => changesOf(session, clock), [session, clock]);
  const columns = useMemo(
    (): Column<RulerEvent>[] => [
      numberColumn(
        'Position',
        108,
        (change) => change.position,
        (sample) => clock.position(sample, scale),
      ),
      numberColumn(
        'Bar',
        108,
        (change) => change.position,
        (sample) => clock.position(sample, 'bars'),
      ),
      textColumn('Kind', [90, 0], (change) => change.kind),
      textColumn('Value', [140, 1], (change) => change.value),
    ],
    [clock, scale],
  );
  return (
    <Table
      noun="event"
      rows={rows}
      columns={columns}
      onOpen={({ position }) => reveal({ position })}
    >
      <ScaleChoice />
    </Table>
  );
}
