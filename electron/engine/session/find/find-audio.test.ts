import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { aiffOf, chunk, noise, wavOf } from '../../../../shared/formats/pcm/testing/files.ts';
import { buildSession } from '../../../../shared/formats/protools/build/session.ts';
import { cradleHome } from '../../home.ts';
import { scratch } from '../../testing/scratch.ts';
import { openProject } from '../project.ts';
import { projectOf } from '../testing/projects.ts';
import { audioFoldersOf, setAudioFolders } from './audio-folders.ts';
import { searchFolder } from './search.ts';

const [id, otherId] = ['0000002a0102030405060708', '0000002a1111111111111111'];
const files = [{ name: 'Take.wav', frames: 50, id }];
const take = (own?: string, frames = 50) => wavOf([noise(1, frames)], { id: own });
const withChunk = (name: string, at: number, hex: string) =>
  wavOf([noise(1, 50)], {
    trailer: [
      Buffer.alloc(1170),
      chunk(name, Buffer.concat([Buffer.alloc(at), Buffer.from(hex, 'hex')])),
    ],
  });
const usual = 'song/Audio Files/Take.wav';

async function find(disk: Record<string, Uint8Array>, session = 'song/Song.ptx', isBackup = false) {
  const root = scratch({
    [session]: buildSession({ files, isBackup }),
    'chosen/empty': '',
    ...disk,
  });
  const project = await openProject(join(root, session), () => [join(root, 'chosen')]);
  const { foundBy, foundAt } = project.session.audioFiles[0]!;
  return { project, found: foundAt && [foundBy, relative(root, foundAt).replaceAll('\\', '/')] };
}

it.each<[string, Record<string, Uint8Array>, string[] | undefined]>([
  ['in its place', { [usual]: take(id) }, ['id', usual]],
  ['renamed and moved', { 'song/old/x.WAV': take(id) }, ['id', 'song/old/x.WAV']],
  ['by its regn chunk', { 'chosen/a/x.wav': withChunk('regn', 8, id) }, ['id', 'chosen/a/x.wav']],
  [
    'by its bext chunk',
    { 'chosen/x.wav': withChunk('bext', 364, id.slice(8)) },
    ['id', 'chosen/x.wav'],
  ],
  [
    'before a file that took its name',
    { [usual]: take(), 'chosen/x.wav': take(id) },
    ['id', 'chosen/x.wav'],
  ],
  [
    'before a copy of another name',
    { 'chosen/A.wav': take(id), 'chosen/Take.wav': take(id) },
    ['id', 'chosen/Take.wav'],
  ],
  [
    'without an id',
    { 'chosen/a/Take.wav': take(id, 49), 'chosen/b/take.wav': aiffOf([noise(1, 50)]) },
    ['name and length', 'chosen/b/take.wav'],
  ],
  ['edited in its place', { [usual]: take(undefined, 60) }, ['name', usual]],
  ['not by id with another length', { 'chosen/x.wav': take(id, 49) }, undefined],
  ['not by name alone elsewhere', { 'chosen/Take.wav': take(undefined, 49) }, undefined],
  ['not in another recording', { [usual]: take(otherId, 49) }, undefined],
  ['not outside the folders', { 'Take.wav': take(id) }, undefined],
])('finds a file %s', async (_, disk, expected) => {
  const { project, found } = await find(disk);
  expect(found).toEqual(expected);
  expect(project.faultOf(0) === undefined).toBe(expected !== undefined && expected[0] !== 'name');
});

it.each(['Session File Backups', 'Sicherungen'])(
  'opens a backup in %s whole, with the project’s audio',
  async (folder) => {
    const { project, found } = await find(
      { [usual]: take(id) },
      `song/${folder}/Song.bak.001.ptx`,
      true,
    );
    expect(project.session).toMatchObject({ warnings: [], backupOf: 'Session' });
    expect(found).toEqual(['id', usual]);
  },
);

it.each<[string[], (string | undefined)[]]>([
  [['Pair.L.wav'], ['Pair.L.wav', undefined]],
  [
    ['New.R.wav', 'New.L.wav'],
    ['New.L.wav', 'New.R.wav'],
  ],
])('tells the sides of a pair that share an id apart among %s', async (names, expected) => {
  const pair = ['Pair.L.wav', 'Pair.R.wav'].map((name) => ({ name, frames: 50, id }));
  const audio = Object.fromEntries(names.map((name) => [name, take(id)]));
  const { matches } = await projectOf({ files: pair }, audio);
  expect(matches.map((match) => match && basename(match.path))).toEqual(expected);
});

it('says that a file is cut short', async () => {
  const { project } = await find({ [usual]: take().subarray(0, -30) });
  expect(project.faultOf(0)).toMatchObject({ code: 'damaged' });
});

it('says when it stops searching a large folder', async () => {
  const root = scratch({ 'a.wav': '', 'b.wav': '', 'deep/c.wav': '' });
  const { paths, note } = await searchFolder(root, { depth: 9, entries: 2 }, new Set());
  expect([paths.length, note]).toEqual([2, expect.stringContaining('first 2 files')]);
});

it('reads version 1 of the remembered folders, and never overwrites a newer one', async () => {
  await setAudioFolders('/other', ['/x']);
  const path = join(cradleHome(), 'audio-folders.json');
  writeFileSync(path, '{"version":1,"projects":[{"project":"/song","folders":["/a"]}]}');
  await setAudioFolders('/other', ['/b']);
  expect(await audioFoldersOf('/song')).toEqual({ folders: ['/a'], notes: [] });
  expect(await audioFoldersOf('/other')).toEqual({ folders: ['/b'], notes: [] });

  writeFileSync(path, '{"version":2}');
  expect(await audioFoldersOf('/song')).toEqual({
    folders: [],
    notes: [expect.stringMatching(/newer/)],
  });
  await expect(setAudioFolders('/song', ['/a'])).rejects.toMatchObject({ code: 'newer-version' });
  expect(readFileSync(path, 'utf8')).toBe('{"version":2}');
});
