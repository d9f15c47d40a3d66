import type { Clip, Fade, Note } from '../../../shared/formats/protools/session.ts';
import { formatGain } from '../../../shared/formats/protools/words.ts';
import { drawWaveform } from './draw-waveform.ts';
import type { TimelineRow, Span } from './rows.ts';
import { drawLabel, type Box, type DrawingTools, type Scene } from './scene.ts';

const nameHeight = 16;

interface Shades {
  body: string;
  band: string;
  /** For a clip too narrow to have parts. */
  sliver: string;
  ink: string;
  text: string;
}

function shadesOf(hue: number, isDark: boolean, isQuiet: boolean): Shades {
  const saturation = isQuiet ? 4 : isDark ? 38 : 62;
  const [body, band, sliver, ink, text] = (
    isDark ? [23, 32, 46, 70, 95] : [90, 80, 62, 29, 13]
  ).map((lightness) => `hsl(${hue} ${saturation}% ${lightness}%)`) as [
    string,
    string,
    string,
    string,
    string,
  ];
  return { body, band, sliver, ink, text };
}

export function drawRow(tools: DrawingTools, scene: Scene, row: TimelineRow, top: number): void {
  const { context, xOf } = tools;
  const { view, isDark, picked } = scene;
  const channelHeight = (row.height - 5) / row.channels;
  const boxOf = ({ item, lastChannel }: Span<Clip | Fade>): Box => {
    const x = Math.round(xOf(item.start));
    const width = Math.max(1, Math.round(xOf(item.start + item.length)) - x);
    const height = (lastChannel - item.channel + 1) * channelHeight;
    return { x, y: top + 2 + (item.channel - 1) * channelHeight, width, height };
  };
  const isInView = ({ x, width }: Box): boolean => x < view.width && x + width > 0;
  const shades = shadesOf(row.hue, isDark, scene.isSilenced(row));

  // In the oldest format a fade-out follows its clip instead of lying over it.
  const fades = row.fades
    .map((span) => ({ fade: span.item, box: boxOf(span) }))
    .filter(({ box }) => box.width > 2 && isInView(box));
  context.fillStyle = shades.body;
  for (const { box } of fades)
    context.fillRect(box.x + 1, box.y + 2, box.width - 2, box.height - 2);

  let last: Box | undefined;
  let outline: Box | undefined;
  for (const span of row.clips) {
    const box = boxOf(span);
    if (box.x > view.width) break;
    if (!isInView(box)) continue;
    if (span.item === picked.clip) outline = cropped(box, view.width);
    // Far out, thousands of clips can share one pixel.
    if (box.width === 1 && box.x === last?.x && box.y === last.y) continue;
    last = box;
    const own = span.item.muted ? shadesOf(row.hue, isDark, true) : shades;
    drawClip(tools, scene, span, cropped(box, view.width), own);
  }
  for (const { fade, box } of fades) drawFade(context, fade, belowName(box), shades);
  if (row.playlist === row.track)
    drawVolume(tools, row, { x: 0, y: top + 2, width: view.width, height: row.height - 5 }, shades);
  if (outline) {
    Object.assign(context, { strokeStyle: tools.colour('text'), lineWidth: 2 });
    context.beginPath();
    context.roundRect(outline.x + 0.5, outline.y, outline.width - 1, outline.height, 3);
    context.stroke();
  }
}

/** Cut just outside the view, so that a long clip keeps its name in sight. */
function cropped(box: Box, viewWidth: number): Box {
  const x = Math.max(box.x, -4);
  return { ...box, x, width: Math.min(box.x + box.width, viewWidth + 4) - x };
}

function belowName(box: Box): Box {
  return { ...box, y: box.y + nameHeight, height: Math.max(0, box.height - nameHeight) };
}

