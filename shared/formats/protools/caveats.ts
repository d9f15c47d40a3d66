import type { Caveat, Clip, Session } from './session.ts';

type Subject = Omit<Session, 'unverified'>;

const oneSource = 'Its meaning is stated by one other project and was never checked.';
const inferred = 'Inferred from sample sessions, with no export from Pro Tools to compare.';

const anyClip = (session: Subject, test: (clip: Clip) => boolean): boolean =>
  session.tracks.some((track) =>
    [track, ...track.alternates].some(({ clips }) => clips.some(test)),
  );

const caveats: [Caveat, applies: (session: Subject) => boolean][] = [
  [
    { field: 'timecode.name', label: 'Timecode rate', reason: oneSource },
    ({ timecode }) => timecode?.name === '24',
  ],
  [
    { field: 'tracks.clips.muted', label: 'Muted clips', reason: oneSource },
    (session) => anyClip(session, (clip) => clip.muted),
  ],
  [
    { field: 'tracks.clips.gain', label: 'Clip gain', reason: oneSource },
    (session) =>
      session.regions.some(({ gain }) => gain !== undefined) ||
      anyClip(session, ({ gain }) => gain !== undefined),
  ],
  [
    { field: 'tracks.clips.notes', label: 'Which notes a MIDI clip shows', reason: inferred },
    ({ counts }) => counts.midiNotes > 0,
  ],
  [
    { field: 'tracks.fades.curve', label: 'Fade curves', reason: oneSource },
    ({ tracks }) => tracks.some(({ fades }) => fades.some(({ curve }) => curve)),
  ],
  [
    {
      field: 'tracks.fades.kind',
      label: 'Fade directions',
      reason: 'Told from the clips beside each fade.',
    },
    ({ format, counts }) => format !== 'ptx' && counts.fadePlacements > 0,
  ],
  [
    { field: 'tracks.volume', label: 'Volume', reason: oneSource },
    ({ tracks }) => tracks.some(({ volume }) => volume !== undefined),
  ],
  [
    { field: 'tracks.pan', label: 'Pan', reason: oneSource },
    ({ tracks }) => tracks.some(({ pan }) => pan),
  ],
  [
    { field: 'tracks.volumeAutomation', label: 'Volume automation', reason: oneSource },
    ({ tracks }) => tracks.some(({ volumeAutomation }) => volumeAutomation),
  ],
  [
    { field: 'tracks.muted', label: 'Muted tracks', reason: oneSource },
    ({ tracks }) => tracks.some(({ muted }) => muted),
  ],
  [
    { field: 'tracks.solo', label: 'Soloed tracks', reason: oneSource },
    ({ tracks }) => tracks.some(({ solo }) => solo),
  ],
  [
    { field: 'tracks.inactive', label: 'Inactive tracks', reason: inferred },
    ({ tracks }) => tracks.some(({ inactive }) => inactive),
  ],
  [
    { field: 'tracks.hidden', label: 'Hidden tracks', reason: inferred },
    ({ tracks }) => tracks.some(({ hidden }) => hidden),
  ],
  [
    { field: 'tracks.output', label: 'Routing', reason: inferred },
    ({ tracks }) => tracks.some(({ input, output }) => input ?? output),
  ],
  [
    { field: 'tracks.sends', label: 'Sends', reason: inferred },
    ({ tracks }) => tracks.some(({ sends }) => sends?.length),
  ],
  [
    { field: 'tracks.parent', label: 'Folder tracks', reason: inferred },
    ({ tracks }) => tracks.some(({ parent }) => parent !== undefined),
  ],
  [
    { field: 'markers.kind', label: 'Marker or selection', reason: inferred },
    ({ markers }) => markers.some(({ kind }) => kind === 'selection'),
  ],
  [
    { field: 'meters.bar', label: 'Bar numbers below 1', reason: oneSource },
    ({ meters }) => meters.some(({ bar }) => bar < 1),
  ],
  [
    { field: 'plugIns.inputs', label: 'Plug-in inputs and outputs', reason: oneSource },
    ({ plugIns }) => plugIns.length > 0,
  ],
  [
    { field: 'ioPaths.kind', label: 'Kinds of I/O path', reason: inferred },
    ({ ioPaths }) => ioPaths.length > 0,
  ],
];

const legacyText: Caveat = {
  field: 'name',
  label: 'Accented letters',
  reason: 'Some text is not UTF-8, and was read in the old encoding of its platform.',
};

/** The kinds of value in `session` that nobody has checked against Pro Tools. */
export function caveatsOf(session: Subject, hasLegacyText: boolean): Caveat[] {
  const found = caveats.filter(([, applies]) => applies(session)).map(([caveat]) => caveat);
  return hasLegacyText ? [...found, legacyText] : found;
}
