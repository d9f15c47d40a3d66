import { dirname, relative } from 'node:path';
import { Clock } from '../../../shared/formats/protools/clock.ts';
import type { OpenedSession } from '../../../shared/formats/protools/opened.ts';
import type { Track } from '../../../shared/formats/protools/session.ts';
import {
  describeFinding,
  describeLosses,
  describeOutput,
  describeTrack,
  factsOf,
  statesOf,
} from '../../../shared/formats/protools/words.ts';
import { shownTracks } from '../../../shared/formats/protools/unplaced.ts';
import { countOf } from '../../../shared/units.ts';
import { columns } from '../terminal.ts';

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

const pathFrom = (session: string, path: string): string => relative(dirname(session), path);

function section(title: string, rows: string[][]): string[] {
  const lines = columns(rows.map((row) => row.map(oneLine))).map((line) => `  ${line}`);
  return rows.length === 0 ? [] : ['', title, ...lines];
}

function contentsOf({ clips, fades, alternates, incomplete }: Track): string {
  const counts: [number, string][] = [
    [clips.filter(({ channel }) => channel === 1).length, 'clip'],
    [fades.filter(({ channel }) => channel === 1).length, 'fade'],
    [clips.reduce((sum, { notes = [] }) => sum + notes.length, 0), 'note'],
    [alternates.length, 'other playlist'],
  ];
  return counts
    .filter(([count]) => count > 0)
    .map(([count, noun]) => countOf(count, noun))
    .concat(incomplete ? ['some lost'] : [])
    .join(', ');
}

export function summaryLines(session: OpenedSession): string[] {
  const { tracks, markers, audioFiles, plugIns, regions, clipGroups, midiClips } = session;
  const clock = new Clock(session);
  const missing = audioFiles.filter((file) => file.missing).length;
  const unused = audioFiles.filter((file) => file.use === 'unused').length;
  const clipList = [
    countOf(regions.length, 'audio clip'),
    countOf(clipGroups.length, 'clip group'),
    countOf(midiClips.length, 'MIDI clip'),
  ];
  const unverified = session.unverified.map(({ label }) => label).join('; ');
  return [
    ...section(session.name, [...factsOf(session), ['Clip list', clipList.join(', ')]]).slice(1),
    ...section(
      'Damage',
      describeLosses(session).map((sentence) => [sentence]),
    ),
    ...section(
      countOf(tracks.length, 'track'),
      shownTracks(session).map((track) => [
        track.name,
        describeTrack(track),
        contentsOf(track),
        [
          track.output && `to ${describeOutput(track)}`,
          ...statesOf(track).map((state) => state.toLowerCase()),
        ]
          .filter(Boolean)
          .join(', '),
        track.comment,
      ]),
    ),
    ...section(
      countOf(markers.length, 'marker'),
      markers.map(({ number, position, name, comment }) => [
        String(number),
        clock.position(position, 'time'),
        name,
        comment,
      ]),
    ),
    ...section(
      countOf(plugIns.length, 'plug-in'),
      plugIns.map(({ name, kind, tracks: { length } }) => [
        name,
        kind === 'elastic audio' ? 'Elastic Audio' : countOf(length, 'insert'),
      ]),
    ),
    ...section(
      `${countOf(audioFiles.length, 'audio file')}: ${missing} missing, ${unused} unused`,
      audioFiles.map((file) => [
        file.name,
        clock.length(
          (file.length * session.sampleRate) / (file.sampleRate || session.sampleRate),
          'time',
        ),
        [describeFinding(file).toLowerCase(), file.use === 'unused' && 'unused']
          .filter(Boolean)
          .join(', '),
        file.foundAt ? pathFrom(session.path, file.foundAt) : '',
      ]),
    ),
    ...(unverified ? ['', `Unverified in the JSON: ${unverified}.`] : []),
  ];
}
