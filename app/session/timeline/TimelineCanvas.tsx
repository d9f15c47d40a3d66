import { useLayoutEffect, useMemo, useRef, useSyncExternalStore, type ReactNode } from 'react';
import type { Clock } from '../../../shared/formats/protools/clock.ts';
import { heardStrips } from '../../../shared/formats/protools/mix/balance.ts';
import type { OpenedSession } from '../../../shared/formats/protools/opened.ts';
import { call } from '../../bridge.ts';
import { usePlayback, type Playback } from '../playback/playback.ts';
import { useTimeScale } from '../store.ts';
import { drawScene } from './draw.ts';
import { changesOf } from './rows.ts';
import type { Scene } from './scene.ts';
import { ticksOf } from './ticks.ts';
import { Waveforms } from './waveforms.ts';

interface Props extends Pick<Scene, 'view' | 'rows' | 'picked' | 'marks'> {
  path: string;
  session: OpenedSession;
  clock: Clock;
  playback: Playback;
}

const tickGap = 88;
const dark = matchMedia('(prefers-color-scheme: dark)');

function onThemeChange(listener: () => void): () => void {
  dark.addEventListener('change', listener);
  return () => dark.removeEventListener('change', listener);
}

export function TimelineCanvas({
  path,
  session,
  clock,
  playback,
  view,
  rows,
  picked,
  marks,
}: Props): ReactNode {
  const { audioFiles, markers } = session;
  const canvas = useRef<HTMLCanvasElement>(null);
  const scale = useTimeScale((state) => state.scale);
  const isDark = useSyncExternalStore(onThemeChange, () => dark.matches);
  const changes = useMemo(() => changesOf(session, clock), [session, clock]);
  const switches = usePlayback(playback, (state) => state.switches);
  const heard = useMemo(
    () => new Set(heardStrips(playback.mixer, switches).map(({ index }) => index)),
    [playback, switches],
  );
  // New ones after each search for audio.
  const waveforms = useMemo(
    () =>
      new Waveforms(async (file) => (audioFiles[file] ? call('readWaveform', { path, file }) : [])),
    [path, audioFiles],
  );
  useSyncExternalStore(waveforms.subscribe, waveforms.countLoaded);

  useLayoutEffect(() => {
    const inSamples = (pixels: number): number => pixels * view.samplesPerPixel;
    const scene: Scene = {
      ...{ view, rows, changes, markers, marks, picked, isDark, waveforms },
      ticks: ticksOf(
        clock,
        scale,
        inSamples(view.left),
        inSamples(view.left + view.width),
        inSamples(tickGap),
      ),
      isSilenced: ({ track, index }) => track.kind === 'audio' && !heard.has(index),
      isMissing: ({ fileIndex = -1 }) => audioFiles[fileIndex]?.missing ?? false,
    };
    waveforms.draw(() => canvas.current && drawScene(canvas.current, scene));
  });
  return <canvas ref={canvas} style={{ width: view.width }} aria-hidden />;
}
