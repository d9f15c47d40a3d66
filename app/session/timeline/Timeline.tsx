import {
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { Clock } from '../../../shared/formats/protools/clock.ts';
import type { OpenedSession } from '../../../shared/formats/protools/opened.ts';
import { firstIndex } from '../../../shared/formats/protools/first-index.ts';
import { groupBy } from '../../../shared/lists.ts';
import { clipAudition } from '../playback/auditions.ts';
import type { Playback } from '../playback/playback.ts';
import { scaleNames, useTimeScale } from '../store.ts';
import { MarksNotice } from '../versions/MarksNotice.tsx';
import type { Marks } from '../versions/store.ts';
import { Inspector } from './Inspector.tsx';
import { targetAfterKey, targetAt } from './picking.ts';
import { Playhead } from './Playhead.tsx';
import { extentOf, laneHeights, rowsOf, type TimelineTarget } from './rows.ts';
import { headWidth, rulerHeight } from './scene.ts';
import './timeline.css';
import { TimelineCanvas } from './TimelineCanvas.tsx';
import { TimelineTools } from './TimelineTools.tsx';
import { hasSwitches, TrackHeads } from './TrackHeads.tsx';
import { useView } from './use-view.ts';

interface Props {
  path: string;
  session: OpenedSession;
  clock: Clock;
  playback: Playback;
  /** Picked and brought into view each time it changes. */
  target?: TimelineTarget;
  marks?: Marks;
}

export function Timeline({ path, session, clock, playback, target, marks }: Props): ReactNode {
  const { tracks, markers } = session;
  const scale = useTimeScale((state) => state.scale);
  const [laneSize, setLaneSize] = useState(0);
  const [withAlternates, setWithAlternates] = useState(false);
  const [picked, setPicked] = useState<TimelineTarget>({});
  const [taken, setTaken] = useState<TimelineTarget>();
  if (target && target !== taken) {
    setTaken(target);
    setPicked(target);
    if (tracks.some(({ alternates }) => alternates.some((one) => one === target.playlist)))
      setWithAlternates(true);
  }

  const rows = useMemo(
    () => rowsOf(session, withAlternates, laneSize),
    [session, withAlternates, laneSize],
  );
  const extent = useMemo(() => extentOf(session), [session]);
  const marksByTrack = useMemo(() => groupBy(marks?.changes ?? [], ({ track }) => track), [marks]);
  const scroller = useRef<HTMLDivElement>(null);
  const { view, fullWidth, zoomBy, fit, bringIntoView } = useView(scroller, extent);
  const rowsInView = rows.slice(
    firstIndex(rows, ({ top, height }) => top + height > view.top),
    firstIndex(rows, ({ top }) => top > view.top + view.height),
  );
  const rowOf = ({ playlist }: TimelineTarget): (typeof rows)[number] | undefined =>
    rows.find((row) => row.playlist === playlist);

  const pickedRow = rowOf(picked);
  const pickedChannels = pickedRow?.clips.find(({ item }) => item === picked.clip)?.channels ?? [];
  const listen = playback.auditionOf(clipAudition(session, pickedChannels));

  /** Picking a clip sets where playing starts, but does not interrupt it. */
  const placeCursor = (position?: number): void => {
    if (position !== undefined && playback.store.getState().playing !== 'mix')
      playback.moveTo(position);
  };
  const show = (wanted: TimelineTarget): void => {
    const start = wanted.marker?.position ?? wanted.position;
    bringIntoView(start === undefined ? wanted.clip : { start, length: 0 }, rowOf(wanted));
    placeCursor(start ?? wanted.clip?.start);
  };
  const arrive = useEffectEvent((wanted: TimelineTarget) => {
    show(wanted);
    scroller.current?.focus();
  });
  const isMeasured = view.width > 0;
  useEffect(() => {
    if (taken && isMeasured) arrive(taken);
  }, [taken, isMeasured]);

  const zoomToClip = (): void => picked.clip && fit(picked.clip.start, picked.clip.length);
  const zoom = (factor: number): void => {
    const x =
      (picked.clip?.start ?? picked.marker?.position ?? -1) / view.samplesPerPixel - view.left;
    zoomBy(factor, x >= 0 && x <= view.width ? x : undefined);
  };
  const toggleSwitch = (name: 'muted' | 'soloed'): void => {
    if (pickedRow && hasSwitches(pickedRow)) playback.toggleSwitch(name, pickedRow.index);
  };
  const keys: Record<string, (() => void) | undefined> = {
    '+': () => zoom(2),
    '=': () => zoom(2),
    '-': () => zoom(0.5),
    '0': () => fit(),
    enter: zoomToClip,
    m: () => toggleSwitch('muted'),
    s: () => toggleSwitch('soloed'),
    l: listen,
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const next = targetAfterKey(rows, markers, picked, event.key);
    const action = keys[event.key.toLowerCase()];
    if (next) {
      setPicked(next);
      show(next);
    } else if (action) action();
    else return;
    event.preventDefault();
  };
  const onMouseDown = (event: MouseEvent): void => {
    // The keys work on the timeline, also after a click on a track's button.
    event.preventDefault();
    scroller.current?.focus();
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const [x, y] = [event.clientX - left - headWidth, event.clientY - top];
    const wanted = targetAt(rows, markers, view, x, y);
    setPicked(wanted);
    if (x < 0) return;
    const position = wanted.marker?.position ?? (view.left + x) * view.samplesPerPixel;
    if (y < rulerHeight) playback.moveTo(position);
    else placeCursor(position);
  };

  const last = rows.at(-1);
  const bottom = last ? last.top + last.height : 0;
  const frameRate = session.timecode?.name ?? '30 assumed';
  const scaleName = scale === 'timecode' ? `Timecode, ${frameRate}` : scaleNames[scale];
  return (
    <>
      <TimelineTools
        zoom={zoom}
        fit={fit}
        listen={listen}
        isTallest={laneSize === laneHeights.length - 1}
        nextLaneHeight={() => setLaneSize((laneSize + 1) % laneHeights.length)}
        alternates={
          tracks.some(({ alternates }) => alternates.length > 0)
            ? { shown: withAlternates, show: setWithAlternates }
            : undefined
        }
      />
      {marks && <MarksNotice marks={marks} />}
      <div
        ref={scroller}
        className="timeline"
        role="application"
        aria-label="Timeline"
        data-picked={Boolean(picked.playlist ?? picked.marker) || undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div style={{ width: headWidth + fullWidth, height: rulerHeight + bottom }}>
          <div
            className="timeline-view"
            style={{ width: headWidth + view.width, height: rulerHeight + view.height }}
            onMouseDown={onMouseDown}
            onDoubleClick={zoomToClip}
          >
            <TrackHeads
              rows={rowsInView}
              scrollTop={view.top}
              picked={picked}
              scaleName={scaleName}
              playback={playback}
            />
            <TimelineCanvas
              {...{ path, session, clock, playback, view, picked }}
              rows={rowsInView}
              marks={marksByTrack}
            />
            <Playhead
              playback={playback}
              view={view}
              onLeave={(start) => bringIntoView({ start, length: 0 })}
            />
          </div>
        </div>
      </div>
      <Inspector picked={picked} row={pickedRow} clock={clock} scale={scale} />
    </>
  );
}
