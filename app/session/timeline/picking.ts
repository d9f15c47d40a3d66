import type { Marker } from '../../../shared/formats/protools/session.ts';
import type { TimelineRow, TimelineTarget } from './rows.ts';
import { bandHeight, rulerHeight, type View } from './scene.ts';

/** What lies at a point of the canvas. Left of it, in the heads, that is a track. */
export function targetAt(
  rows: TimelineRow[],
  markers: Marker[],
  view: View,
  x: number,
  y: number,
): TimelineTarget {
  const sample = (view.left + x) * view.samplesPerPixel;
  const slack = 3 * view.samplesPerPixel;
  if (y < rulerHeight) {
    const marker = markers.findLast(({ position }) => position <= sample + slack);
    return y >= bandHeight * 2 && x >= 0 ? { marker } : {};
  }
  const down = y - rulerHeight + view.top;
  const row = rows.find(({ top, height }) => down < top + height);
  if (!row || x < 0) return { playlist: row?.playlist };
  const channel = Math.floor(((down - row.top) / row.height) * row.channels) + 1;
  const hit = (margin: number): TimelineRow['clips'][number] | undefined =>
    row.clips.findLast(
      ({ item, lastChannel }) =>
        item.channel <= channel &&
        channel <= lastChannel &&
        item.start - margin <= sample &&
        sample <= item.start + item.length + margin,
    );
  return { playlist: row.playlist, clip: (hit(0) ?? hit(slack))?.item };
}

/** Where a key leads from what is picked, or undefined if it is not one that moves. */
export function targetAfterKey(
  rows: TimelineRow[],
  markers: Marker[],
  picked: TimelineTarget,
  key: string,
): TimelineTarget | undefined {
  const now = picked.clip?.start ?? picked.marker?.position ?? 0;
  const step = <Item>(items: Item[], index: number, by: number): Item | undefined =>
    items[Math.max(0, Math.min(items.length - 1, index + by))];
  const rowIndex = rows.findIndex(({ playlist }) => playlist === picked.playlist);

  const down = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (down) {
    // The markers are the row above the first track.
    if (rowIndex + down < 0 && markers.length > 0) {
      return { marker: markers.findLast(({ position }) => position <= now) ?? markers[0] };
    }
    const row = step(rows, rowIndex, down);
    const nearest =
      row?.clips.find(({ item }) => item.start + item.length > now) ?? row?.clips.at(-1);
    return { playlist: row?.playlist, clip: nearest?.item };
  }
  const along = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[key];
  if (!along) return undefined;
  if (picked.marker) return { marker: step(markers, markers.indexOf(picked.marker), along) };
  const row = rows[rowIndex] ?? rows.find(({ clips }) => clips.length > 0);
  const clips = row?.clips.map(({ item }) => item) ?? [];
  return {
    playlist: row?.playlist,
    clip: step(clips, picked.clip ? clips.indexOf(picked.clip) : -1, along),
  };
}
