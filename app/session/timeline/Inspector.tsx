import type { ReactNode } from 'react';
import type { Clock, TimeScale } from '../../../shared/formats/protools/clock.ts';
import type { Clip, Fade } from '../../../shared/formats/protools/session.ts';
import {
  clipKindNames,
  describeOutput,
  describeSend,
  describeTrack,
  formatGain,
  statesOf,
} from '../../../shared/formats/protools/words.ts';
import { Unverified } from '../Unverified.tsx';
import type { TimelineRow, TimelineTarget } from './rows.ts';

interface Props {
  picked: TimelineTarget;
  row?: TimelineRow;
  clock: Clock;
  scale: TimeScale;
}

type Fact = [label: string, value: string | false | undefined, unverified?: boolean];

const fadeNames = { in: 'Fade in', out: 'Fade out', cross: 'Crossfade' };

function touches(fade: Fade, { channel, start, length }: Clip): boolean {
  const end = fade.start + fade.length;
  // A fade at an edge belongs to the clip that it leads into or out of.
  const afterStart = fade.kind === 'out' ? end > start + 1 : end >= start;
  const beforeEnd =
    fade.kind === 'in' ? fade.start < start + length - 1 : fade.start <= start + length;
  return fade.channel === channel && afterStart && beforeEnd;
}

function describe({
  picked: { clip, marker },
  row,
  clock,
  scale,
}: Props): [string, Fact[]] | undefined {
  const at = (sample: number): string => clock.position(sample, scale);
  const long = (samples: number): string => clock.length(samples, scale);
  if (marker) {
    const end = marker.kind === 'selection' && at(marker.end);
    return [
      marker.name,
      [
        ['Marker', String(marker.number)],
        ['Position', at(marker.position)],
        ['Selection to', end, true],
        ['Comment', marker.comment],
      ],
    ];
  }
  if (!row) return undefined;
  const { track, playlist } = row;
  if (!clip) {
    return [
      playlist.name,
      [
        ['Track', describeTrack(track)],
        ['Volume', formatGain(track.volume), true],
        ['State', statesOf(track).join(', '), true],
        ['Input', track.input?.name, true],
        ['Output', describeOutput(track), true],
        ['Sends', track.sends?.map(describeSend).join(', '), true],
        ['Inserts', track.inserts.join(', ')],
        ['Comment', track.comment],
      ],
    ];
  }
  const fades = playlist.fades.filter((fade) => touches(fade, clip)).slice(0, 4);
  return [
    row.clips.find(({ item }) => item === clip)?.name ?? clip.name,
    [
      [`${clipKindNames[clip.kind]} on`, playlist.name],
      ['Start', at(clip.start)],
      ['End', at(clip.start + clip.length)],
      ['Length', long(clip.length)],
      ...fades.map((fade): Fact => [
        fadeNames[fade.kind],
        [long(fade.length), fade.curve].filter(Boolean).join(', '),
        fade.curve !== undefined,
      ]),
      ['Gain', formatGain(clip.gain), true],
      ['Muted', clip.muted && 'Yes', true],
      ['Notes', clip.notes && String(clip.notes.length), true],
      ['From', clip.file && `${long(clip.offset ?? 0)} in ${clip.file}`],
    ],
  ];
}

/** Says what is picked, also to a screen reader, for which the canvas is blank. */
export function Inspector(props: Props): ReactNode {
  const [name, facts] = describe(props) ?? [];
  return (
    <div className="timeline-inspector" role="status" aria-label="Picked on the timeline">
      {facts ? (
        <>
          <strong className="truncate">{name}</strong>
          <dl>
            {facts
              .filter(([, value]) => value)
              .map(([label, value, unverified], index) => (
                <div key={index}>
                  <dt>{label}</dt>
                  <dd>
                    {value}
                    {unverified && <Unverified />}
                  </dd>
                </div>
              ))}
          </dl>
        </>
      ) : (
        <p className="soft">
          Space plays from where you click; M and S mute and solo the picked track, and L plays the
          picked clip. Pick with the arrow keys; zoom with + and −, or Ctrl and the wheel.
        </p>
      )}
    </div>
  );
}
