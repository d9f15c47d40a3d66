import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { wavOf } from '../../../../shared/formats/pcm/testing/files.ts';
import type { SessionDraft, TrackDraft } from '../../../../shared/formats/protools/build/draft.ts';
import { buildSession } from '../../../../shared/formats/protools/build/session.ts';
import { sessionExports } from '../../../../shared/formats/protools/opened.ts';
import { openForDamage } from '../../../../shared/formats/protools/testing/damage.ts';
import { sessionService } from '../../service/sessions.ts';
import { scratch } from '../../testing/scratch.ts';
import { openProject } from '../project.ts';
import { exportAs, projectOf } from '../testing/projects.ts';
import { exportProject } from './export.ts';

const frames = 100;
const audio = { 'Tone.wav': wavOf([new Float32Array(frames).fill(0.5)], { depth: 16 }) };
const trackOf = (name: string, more?: Partial<TrackDraft>, gain = 0): TrackDraft => ({
  name,
  clips: [{ name, file: 'Tone.wav', start: 0, length: frames, gain }],
  ...more,
});
const songOf = (...tracks: TrackDraft[]): SessionDraft => ({
  files: [{ name: 'Tone.wav', frames }],
  tracks,
});

function textOf(path: string, kind: string) {
  if (kind === 'dawproject') return strFromU8(unzipSync(readFileSync(path))['metadata.xml']!);
  const isFolder = kind === 'stems' || kind === 'ardour';
  const inside = isFolder ? readdirSync(path).find((name) => name.includes('.'))! : '';
  return readFileSync(join(path, inside), 'utf8');
}

it('says in every export of a damaged session what it lacks', async () => {
  const { bytes, find } = openForDamage(songOf(trackOf('Voice')));
  const folder = scratch({
    'Song.ptx': bytes.fill(0, find(0x2028).offset, find(0x2028).end),
    ...audio,
  });
  const project = await openProject(join(folder, 'Song.ptx'));
  for (const kind of sessionExports) {
    const { notes, path } = await exportAs(project, kind);
    expect(notes.join(' '), kind).toMatch(
      /^This session is damaged.*tempo and meter are not known/,
    );
    if (kind !== 'json' && kind !== 'unmasked')
      expect(textOf(path, kind), kind).toContain('tempo and meter are not known');
  }
});

it('keeps the timecode, and applies an automated fader once', async () => {
  const volumeAutomation = [0, 50].map((position) => ({ position, volume: -6 }));
  const draft = songOf(trackOf('Voice', { volume: -6, volumeAutomation }));
  const project = await projectOf(
    { ...draft, frameRate: '29.97 drop', startFrame: 107_892 },
    audio,
  );
  const rpp = textOf((await exportAs(project, 'rpp')).path, 'rpp');
  expect(rpp).toMatch(/PROJOFFS 3599\.9964 0 0\n *TIMEMODE 1 3 -1 30 1 /);
  expect(rpp).toMatch(/NAME "Voice"\n *VOLPAN 1 [^]*PT 0 0\.501/);
  const ardour = textOf((await exportAs(project, 'ardour')).path, 'ardour');
  expect(ardour).toMatch(/"timecode_2997drop"[^]*"172799827"[^]*offset-negative" value="1"/);
});

it('names the tracks that a mix leaves out, and the stems that are too loud', async () => {
  const project = await projectOf(
    songOf(
      trackOf('Loud', {}, 12),
      trackOf('Click', { muted: true }),
      trackOf('Old', { inactive: true }),
      trackOf('Plain'),
    ),
    audio,
  );
  const switches = { muted: [1, 2], soloed: [3] };
  const target = join(scratch(), 'Mix.wav');
  expect(
    (await exportProject(project, { kind: 'mix', target, switches })).notes.slice(0, 3),
  ).toEqual([
    'Left out of the mix (another track is soloed): “Loud”.',
    'Left out of the mix (muted): “Click”.',
    'Left out of the mix (inactive): “Old”.',
  ]);
  expect((await exportAs(project, 'stems')).notes).toEqual([
    expect.stringContaining('The stem of “Loud” peaks 6.0 dB over full scale'),
  ]);
});

it('says on Cancel which files were finished', async () => {
  const tracks = Array.from({ length: 12 }, (_, index) => trackOf(`Part ${index}`));
  const project = await projectOf(songOf(...tracks), audio);
  const target = scratch();
  const signal = new AbortController().signal;
  signal.throwIfAborted = () => {
    if (readdirSync(target).some((name) => name.endsWith('.wav')))
      throw new DOMException('', 'AbortError');
  };
  const error = await exportProject(project, { kind: 'stems', target }, { signal }).catch((e) => e);
  const kept = readdirSync(target);
  expect(error).toMatchObject({ code: 'cancelled' });
  expect(error.message).toContain(`${kept.length} of 12 files`);
  for (const name of kept) expect(error.message).toContain(name);
});

it('exports offline clips for audio that has gone since the session was opened', async () => {
  const folder = scratch({ 'Song.ptx': buildSession(songOf(trackOf('Voice'))), ...audio });
  const path = join(folder, 'Song.ptx');
  await sessionService.openSession(path, {});
  rmSync(join(folder, 'Tone.wav'));
  const target = join(scratch(), 'Song.dawproject');
  const { missing } = await sessionService.exportSession({ path, kind: 'dawproject', target }, {});
  expect(missing).toMatchObject([{ code: 'not-found', path: 'Tone.wav' }]);
});

it('tells an empty or cut file from a whole one, and prefers a whole copy', async () => {
  const whole = audio['Tone.wav'];
  const findingOf = async (files: Record<string, Uint8Array>) =>
    (await projectOf(songOf(), files)).session.audioFiles[0]!;
  expect(await findingOf({ 'Tone.wav': new Uint8Array() })).toMatchObject({ flaw: 'unreadable' });
  const cut = { 'Tone.wav': whole.subarray(0, -50) };
  expect(await findingOf(cut)).toMatchObject({ flaw: 'cut short' });
  expect(await findingOf({ ...cut, 'Copies/Tone.wav': whole })).toMatchObject({
    flaw: undefined,
    foundAt: expect.stringContaining('Copies'),
  });
});
