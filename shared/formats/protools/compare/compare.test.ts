import { expect, it } from 'vitest';
import { crashedDemoDraft, demoBar, demoDraft } from '../build/demo.ts';
import type { SessionDraft } from '../build/draft.ts';
import { buildSession } from '../build/session.ts';
import { decodeSession } from '../decode.ts';
import { damages } from '../testing/truth.ts';
import { summaryOf } from './changes.ts';
import { compareSessions } from './compare.ts';

const read = (draft: SessionDraft) => decodeSession(buildSession(draft));
const demo = read(demoDraft());

type Edit = (
  draft: Required<SessionDraft>,
  bass: NonNullable<SessionDraft['tracks']>[0],
) => unknown;

function changesAfter(edit: Edit) {
  const draft = demoDraft() as Required<SessionDraft>;
  edit(draft, draft.tracks[1]!);
  return compareSessions(demo, read(draft));
}

it.each<[string, Edit, string]>([
  ['track added', ({ tracks }) => tracks.push({ name: 'Kazoo' }), '“Kazoo” (Mono audio) was added'],
  [
    'track removed',
    ({ tracks }) => tracks.splice(1, 1),
    '“Bass” (Mono audio, 2 clips) was removed',
  ],
  ['track renamed', (_, bass) => (bass.name = 'Low'), '“Bass” was renamed “Low”'],
  ['track order', ({ tracks }) => tracks.reverse(), 'another order'],
  [
    'clip added',
    (_, { clips }) => clips!.unshift({ ...clips![0]!, start: 0, length: 9 }),
    'at 0:00.000',
  ],
  ['clip removed', (_, { clips }) => clips!.shift(), '“Bass-01” on “Bass” at 0:08.000 was removed'],
  ['clip moved', (_, { clips }) => (clips![1]!.start = 25 * demoBar), 'from 0:48.000 to 0:50.000'],
  [
    'clip moved',
    ({ tracks }, { clips }) => tracks[4]!.clips!.push({ ...clips!.shift()!, start: 40 * demoBar }),
    'moved from 0:08.000 on “Bass”',
  ],
  ['clip trimmed', (_, { clips }) => (clips![0]!.length = demoBar), 'to 0:08.000–0:10.000'],
  [
    'clip trimmed',
    (_, { clips }) =>
      Object.assign(clips![0]!, { start: 6 * demoBar, offset: 6 * demoBar, length: 14 * demoBar }),
    'from 0:08.000–0:40.000 to 0:12.000–0:40.000',
  ],
  ['clip changed', (_, { clips }) => (clips![0]!.muted = true), 'was muted'],
  ['clip changed', (_, { clips }) => (clips![1]!.gain = 2), 'clip gain of +2.0 dB'],
  ['clip changed', ({ tracks }) => tracks[5]!.clips![0]!.notes!.pop(), 'has other notes'],
  ['fades', (_, { clips }) => (clips![0]!.fadeIn = 99), 'from 1 fade to 2 fades'],
  ['playlist', ({ tracks }) => delete tracks[3]!.alternates, '“Lead vocal.01” of “Lead vocal”'],
  ['level', (_, bass) => (bass.volume = 0), 'volume of “Bass” changed from −4.0 dB to 0.0 dB'],
  ['level', (_, bass) => (bass.muted = true), 'mute of “Bass” changed from off to on'],
  ['routing', (_, bass) => (bass.output = 'Reverb'), 'from Main to Reverb'],
  ['plug-in added', (_, { inserts }) => inserts!.push('Fuzz'), '“Fuzz” on “Bass”'],
  ['plug-in order', (_, { inserts }) => inserts!.reverse(), 'another order'],
  ['marker removed', ({ markers }) => markers.shift(), '“Intro” at 0:00.000'],
  ['marker changed', ({ markers }) => (markers[1]!.start = 0), 'moved from 0:08.000 to 0:00.000'],
  [
    'tempo',
    ({ tempos }) => tempos.push({ quarters: 400, bpm: 60 }),
    'changed from 108 bpm to 60 bpm',
  ],
  ['meter', ({ meters }) => (meters[0]!.numerator = 3), 'from 4/4 to 3/4'],
  ['audio file removed', ({ files }) => files.pop(), '“Room tone.wav”'],
])('finds one edit as one change: %s', (kind, edit, text) => {
  expect(changesAfter(edit)).toMatchObject([{ kind, text: expect.stringContaining(text) }]);
});

it('says many changes in a line', () => {
  const changes = changesAfter(({ meters }, bass) => {
    Object.assign(bass, { volume: 0, clips: bass.clips!.slice(1) });
    meters[0]!.numerator = 3;
  });
  expect(summaryOf(changes)).toBe('1 clip removed, levels and meter changed. Affects “Bass”.');
});

it('takes no damage for an edit, and finds no change from a session to itself', () => {
  const file = buildSession(crashedDemoDraft());
  const whole = decodeSession(file);
  for (let at = 1024; at < file.length; at += 768) {
    for (const [name, damage] of Object.entries(damages)) {
      const damaged = decodeSession(damage(file, at, 512));
      const changes = [...compareSessions(whole, damaged), ...compareSessions(damaged, whole)];
      expect(
        changes.filter(({ kind }) => kind !== 'lost'),
        `${name} at ${at}`,
      ).toEqual([]);
      expect(compareSessions(damaged, damaged)).toEqual([]);
    }
  }
});
