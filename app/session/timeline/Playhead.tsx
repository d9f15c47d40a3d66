import { useRef, type ReactNode } from 'react';
import type { Playback } from '../playback/playback.ts';
import { usePlayhead } from '../playback/use-playhead.ts';
import { headWidth, type View } from './scene.ts';

interface Props {
  playback: Playback;
  view: View;
  /** When it leaves the view by itself, and not because the user scrolled away. */
  onLeave(position: number): void;
}

/** An element of its own, so that its moving does not draw the clips again. */
export function Playhead({ playback, view, onLeave }: Props): ReactNode {
  const line = useRef<HTMLDivElement>(null);
  const last = useRef(0);
  usePlayhead(playback, (position) => {
    const xOf = (sample: number): number => sample / view.samplesPerPixel - view.left;
    const isInView = (sample: number): boolean => xOf(sample) >= 0 && xOf(sample) <= view.width;
    if (isInView(last.current) && !isInView(position)) onLeave(position);
    last.current = position;
    line.current?.style.setProperty(
      'translate',
      `${isInView(position) ? headWidth + xOf(position) : -20}px`,
    );
  });
  return <div ref={line} className="timeline-playhead" />;
}
