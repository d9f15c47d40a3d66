import { firstIndex } from '../../../shared/formats/protools/first-index.ts';
import { drawClipMarks, drawMarkerMarks } from './draw-marks.ts';
import { drawRow } from './draw-row.ts';
import type { RulerEvent } from './rows.ts';
import { bandHeight, drawLabel, rulerHeight, type DrawingTools, type Scene } from './scene.ts';

export function drawScene(canvas: HTMLCanvasElement, scene: Scene): void {
  const { view } = scene;
  const height = view.height + rulerHeight;
  const context = canvas.getContext('2d');
  if (!context) return;
  const size = {
    width: Math.round(view.width * devicePixelRatio),
    height: Math.round(height * devicePixelRatio),
  };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const style = getComputedStyle(canvas);
  const tools: DrawingTools = {
    context,
    colour: (token) => style.getPropertyValue(`--${token}`),
    xOf: (sample) => sample / view.samplesPerPixel - view.left,
  };
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.font = `11px ${style.fontFamily}`;
  context.textBaseline = 'middle';
  context.fillStyle = tools.colour('surface');
  context.fillRect(0, 0, view.width, height);

  drawGrid(tools, scene);
  for (const row of scene.rows) drawRow(tools, scene, row, rulerHeight + row.top - view.top);
  drawClipMarks(tools, scene);
  drawRuler(tools, scene);
  drawChanges(tools, scene);
  drawMarkers(tools, scene);
  drawMarkerMarks(tools, scene);
}

function drawGrid(
  { context, colour, xOf }: DrawingTools,
  { view, rows, ticks, picked }: Scene,
): void {
  for (const { top, height, playlist } of rows) {
    const y = rulerHeight + top - view.top;
    context.fillStyle = colour('fill');
    if (playlist === picked.playlist) context.fillRect(0, y, view.width, height);
    context.fillStyle = colour('line');
    context.fillRect(0, y + height - 1, view.width, 1);
  }
  context.fillStyle = colour('fill');
  for (const { sample } of ticks)
    context.fillRect(Math.round(xOf(sample)), rulerHeight, 1, view.height);
}

function drawRuler({ context, colour, xOf }: DrawingTools, { view, ticks }: Scene): void {
  context.fillStyle = colour('surface-side');
  context.fillRect(0, 0, view.width, rulerHeight);
  context.fillStyle = colour('line');
  for (const band of [1, 2, 3]) context.fillRect(0, band * bandHeight - 1, view.width, 1);
  let freeFrom = -Infinity;
  for (const { sample, label } of ticks) {
    const x = Math.round(xOf(sample));
    context.fillStyle = colour('line-strong');
    context.fillRect(x, 5, 1, bandHeight - 6);
    if (x < freeFrom) continue;
    context.fillStyle = colour('text-soft');
    context.fillText(label, x + 5, bandHeight / 2 + 1);
    freeFrom = x + context.measureText(label).width + 10;
  }
}

/** Those in view, after the last one that lies left of it. */
function inView<Item extends { position: number }>(
  items: Item[],
  { xOf }: DrawingTools,
  { view }: Scene,
): Item[] {
  const first = firstIndex(items, ({ position }) => xOf(position) >= 0);
  return items.slice(
    Math.max(0, first - 1),
    firstIndex(items, ({ position }) => xOf(position) > view.width),
  );
}

function drawChanges(tools: DrawingTools, scene: Scene): void {
  const { context, colour, xOf } = tools;
  const changes = inView(scene.changes, tools, scene).filter(({ position }) => xOf(position) > 0);
  const inForce = ['Tempo', 'Meter', 'Key'].flatMap(
    (kind) =>
      scene.changes.findLast((change) => change.kind === kind && xOf(change.position) <= 0) ?? [],
  );
  let lastLabel = '';
  let freeFrom = 0;
  const write = (together: RulerEvent[], x: number): void => {
    const label = together.map(({ value }) => value).join('  ·  ');
    if (x < freeFrom || lastLabel.startsWith(label)) return;
    context.fillText(label, x + 5, bandHeight * 1.5 - 1);
    lastLabel = label;
    freeFrom = x + context.measureText(label).width + 14;
  };
  context.fillStyle = colour('text-soft');
  write(inForce, 0);
  changes.forEach(({ position }, index) => {
    const x = Math.round(xOf(position));
    context.fillRect(x, bandHeight * 2 - 5, 1, 4);
    write(
      changes.slice(index, index + 3).filter((change) => change.position === position),
      x,
    );
  });
}

function drawMarkers(tools: DrawingTools, scene: Scene): void {
  const { context, colour, xOf } = tools;
  const markers = inView(scene.markers, tools, scene);
  const [top, middle] = [bandHeight * 2, bandHeight * 2.5];
  markers.forEach((marker, index) => {
    const x = Math.round(xOf(marker.position));
    const next = Math.round(xOf(markers[index + 1]?.position ?? Infinity));
    const isPicked = marker === scene.picked.marker;
    if (next === x && !isPicked) return;
    context.fillStyle = colour('accent-text');
    context.globalAlpha = isPicked ? 1 : 0.3;
    context.fillRect(x, rulerHeight, 1, scene.view.height);
    if (marker.kind === 'selection') context.fillRect(x, rulerHeight - 4, xOf(marker.end) - x, 3);
    context.globalAlpha = 1;
    context.fillRect(x, top + 4, 1, bandHeight - 4);
    context.fill(new Path2D(`M${x} ${top + 4}h8l-2.5 4l2.5 4h-8z`));
    context.fillStyle = colour(isPicked ? 'accent-text' : 'text');
    drawLabel(tools, marker.name, x + 12, middle, Math.min(next - x - 16, 480));
  });
}
