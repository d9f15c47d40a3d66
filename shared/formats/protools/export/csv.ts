import { Clock } from '../clock.ts';
import type { Session } from '../session.ts';
import { shownTracks } from '../unplaced.ts';
import { clipKindNames, describeLosses } from '../words.ts';

type Cell = string | number | undefined;

const heading = [
  ...['Type', 'Track', 'Channel', 'Name', 'Start', 'End', 'Length'],
  ...['Start (seconds)', 'Start (timecode)', 'End (timecode)', 'File', 'Offset'],
  ...['Gain in dB (unverified)', 'Muted (unverified)', 'Comment'],
];

/** A spreadsheet runs a cell that starts like a formula, and may split cells at a semicolon. */
export function inertCell(text: string): string {
  return text.replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r\n])|(?<=[;\t\r\n])(?=[ "]{0,8}[=+\-@])/g, "'");
}

function encodeCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const inert = inertCell(cell);
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The clips of the active playlists, then the markers. Unlabelled times are in samples. */
export function encodeCsv(session: Session): string {
  const clock = new Clock(session);
  const times = (start: number, end: number): Cell[] => [
    ...[start, end, end - start, Number((start / session.sampleRate).toFixed(6))],
    ...[start, end].map((sample) => session.timecode && clock.position(sample, 'timecode')),
  ];
  const clips = shownTracks(session).flatMap((track) =>
    track.clips.map(({ kind, channel, name, start, length, file, offset, gain, muted }) => [
      ...[clipKindNames[kind], track.name, channel, name, ...times(start, start + length)],
      ...[file, offset, gain, muted ? 'yes' : '', ''],
    ]),
  );
  const markers = session.markers.map(({ kind, name, position, end, comment }) => [
    ...[kind === 'marker' ? 'Marker' : 'Selection', '', '', name, ...times(position, end)],
    ...['', '', '', '', comment],
  ]);
  const warnings = describeLosses(session).map((sentence) =>
    heading.map((title) => ({ Type: 'Warning', Comment: sentence })[title]),
  );
  const lines = [heading, ...warnings, ...clips, ...markers].map(
    (row) => `${row.map(encodeCell).join(',')}\r\n`,
  );
  // Without the byte order mark, Excel takes UTF-8 for the system's old encoding.
  return `\ufeff${lines.join('')}`;
}
