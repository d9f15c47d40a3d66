import { FoldVertical, Headphones, Maximize2, UnfoldVertical, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../../ui/IconButton.tsx';
import { roughMixWords } from '../playback/Transport.tsx';
import { ScaleChoice } from '../ScaleChoice.tsx';

interface Props {
  zoom(factor: number): void;
  fit(): void;
  isTallest: boolean;
  nextLaneHeight(): void;
  /** Absent unless a clip with audio is picked. */
  listen?(): void;
  /** Absent in a session without other playlists. */
  alternates?: { shown: boolean; show(shown: boolean): void };
}

export function TimelineTools({
  zoom,
  fit,
  isTallest,
  nextLaneHeight,
  listen,
  alternates,
}: Props): ReactNode {
  return (
    <div className="session-toolbar">
      <IconButton icon={ZoomOut} label="Zoom out" onClick={() => zoom(0.5)} />
      <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoom(2)} />
      <IconButton icon={Maximize2} label="Show the whole session" onClick={() => fit()} />
      <IconButton
        icon={isTallest ? FoldVertical : UnfoldVertical}
        label={isTallest ? 'Low lanes' : 'Taller lanes'}
        onClick={nextLaneHeight}
      />
      <IconButton
        icon={Headphones}
        label="Listen to the picked clip"
        disabled={!listen}
        onClick={listen}
      />
      {alternates && (
        <label className="timeline-option">
          <input
            type="checkbox"
            checked={alternates.shown}
            onChange={(event) => alternates.show(event.target.checked)}
          />
          Other playlists
        </label>
      )}
      <span className="count truncate timeline-remark" title={roughMixWords}>
        Plug-ins and MIDI are not heard
      </span>
      <ScaleChoice />
    </div>
  );
}
