import type { Change } from '../../../shared/formats/protools/compare/changes.ts';
import type { Clip, Marker } from '../../../shared/formats/protools/session.ts';
import type { RulerEvent, TimelineRow, TimelineTarget } from './rows.ts';
import type { Tick } from './ticks.ts';
import type { Waveforms } from './waveforms.ts';

export const headWidth = 192;
/** The bands above the tracks: the scale, the tempo map and the markers. */
export const bandHeight = 21;
export const rulerHeight = bandHeight * 3;

/** The part of the timeline that is in view, right of the track heads and below the ruler. */
export interface View {
  left: number;
  top: number;
  width: number;
  height: number;
  samplesPerPixel: number;
}

export interface Scene {
  view: View;
  /** Those in view. */
  rows: TimelineRow[];
  ticks: Tick[];
  changes: RulerEvent[];
  markers: Marker[];
  /** The differences from another version, by the name of their track. */
  marks: Map<string | undefined, Change[]>;
  picked: TimelineTarget;
  isDark: boolean;
  waveforms: Waveforms;
  /** Whether a row's track is muted, or left out by a solo. */
  isSilenced(row: TimelineRow): boolean;
  isMissing(clip: Clip): boolean;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A canvas with the theme's colours. */
export interface DrawingTools {
  context: CanvasRenderingContext2D;
  colour(token: string): string;
  xOf(sample: number): number;
}

/** Text cut with an ellipsis to fit `room`, or nothing where even that would not. */
export function drawLabel(
  { context }: DrawingTools,
  text: string,
  x: number,
  y: number,
  room: number,
): void {
  if (room < 18) return;
  const most = text.slice(0, room / 3);
  const { width } = context.measureText(most);
  const fits = width <= room && most === text;
  const kept = Math.floor((most.length * Math.min(width, room - 10)) / width);
  context.fillText(
    fits
      ? text
      : `${most
          .slice(0, kept)
          .trimEnd()
          .replace(/[\ud800-\udbff]$/, '')}…`,
    x,
    y,
    room,
  );
}
