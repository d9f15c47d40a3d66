import { bytesOf } from '../../shared/lists.ts';
import type { Track } from '../../shared/model.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { formatMinutes } from '../ui/minutes.ts';

/** Their number, their length if all of it is known, and their size. */
export function summaryOf(tracks: Track[]): string[] {
  const minutes = Math.round(tracks.reduce((sum, track) => sum + track.durationMs, 0) / 60_000);
  const timeIsKnown = minutes > 0 && tracks.every(({ durationMs }) => durationMs > 0);
  return [
    countOf(tracks.length, 'track'),
    ...(timeIsKnown ? [formatMinutes(minutes)] : []),
    ...(tracks.length > 0 ? [formatBytes(bytesOf(tracks))] : []),
  ];
}
