import type { ReactNode } from 'react';
import { describeTrack } from '../../../shared/formats/protools/words.ts';
import { usePlayback, type Playback } from '../playback/playback.ts';
import type { TimelineRow, TimelineTarget } from './rows.ts';
import { bandHeight, headWidth, rulerHeight } from './scene.ts';

interface Props {
  rows: TimelineRow[];
  scrollTop: number;
  picked: TimelineTarget;
  scaleName: string;
  playback: Playback;
}

const switchNames = { muted: 'Mute', soloed: 'Solo' } as const;

/** Only audio tracks are heard, and the buses that they pass. */
export function hasSwitches({ track, playlist }: TimelineRow): boolean {
  return playlist === track && (track.kind === 'audio' || track.kind === 'aux');
}

/** They are no tab stops: M and S work on the picked track. */
function Switches({ row, playback }: { row: TimelineRow; playback: Playback }): ReactNode {
  const switches = usePlayback(playback, (state) => state.switches);
  return (['muted', 'soloed'] as const).map((name) => (
    <button
      key={name}
      type="button"
      tabIndex={-1}
      data-switch={name}
      aria-label={`${switchNames[name]} ${row.track.name}`}
      aria-pressed={switches[name].includes(row.index)}
      title={switchNames[name]}
      onClick={() => playback.toggleSwitch(name, row.index)}
    >
      {switchNames[name][0]}
    </button>
  ));
}

export function TrackHeads({ rows, scrollTop, picked, scaleName, playback }: Props): ReactNode {
  return (
    <div className="timeline-heads" style={{ width: headWidth }}>
      {rows.map((row) => {
        const { track, playlist, top, height, hue } = row;
        return (
          <div
            key={top}
            className="timeline-head"
            title={[playlist.name, track.comment].filter(Boolean).join('\n')}
            data-picked={playlist === picked.playlist || undefined}
            data-alternate={playlist !== track || undefined}
            data-in-folder={track.parent !== undefined || undefined}
            style={{
              top: rulerHeight + top - scrollTop,
              height,
              borderLeftColor: `hsl(${hue} 55% 55%)`,
            }}
          >
            <div>
              <span className="truncate">{playlist.name}</span>
              <span className={playlist.incomplete ? 'truncate caution' : 'truncate soft'}>
                {playlist.incomplete
                  ? 'Some clips are lost'
                  : playlist === track
                    ? describeTrack(track)
                    : 'Playlist'}
              </span>
            </div>
            {hasSwitches(row) && <Switches row={row} playback={playback} />}
          </div>
        );
      })}
      <div className="timeline-bands">
        {[scaleName, 'Tempo, meter, key', 'Markers'].map((name) => (
          <div key={name} style={{ height: bandHeight }}>
            {name}
          </div>
        ))}
      </div>
    </div>
  );
}
