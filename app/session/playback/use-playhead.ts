import { useEffect, useEffectEvent } from 'react';
import { usePlayback, type Playback } from './playback.ts';

/** Calls `show` after each render, and on every frame while the mix plays, without rendering. */
export function usePlayhead(playback: Playback, show: (position: number) => void): void {
  const isMoving = usePlayback(playback, ({ playing }) => playing === 'mix');
  usePlayback(playback, ({ cursor }) => cursor);
  const update = useEffectEvent(() => show(playback.position));
  useEffect(() => update());
  useEffect(() => {
    if (!isMoving) return;
    let request = requestAnimationFrame(function onFrame() {
      update();
      request = requestAnimationFrame(onFrame);
    });
    return () => cancelAnimationFrame(request);
  }, [isMoving]);
}