function drawClip(
  tools: DrawingTools,
  scene: Scene,
  span: TimelineRow['clips'][number],
  box: Box,
  shades: Shades,
): void {
  const { context } = tools;
  const { item: clip, name, channels } = span;
  const { x, y, height } = box;
  if (box.width < 9) {
    context.fillStyle = shades.sliver;
    return context.fillRect(x, y, Math.max(1, box.width - 1), height);
  }
  const width = box.width - 1;
  const fill = (style: string, part: number, radii: number[]): void => {
    context.fillStyle = style;
    context.beginPath();
    context.roundRect(x, y, width, part, radii);
    context.fill();
  };
  fill(shades.body, height, [3]);
  fill(shades.band, Math.min(nameHeight, height), [3, 3, 0, 0]);

  const body = belowName({ x, y, width, height });
  const isMissing = channels.some(scene.isMissing);
  context.fillStyle = shades.ink;
  // A waveform without audio is from Pro Tools' cache, and is drawn faintly.
  context.globalAlpha = isMissing ? 0.35 : 0.8;
  for (const [at, channel] of clip.kind === 'audio' ? channels.entries() : []) {
    const part = body.height / channels.length;
    drawWaveform(tools, scene, channel, { ...body, y: body.y + at * part + 1, height: part - 2 });
  }
  context.globalAlpha = 1;
  if (clip.notes) drawNotes(tools, clip.notes, body);
  const gain = clip.gain === 0 ? '' : formatGain(clip.gain);
  const remark = clip.kind === 'group' ? 'group' : isMissing ? 'missing' : gain;
  const left = Math.max(x, 0) + 5;
  context.fillStyle = shades.text;
  drawLabel(
    tools,
    remark ? `${name} (${remark})` : name,
    left,
    y + nameHeight / 2 + 0.5,
    x + width - left - 3,
  );
}

function drawNotes({ context, xOf }: DrawingTools, notes: Note[], box: Box): void {
  const lowest = notes.reduce((pitch, note) => Math.min(pitch, note.pitch), 127);
  const highest = notes.reduce((pitch, note) => Math.max(pitch, note.pitch), 0);
  const step = (box.height - 6) / Math.max(12, highest - lowest);
  const middle = box.y + box.height / 2 - 1;
  const right = box.x + box.width;
  for (const { start, length, pitch } of notes) {
    const from = Math.max(box.x, xOf(start));
    const to = Math.min(right, xOf(start + length));
    if (from > right) break;
    if (to < from) continue;
    const y = Math.round(middle - (pitch - (lowest + highest) / 2) * step);
    context.fillRect(from, y, Math.max(1, to - from - 0.5), 2);
  }
}

function drawFade(context: CanvasRenderingContext2D, fade: Fade, box: Box, shades: Shades): void {
  const { x, y, width, height } = box;
  const bottom = y + height;
  const slopes = {
    in: [[x, x + width]],
    out: [[x + width, x]],
    cross: [
      [x, x + width],
      [x + width, x],
    ],
  };
  Object.assign(context, { strokeStyle: shades.ink, fillStyle: shades.ink, lineWidth: 1 });
  for (const [silent, full] of slopes[fade.kind] as [number, number][]) {
    context.beginPath();
    context.moveTo(silent, bottom);
    if (fade.curve === 'equal power')
      context.quadraticCurveTo(silent + (full - silent) * 0.6, y, full, y);
    else context.lineTo(full, y);
    context.stroke();
    context.lineTo(silent, y);
    context.globalAlpha = 0.18;
    context.fill();
    context.globalAlpha = 1;
  }
}

/** From silence at the foot of the row to +12 dB below the names. */
function drawVolume(
  { context, xOf }: DrawingTools,
  { track }: TimelineRow,
  row: Box,
  shades: Shades,
): void {
  const points = track.volumeAutomation;
  if (!points) return;
  const { y, height, width } = belowName(row);
  const yOf = (volume: number): number =>
    y + height * (1 - Math.min(1, 10 ** ((volume - 12) / 60)));
  Object.assign(context, { strokeStyle: shades.text, lineWidth: 1 });
  context.beginPath();
  for (const { position, volume } of points) context.lineTo(xOf(position), yOf(volume));
  const last = points.at(-1);
  if (last) context.lineTo(Math.max(width, xOf(last.position)), yOf(last.volume));
  context.stroke();
}
