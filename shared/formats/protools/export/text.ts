// The listing of Pro Tools' File > Export > Session Info as Text, with crossfades not shown.

import { folderOf } from '../../../names.ts';
import { Clock } from '../clock.ts';
import type { Clip, Session, SessionPart, Track } from '../session.ts';
import { shownTracks } from '../unplaced.ts';
import { describeLosses, notKnown, statesOf, titleOf } from '../words.ts';
import { oneLine } from './plain-text.ts';

type Scale = 'timecode' | 'samples';

/** Cells joined by tabs, each padded to its width. */
const rowOf = (cells: (string | number)[], widths: number[] = []): string =>
  cells.map((cell, at) => oneLine(String(cell)).padEnd(widths[at] ?? 0)).join('\t');

const blockEnd = ['', ''];

export function encodeText(
  session: Session,
  scale: Scale = session.timecode ? 'timecode' : 'samples',
): string {
  const { audioFiles, regions, markers, bitDepth } = session;
  const clock = new Clock(session);
  const tracks = shownTracks(session).filter(({ kind }) => kind === 'audio');
  const unlessLost = (part: SessionPart, value: string): string =>
    session.lost?.includes(part) ? notKnown : value;
  const header = [
    ['SESSION NAME:', titleOf(session)],
    ['SAMPLE RATE:', unlessLost('sample rate', session.sampleRate.toFixed(6))],
    ['BIT DEPTH:', bitDepth ? `${bitDepth}-bit${bitDepth === 32 ? ' float' : ''}` : notKnown],
    ['SESSION START TIMECODE:', unlessLost('timecode', clock.position(0, 'timecode'))],
    [
      'TIMECODE FORMAT:',
      unlessLost('timecode', `${clock.timecode.name.replace('drop', 'Drop')} Frame`),
    ],
    ['# OF AUDIO TRACKS:', tracks.length],
    ['# OF AUDIO CLIPS:', regions.length],
    ['# OF AUDIO FILES:', audioFiles.length],
    ...describeLosses(session).map((sentence) => ['WARNING:', sentence]),
  ];
  const files = audioFiles.map(({ name, path }) => [
    name,
    `${folderOf(path).replaceAll('/', ':')}:`,
  ]);
  const clips = regions.map(({ name, file, fileIndex = -1, fileChannel = 1 }) =>
    (audioFiles[fileIndex]?.channels ?? 1) > 1 ? [name, file, `[${fileChannel}]`] : [name, file],
  );
  const markerRows = markers.map(({ number, position, name, comment }) => [
    ...[number, clock.position(position, scale), position, 'Samples', name, comment],
  ]);
  const lines = [
    ...header.map((cells) => rowOf(cells)),
    ...blockEnd,
    ...listing('F I L E S  I N  S E S S I O N', [['Filename', 'Location'], ...files]),
    ...(clips.length > 0
      ? listing('O N L I N E  C L I P S  I N  S E S S I O N', [
          ['CLIP NAME', 'Source File'],
          ...clips,
        ])
      : []),
    'T R A C K  L I S T I N G',
    ...tracks.flatMap((track) => trackLines(track, clock, scale)),
    'M A R K E R S  L I S T I N G',
    ...[['#', 'LOCATION', 'TIME REFERENCE', 'UNITS', 'NAME', 'COMMENTS'], ...markerRows].map(
      (cells) => rowOf(cells, [4, 13, 18, 9, 33]),
    ),
  ];
  return `${lines.join('\n')}\n`;
}

function listing(title: string, rows: string[][]): string[] {
  const widest = rows.reduce((most, [name = '']) => Math.max(most, name.length), 0);
  return [title, ...rows.map((cells) => rowOf(cells, [Math.min(widest, 255)])), ...blockEnd];
}

function trackLines(track: Track, clock: Clock, scale: Scale): string[] {
  const { name, comment, channels = 1, inserts, clips } = track;
  const widths = [8, 8, 30, 14, 14, 14];
  const eventRow = (clip: Clip, index: number): string => {
    const edges = [clip.start, clip.start + clip.length].map((edge) => clock.position(edge, scale));
    const times = [...edges, clock.length(clip.length, scale)].map((time) => time.padStart(14));
    return rowOf(
      [clip.channel, index + 1, clip.name, ...times, clip.muted ? 'Muted' : 'Unmuted'],
      widths,
    );
  };
  const events = Array.from({ length: channels }, () => [] as Clip[]);
  for (const clip of clips) events[clip.channel - 1]?.push(clip);
  return [
    rowOf(['TRACK NAME:', channels === 2 ? `${name} (Stereo)` : name]),
    rowOf(['COMMENTS:', comment]),
    rowOf(['USER DELAY:', '0 Samples']),
    rowOf(['STATE: ', ...statesOf(track)]),
    rowOf(['PLUG-INS: ', ...inserts]),
    rowOf(['CHANNEL', 'EVENT', 'CLIP NAME', 'START TIME', 'END TIME', 'DURATION', 'STATE'], widths),
    ...events.flatMap((ofChannel) => [...ofChannel.map(eventRow), ...blockEnd]),
  ];
}
