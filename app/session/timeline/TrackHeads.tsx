import type { ReactNode } from 'react';
import { describeTrack } from '../../../shared/formats/protools/words.ts';
import type { Row, Target } from './rows.ts';
import { bandHeight, headWidth, rulerHeight } from './scene.ts';

interface Props {
  rows: Row[];
  scrollTop: number;
  picked: Target;
  scaleName: string;
}

export function TrackHeads({ rows, scrollTop, picked, scaleName }: Props): ReactNode {
  return (
    <div className="timeline-heads" style={{ width: headWidth }}>
      {rows.map(({ track, playlist, top, height, hue }) => (
        <div
          key={top}
          className="timeline-head"
          title={[playlist.name, track.comment].filter(Boolean).join('\n')}
          data-picked={playlist === picked.playlist || undefined}
          data-alternate={playlist !== track || undefined}
          style={{
            top: rulerHeight + top - scrollTop,
            height,
            borderLeftColor: `hsl(${hue} 55% 55%)`,
          }}
        >
          <span className="truncate">{playlist.name}</span>
          <span className="truncate soft">
            {playlist === track ? describeTrack(track) : 'Playlist'}
          </span>
        </div>
      ))}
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
