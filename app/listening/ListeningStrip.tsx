import { Pause, Play, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDuration } from '../../shared/units.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { seek, stopListening, togglePause, useListening } from './store.ts';
import './listening.css';

export function ListeningStrip(): ReactNode {
  const { track, paused, seconds, length } = useListening();
  if (!track) return null;
  const elapsed = formatDuration(seconds * 1000);
  return (
    <div className="strip listening" role="group" aria-label="Listening">
      <IconButton
        icon={paused ? Play : Pause}
        label={paused ? 'Play' : 'Pause'}
        onClick={togglePause}
      />
      <span className="truncate">
        <strong>{track.title}</strong> <span className="soft">{track.artist}</span>
      </span>
      <span className="soft">{elapsed}</span>
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={elapsed}
        max={length}
        step="any"
        value={seconds}
        onChange={(event) => seek(event.target.valueAsNumber)}
      />
      <span className="soft">{formatDuration(length * 1000)}</span>
      <IconButton icon={X} label="Stop listening" onClick={stopListening} />
    </div>
  );
}
