import { useMemo, type ReactNode } from 'react';
import type { Clip, Region, Session } from '../../../shared/formats/protools/session.ts';
import { clipKindNames, formatGain } from '../../../shared/formats/protools/words.ts';
import type { TableProps } from '../pages.ts';
import { clipAudition } from '../playback/auditions.ts';
import { ScaleChoice } from '../ScaleChoice.tsx';
import { useTimeScale } from '../store.ts';
import { rowsOf, type TimelineTarget } from '../timeline/rows.ts';
import { minor, numberColumn, textColumn, unverified, type Column } from './columns.ts';
import { Table } from './Table.tsx';

interface Row extends Pick<Clip, 'name' | 'kind' | 'length' | 'file' | 'gain'> {
  start?: number;
  muted?: boolean;
  place: string;
  target?: TimelineTarget;
  /** For an audio clip. */
  channels?: (Clip | Region)[];
}

/** What the timeline shows on every playlist, then the rest of the clip list. */
function clipsOf(session: Session): Row[] {
  const lanes = rowsOf(session, true);
  const placed = lanes.flatMap(({ track, playlist, clips }) =>
    clips.map(({ item: clip, name, channels }) => ({
      ...clip,
      channels,
      name,
      place: playlist === track ? track.name : `${track.name} › ${playlist.name}`,
      target: { playlist, clip },
    })),
  );
  const names = new Set(lanes.flatMap(({ playlist }) => playlist.clips.map(({ name }) => name)));
  const listed = [
    ...session.regions.map((clip) => ({ ...clip, kind: 'audio' as const, channels: [clip] })),
    ...session.clipGroups.map((clip) => ({ ...clip, kind: 'group' as const })),
    ...session.midiClips.map((clip) => ({ ...clip, kind: 'midi' as const })),
  ];
  const unplaced = listed.filter(({ name }) => !names.has(name));
  const nowhere = session.lost ? 'Not on a track that can be read' : 'Not on a track';
  return [...placed, ...unplaced.map((clip) => ({ ...clip, place: nowhere }))];
}

export function ClipTable({ session, clock, playback, reveal }: TableProps): ReactNode {
  const scale = useTimeScale((state) => state.scale);
  const rows = useMemo(() => clipsOf(session), [session]);
  const columns = useMemo((): Column<Row>[] => {
    const position = (sample: number): string => clock.position(sample, scale);
    const level = ({ gain, muted }: Row): string =>
      [formatGain(gain), muted && 'muted'].filter(Boolean).join(', ');
    return [
      textColumn('Name', [140, 5], (clip) => clip.name),
      {
        ...textColumn<Row>('Track', [110, 3], (clip) => clip.place),
        cell: ({ place, target }) => (target ? place : <span className="soft">{place}</span>),
      },
      minor(textColumn('Kind', [88, 0], (clip) => clipKindNames[clip.kind])),
      numberColumn('Start', 100, (clip) => clip.start, position),
      minor(
        numberColumn(
          'End',
          100,
          ({ start, length }) => (start === undefined ? start : start + length),
          position,
        ),
      ),
      numberColumn(
        'Length',
        100,
        (clip) => clip.length,
        (length) => clock.length(length, scale),
      ),
      minor(unverified(textColumn('Gain', [80, 0], level))),
      minor(textColumn('Audio file', [110, 2], (clip) => clip.file)),
    ];
  }, [clock, scale]);
  return (
    <Table
      noun="clip"
      rows={rows}
      columns={columns}
      listenTo={({ channels = [] }) => playback.auditionOf(clipAudition(session, channels))}
      canOpen={({ target }) => target !== undefined}
      onOpen={({ target }) => target && reveal({ ...target })}
    >
      <ScaleChoice />
    </Table>
  );
}
