import type { Change, Place } from '../../../shared/formats/protools/compare/changes.ts';
import { bandHeight, rulerHeight, type DrawingTools, type Scene } from './scene.ts';

/** The theme's colours for the differences from another version. */
export const markColours = { added: 'success', changed: 'warning', gone: 'danger' };

/** Outlines where each changed clip is, and with dashes where it was. */
export function drawClipMarks(tools: DrawingTools, { marks, rows, view }: Scene): void {
  for (const { track, playlist, top, height } of rows) {
    const y = rulerHeight + top - view.top;
    for (const change of (playlist === track && marks.get(track.name)) || [])
      drawMark(tools, change, view.width, [y + 2, height - 5]);
  }
}

/** A change with a place and no track is a marker's. */
export function drawMarkerMarks(tools: DrawingTools, { marks, view }: Scene): void {
  for (const change of marks.get(undefined) ?? [])
    drawMark(tools, change, view.width, [bandHeight * 2 + 1, bandHeight - 3]);
}

function drawMark(
  { context, colour, xOf }: DrawingTools,
  { kind, at, was }: Change,
  viewWidth: number,
  [y, height]: [top: number, height: number],
): void {
  const outline = ({ start, length }: Place, token: string, dashes: number[]): void => {
    const from = xOf(start) - (length === 0 ? 3 : 0);
    const [left, right] = [
      Math.max(-4, from),
      Math.max(xOf(start + length), from + 14 * Number(length === 0)),
    ];
    if (right < 0 || left > viewWidth) return;
    Object.assign(context, { strokeStyle: colour(token), lineWidth: 2 });
    context.setLineDash(dashes);
    context.beginPath();
    context.roundRect(
      left + 1,
      y,
      Math.max(2, Math.min(right, viewWidth + 4) - left - 2),
      height,
      3,
    );
    context.stroke();
    context.setLineDash([]);
  };
  if (was) outline(was, markColours.gone, [4, 3]);
  if (at) outline(at, kind.endsWith('added') ? markColours.added : markColours.changed, []);
}
