import { Pause, Play, SkipBack, SkipForward, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDuration } from '../../shared/units.ts';
import { Cover } from '../ui/Cover.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Slider } from './Slider.tsx';
import { seek, skip, stopListening, togglePause, trackOn, useListening } from './store.ts';
import { VolumeControl } from './VolumeControl.tsx';
import './listening.css';

export function ListeningStrip(): ReactNode {
  const now = useListening();
  const { source, queue, index, paused, seconds, length } = now;
  const track = trackOn(now);
  if (!source || !track) return null;
  const elapsed = formatDuration(seconds * 1000);
  return (
    <div className="strip listening" role="group" aria-label="Listening">
      <Cover source={source} track={track} name={track.album || track.title} />
      <div className="listening-track">
        <strong className="truncate" title={track.title}>
          {track.title}
        </strong>
        <small className="truncate">{track.artist}</small>
      </div>
      <div className="transport">
        <IconButton icon={SkipBack} label="Previous track" onClick={() => skip(-1)} />
        <IconButton
          icon={paused ? Play : Pause}
          label={paused ? 'Play' : 'Pause'}
          data-main
          onClick={togglePause}
        />
        <IconButton
          icon={SkipForward}
          label="Next track"
          disabled={index === queue.length - 1}
          onClick={() => skip(1)}
        />
      </div>
      <div className="listening-position">
        <small>{elapsed}</small>
        <Slider
          aria-label="Position"
          aria-valuetext={elapsed}
          max={length}
          step="any"
          value={seconds}
          onSlide={seek}
        />
        <small>{formatDuration(length * 1000)}</small>
      </div>
      <VolumeControl />
      <IconButton icon={X} label="Stop listening" onClick={stopListening} />
    </div>
  );
}
