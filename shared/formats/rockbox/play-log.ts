// `.rockbox/playback.log`, which has a line for each time that a track ended or was left.
import { linesOf } from '../text/lines.ts';

/** Rockbox starts a new log at about half a megabyte, but only when it is switched on. */
export const maxLogBytes = 16_000_000;

export interface LogLine {
  /** When the track was left, in seconds on the player's clock. Without a clock, its uptime. */
  time: number;
  /** Where it was left. Seeking counts, so this is not how long it played. */
  positionMs: number;
  durationMs: number;
  /** As Rockbox spells it, perhaps behind a volume. */
  path: string;
}

const linePattern = /^(\d{1,12}):(\d{1,10}):(\d{1,10}):(\/[^\0]{1,1024})$/;

/** Passes over comments, and over lines that a flat battery has garbled. */
export function decodePlayLog(bytes: Uint8Array): LogLine[] {
  const lines: LogLine[] = [];
  for (const line of linesOf(bytes)) {
    const [, time, position, duration, path] = linePattern.exec(line) ?? [];
    if (!path) continue;
    lines.push({
      time: Number(time),
      positionMs: Number(position),
      durationMs: Number(duration),
      path,
    });
  }
  return lines;
}
