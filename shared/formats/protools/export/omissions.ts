import { countOf } from '../../../units.ts';
import type { Mixer } from '../mix/mixer.ts';
import type { SessionExport } from '../opened.ts';
import type { Session, Track } from '../session.ts';
import { ticksPerQuarter } from '../tempo-map.ts';

type Omission = [
  kinds: SessionExport[],
  count: (session: Session, mixer: Mixer) => number,
  say: (count: number) => string,
];

const projects: SessionExport[] = ['rpp', 'dawproject', 'ardour'];
const mixed: SessionExport[] = ['mix', ...projects];
const sounding: SessionExport[] = ['stems', ...mixed];

const perTrack =
  (count: (track: Track) => number | boolean | undefined) =>
  ({ tracks }: Session): number =>
    tracks.reduce((sum, track) => sum + Number(count(track) ?? 0), 0);
const onFirstChannel = <Item extends { channel: number }>(items: Item[]): Item[] =>
  items.filter(({ channel }) => channel === 1);
const leftOut =
  (noun: string, reason = '') =>
  (count: number): string =>
    `Left out: ${countOf(count, noun)}${reason}.`;

const omissions: Omission[] = [
  [
    projects,
    ({ lost }) => Number(lost?.includes('meter') ?? false),
    () => 'A project must have a tempo and a meter. For one that is not known, it has 120 or 4/4.',
  ],
  [
    projects,
    ({ unplaced }) => unplaced?.length ?? 0,
    () => 'Unplaced clips are on muted tracks at the end.',
  ],
  [sounding, perTrack(({ inserts }) => inserts.length), leftOut('plug-in')],
  [
    sounding,
    ({ plugIns, audioFiles }) =>
      Number(audioFiles.length > 0 && plugIns.some(({ kind }) => kind === 'elastic audio')),
    () => 'If a clip was stretched with Elastic Audio, it is at its recorded speed.',
  ],
  [
    ['stems', 'mix', 'text'],
    perTrack(({ clips }) => clips.some(({ notes }) => notes?.length)),
    leftOut('track', ' of MIDI'),
  ],
  [
    projects,
    ({ midiClips }) => midiClips.filter(({ notes }) => notes?.length).length,
    leftOut('MIDI clip', ' on no known track; the MIDI export has the notes'),
  ],
  [
    sounding,
    perTrack(({ clips }) => onFirstChannel(clips).filter(({ kind }) => kind === 'group').length),
    leftOut('clip group', ', whose contents Cradle cannot read'),
  ],
  [
    [...sounding, 'text'],
    perTrack(({ alternates }) => alternates.length),
    leftOut('other playlist'),
  ],
  [mixed, perTrack(({ sends }) => sends?.length), leftOut('send')],
  [mixed, perTrack(({ kind }) => kind === 'vca'), leftOut('VCA fader')],
  [
    mixed,
    ({ tracks }, { master }) =>
      tracks.filter((track) => track.kind === 'master' && track !== master.track).length,
    leftOut('master fader', ' of other outputs'),
  ],
  [projects, perTrack(({ kind }) => kind === 'video'), leftOut('video track')],
  [
    projects,
    perTrack(({ folder }) => folder !== undefined),
    leftOut('folder', ', but not the tracks inside'),
  ],
  [
    ['dawproject'],
    ({ timecode }) => Number(timecode !== undefined),
    () => 'The format has no place for the start timecode or the frame rate.',
  ],
  [projects, ({ keys }) => keys.length, leftOut('key signature')],
  [
    mixed,
    ({ format }, { length }) => Number(format !== 'ptx' && length > 0),
    () => 'The mixer of a session this old cannot be read: every track is at 0 dB, with no pan.',
  ],
  [
    mixed,
    ({ format }, { length }) => Number(format === 'ptx' && length > 0),
    () => 'The pan law is approximate. Of any automation, only volume is carried.',
  ],
  [
    mixed,
    (_, { strips }) => strips.filter(({ pans }) => pans.length > 2).length,
    leftOut('surround panner'),
  ],
  [
    sounding,
    perTrack(
      ({ fades }) => onFirstChannel(fades).filter(({ curve, shaped }) => shaped || !curve).length,
    ),
    (count) => `The shape of ${countOf(count, 'fade')} is approximate.`,
  ],
  [
    sounding,
    ({ audioFiles, sampleRate }) =>
      audioFiles.filter((file) => file.use === 'timeline' && file.sampleRate !== sampleRate).length,
    (count) => `Not converted: ${countOf(count, 'audio file')} at another rate than the session’s.`,
  ],
  [
    ['dawproject'],
    perTrack(({ fades }) => fades.length),
    () => 'Fades have the shape that the program gives them.',
  ],
  [
    ['dawproject'],
    perTrack(({ clips }) => clips.some(({ gain }) => gain)),
    () => 'Clip gain is written as automation inside the clip, which a program may ignore.',
  ],
  [
    ['dawproject'],
    perTrack(({ pan }) => pan?.length === 2 && (pan[0] !== -100 || pan[1] !== 100)),
    leftOut('stereo width'),
  ],
  [
    ['dawproject'],
    ({ markers }) => markers.filter(({ position, end }) => end > position).length,
    leftOut('selection end'),
  ],
  [
    ['ardour'],
    ({ tempos }) => tempos.filter(({ tick }) => tick % ticksPerQuarter !== 0).length,
    (count) =>
      `Ardour may move ${countOf(count, 'tempo change')} onto a beat. Audio stays in place.`,
  ],
  [['text'], perTrack(({ fades }) => onFirstChannel(fades).length), leftOut('fade')],
  [['text'], () => 1, () => 'The plug-in listing is left out, and every user delay is given as 0.'],
];

/** What an export of this session cannot carry, a sentence for each. */
export function omissionsOf(kind: SessionExport, session: Session, mixer: Mixer): string[] {
  return omissions.flatMap(([kinds, count, say]) => {
    const found = kinds.includes(kind) ? count(session, mixer) : 0;
    return found > 0 ? [say(found)] : [];
  });
}
