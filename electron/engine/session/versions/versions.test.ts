import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { noise, wavOf } from '../../../../shared/formats/pcm/testing/files.ts';
import { encodeWavHeader } from '../../../../shared/formats/pcm/wav.ts';
import type { SessionDraft } from '../../../../shared/formats/protools/build/draft.ts';
import { buildSession } from '../../../../shared/formats/protools/build/session.ts';
import { scratch } from '../../testing/scratch.ts';
import { makeDemoSession } from '../demo.ts';
import { renderTake } from '../render/playback.ts';
import { findRecovery, listVersions } from './versions.ts';

const draftOf = (...names: string[]): SessionDraft => ({
  name: names[0],
  files: [{ name: 'Kick.wav', frames: 100 }],
  tracks: names.map((name) => ({ name })),
});
const songOf = (...names: string[]) => buildSession(draftOf(...names));
const backup = (number: number) => `Session File Backups/Song.bak.${number}.ptx`;

/** Each file comes with the minute in which it was saved. */
function projectOf(files: Record<string, [minute: number, content: Uint8Array]>) {
  const entries = Object.entries(files);
  const folder = scratch(Object.fromEntries(entries.map(([name, [, bytes]]) => [name, bytes])));
  for (const [name, [minute]] of entries)
    utimesSync(join(folder, name), 1e9 + minute * 60, 1e9 + minute * 60);
  return (name: string) => join(folder, name);
}

it('lists saves and backups by date, from any of them', async () => {
  const at = projectOf({
    'Song.ptx': [30, songOf('Drums', 'Bass', 'Voice')],
    'First idea': [0, songOf('Drums')],
    [backup(9)]: [10, songOf('Drums', 'Bass')],
    [backup(10)]: [20, new Uint8Array(5000)],
    Notes: [5, Buffer.from('Buy strings')],
  });
  const { versions, newestWhole } = await listVersions(at('Song.ptx'));
  expect(versions.map(({ name, damaged, summary }) => [name, damaged, summary])).toEqual([
    ['First idea', false, expect.stringContaining('earliest')],
    ['Song.bak.9.ptx', false, 'The track “Bass” (Mono audio) was added.'],
    ['Song.bak.10.ptx', true, expect.stringContaining('blank')],
    ['Song.ptx', false, 'Since Song.bak.9.ptx: The track “Voice” (Mono audio) was added.'],
  ]);
  expect(versions[0]!.savedAt).toBe('2001-09-09T01:46:40.000Z');
  expect(newestWhole?.path).toBe(at('Song.ptx'));
  expect((await listVersions(at(backup(10)))).versions).toEqual(versions);
});

it('goes by the backups’ numbers when a copy has changed the dates', async () => {
  const song = songOf('Drums');
  const at = projectOf({ 'Song.ptx': [0, song], [backup(9)]: [2, song], [backup(10)]: [1, song] });
  expect(await listVersions(at('Song.ptx'))).toMatchObject({
    areDatesDoubtful: true,
    versions: [{ name: 'Song.bak.9.ptx' }, { name: 'Song.bak.10.ptx' }, { name: 'Song.ptx' }],
  });
});

it('keeps the dates when only one backup is out of step', async () => {
  const song = songOf('Drums');
  const minutes = [0, 99, 20, 30];
  const backups = minutes.map((minute, index) => [backup(index + 1), [minute, song]]);
  const at = projectOf({ ...Object.fromEntries(backups), 'Song.ptx': [25, song] });
  const { versions, areDatesDoubtful } = await listVersions(at('Song.ptx'));
  expect(versions.map(({ name }) => name.replace(/\D/g, ''))).toEqual(['1', '2', '3', '', '4']);
  expect(areDatesDoubtful).toBe(false);
});

it('keeps the dates when the backups’ numbers have begun again', async () => {
  const song = songOf('Drums');
  const backups = [7, 8, 9, 1, 2].map((number, at) => [backup(number), [10 * at, song]]);
  const at = projectOf({ ...Object.fromEntries(backups), 'Song.ptx': [60, song] });
  const { versions } = await listVersions(at('Song.ptx'));
  expect(versions.map(({ name }) => name.replace(/\D/g, '')).join('')).toBe('78912');
});

it('leaves out other songs in a folder that is no project’s', async () => {
  const at = projectOf({
    'Song.ptx': [2, songOf('Drums', 'Bass')],
    'Renamed.ptx': [1, songOf('Bass')],
    'Other.ptx': [0, songOf('Harp')],
  });
  const { versions } = await listVersions(at('Song.ptx'));
  expect(versions.map(({ name }) => name)).toEqual(['Renamed.ptx', 'Song.ptx']);
});

it('points to a version of the same song where two share a project', async () => {
  const at = projectOf({
    [backup(1)]: [0, songOf('Drums')],
    'Song.ptx': [1, songOf('Drums').subarray(0, -9)],
    'Saved as.ptx': [2, songOf('Drums', 'Harp')],
  });
  for (const find of [findRecovery, listVersions])
    expect((await find(at('Song.ptx'))).newestWhole?.path).toBe(at(backup(1)));
});

it('finds the takes of a crash, also one whose length was never written', async () => {
  const wav = (frames: number) => wavOf([noise(frames, frames)], { depth: 16 });
  const unfinished = Buffer.from(wav(300));
  unfinished.writeUInt32LE(0, unfinished.indexOf('data') + 4);
  const format = { channels: 1, sampleRate: 48_000, sampleBytes: 2, coding: 'signed' } as const;
  const at = projectOf({
    'Song.ptx': [20, new Uint8Array()],
    [backup(1)]: [10, songOf('Drums')],
    'Audio Files/Kick.wav': [15, wav(100)],
    'Audio Files/Old.wav': [5, wav(150)],
    'Audio Files/Take 1.wav': [16, wav(200)],
    'Audio Files/Take 2.wav': [17, unfinished],
    'Audio Files/Take 3.wav': [18, Buffer.concat([wav(50), Buffer.alloc(40, 1)])],
    'Bounced Files/Mix.wav': [18, wav(400)],
    'Song mix.wav': [
      19,
      Buffer.concat([encodeWavHeader({ ...format, frames: 1 }), Buffer.alloc(2)]),
    ],
  });
  expect(await findRecovery(at('Song.ptx'))).toMatchObject({
    newestWhole: { path: at(backup(1)), lacks: [] },
    lostTakes: [
      { name: 'Take 1.wav', length: 200 },
      { name: 'Take 2.wav', length: 300 },
      { name: 'Take 3.wav', length: 70 },
    ],
  });
  const { samples } = await renderTake(at('Audio Files/Take 2.wav'), 290, 10);
  expect(samples.every(Boolean)).toBe(true);
});

it('leads from the demo’s damaged backup to its session and its lost take', async () => {
  const path = await makeDemoSession();
  const { versions } = await listVersions(path);
  expect(versions.map(({ damaged }) => damaged)).toEqual([...Array(5).fill(false), true]);
  const { newestWhole, lostTakes } = await findRecovery(versions.at(-1)!.path);
  expect(newestWhole?.path).toBe(path);
  expect(newestWhole?.lacks.map(({ kind }) => kind)).toEqual(['track added', 'audio file added']);
  expect(lostTakes).toMatchObject([{ name: 'Overdub.wav', timecode: '01:00:56:00' }]);
});
