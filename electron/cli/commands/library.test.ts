import * as fs from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { readLibrary } from '../../engine/catalogue/catalogue.ts';
import { saveFromPlayer } from '../../engine/library/store.ts';
import { mp3 } from '../../engine/testing/music.ts';
import { scratch, writeFiles } from '../../engine/testing/scratch.ts';
import { addLibraryCommands } from './library-commands.ts';

const music = {
  'A/a.mp3': mp3({ seed: 1, title: 'a', artist: 'Ana; Bo', genre: 'Jazz' }),
  'A/b.mp3': mp3({ seed: 2, title: 'b', artist: 'BO' }),
  'c & d #1.mp3': mp3({ seed: 3, title: 'c<&>' }),
};
const onComputer = (home = scratch()) => (vi.stubEnv('CRADLE_HOME', home), home);

beforeEach(() => void onComputer());
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  process.exitCode = undefined;
});

async function cradle(...args: string[]) {
  const { mock } = vi.spyOn(process.stdout, 'write').mockClear().mockReturnValue(true);
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const program = new Command().exitOverride();
  const declare = (usage: string, _: string, parent: Command) =>
    parent.command(usage).option('--json').option('--dry-run');
  addLibraryCommands(program, declare, declare);
  await program.parseAsync(['library', ...args, '--json'], { from: 'user' });
  return JSON.parse(String(mock.calls[0]![0]));
}

async function shown(...folders: string[]) {
  const { tracks, playlists } = await cradle('list', ...folders);
  const titleOf = (id) => tracks.find((track) => track.id === id).title[0];
  return {
    stars: tracks
      .map(({ id, rating }) => titleOf(id) + rating)
      .sort()
      .join(' '),
    plays: tracks.reduce((sum, { playCount }) => sum + playCount, 0),
    ...Object.fromEntries(
      playlists.map(({ name, tracks }) => [name, tracks.map(titleOf).join('')]),
    ),
  };
}

it('rates files, folders and ids, and changes nothing in a dry run', async () => {
  const library = scratch(music);
  await cradle('rate', library, '2', join(library, 'A'));
  await cradle('rate', library, '5', 'A/b.mp3', join(library, 'c & d #1.mp3'));
  await cradle('rate', library, '1', 'A', '--dry-run');
  for (const bad of ['gone.mp3', '']) {
    await expect(cradle('rate', library, '3', 'A', bad)).rejects.toMatchObject({
      code: 'not-found',
    });
  }
  expect((await shown(library)).stars).toBe('a2 b5 c5');
});

it('edits playlists, and makes smart ones', async () => {
  const library = scratch({ ...music, 'File.m3u': 'A/a.mp3' });
  const playlist = (verb: string, ...args: string[]) => cradle('playlist', verb, library, ...args);
  await playlist('create', 'Mix', 'A');
  await playlist('add', 'mix', 'c & d #1.mp3', '--at', '1');
  await playlist('move', 'Mix', 'A/a.mp3');
  await playlist('remove', 'Mix', 'A/b.mp3');
  await playlist('rename', 'Mix', 'Road');
  await playlist('create', 'Bo', '--rule', 'artist is bo');
  await playlist('create', 'One', '--limit', '1');
  await playlist('rules', 'One', '--rule', 'genre=jazz', '--rule', 'rating >= 4', '--any');
  await playlist('create', 'Gone');
  await playlist('delete', 'Gone');
  await expect(playlist('create', 'ROAD')).rejects.toMatchObject({ code: 'exists' });
  await expect(playlist('delete', 'File')).rejects.toMatchObject({ code: 'invalid' });
  await expect(playlist('create', 'X', '--rule', 'rating is high')).rejects.toThrow('NUMBER');
  expect(await shown(library)).toEqual({
    stars: 'a0 b0 c0',
    plays: 0,
    File: 'a',
    Road: 'ca',
    Bo: 'ab',
    One: 'a',
  });
});

it('exports what reads back the same, and overwrites nothing', async () => {
  const library = scratch(music);
  await cradle('rate', library, '4', 'c & d #1.mp3');
  await cradle('playlist', 'create', library, 'R&B', 'c & d #1.mp3', 'A/a.mp3');
  await cradle('playlist', 'export', library, 'R&B', join(library, 'A', 'Out.m3u8'));
  await cradle('export', library, join(library, 'Library.xml'));
  for (const verb of ['export', 'save']) {
    await expect(cradle(verb, library, join(library, 'A/a.mp3'))).rejects.toMatchObject({
      code: 'exists',
    });
  }
  onComputer();
  expect(await shown(library)).toEqual({ stars: 'a0 b0 c4', plays: 0, 'R&B': 'ca', Out: 'ca' });
});

describe('save and load', () => {
  function twoComputers() {
    const file = join(scratch(), 'saved.json');
    const computer = (files: typeof music) => {
      const [home, library] = [scratch(), scratch(files)];
      const run = (command: string, ...args: string[]) => (
        onComputer(home),
        cradle(...command.split(' '), library, ...args)
      );
      return {
        run,
        shown: () => (onComputer(home), shown(library)),
        play: async (player: string, playCount: number) => {
          onComputer(home);
          await saveFromPlayer(await readLibrary(library), {
            player,
            tracks: [{ id: 'A/a.mp3', playCount }],
          });
        },
      };
    };
    const [one, two] = [computer(music), computer(music)];
    const carry = async (from: typeof one, to: typeof one) => (
      fs.rmSync(file, { force: true }),
      await from.run('save', file),
      to.run('load', file)
    );
    return { one, two, carry, file };
  }

  it('keep the later stars, count plays once, and do nothing the second time', async () => {
    const { one, two, carry } = twoComputers();
    await one.run('rate', '5', 'A');
    await two.run('rate', '0', 'A/b.mp3');
    await one.play('clip', 3);
    await two.play('clip', 2);
    await two.play('ipod', 4);
    await one.run('playlist create', 'Mix', 'A/a.mp3');
    await two.run('playlist create', 'Mix', 'A/b.mp3');
    await one.run('playlist create', 'Best', '--rule', 'rating is 5');
    await two.run('playlist create', 'Best', '--rule', 'title is b');
    expect(await carry(one, two)).toMatchObject({
      ratings: 1,
      plays: 1,
      playlists: ['Mix', 'Best (2)'],
    });
    expect(await carry(one, two)).toMatchObject({ ratings: 0, plays: 0, playlists: [] });
    expect(await two.shown()).toEqual({
      stars: 'a5 b0 c0',
      plays: 7,
      Mix: 'ba',
      Best: 'b',
      'Best (2)': 'a',
    });
    await carry(two, one);
    expect(await one.shown()).toMatchObject({ stars: 'a5 b0 c0', plays: 7, Mix: 'ba' });
  });

  it('take a playlist from the side that changed it, and join two changes', async () => {
    const { one, two, carry } = twoComputers();
    await one.run('playlist create', 'Mix', 'A');
    await carry(one, two);
    await two.run('playlist remove', 'Mix', 'A/a.mp3');
    await carry(one, two);
    await carry(two, one);
    expect([(await one.shown()).Mix, (await two.shown()).Mix]).toEqual(['b', 'b']);
    await one.run('playlist add', 'Mix', 'A/a.mp3');
    await two.run('playlist add', 'Mix', 'c & d #1.mp3');
    await carry(one, two);
    await carry(two, one);
    expect([(await one.shown()).Mix, (await two.shown()).Mix]).toEqual(['bca', 'bca']);
  });

  it('never overwrite a saved file that holds what this computer lacks', async () => {
    const { one, two, file } = twoComputers();
    await one.run('rate', '3', 'A');
    await one.run('playlist create', 'Mix', 'A');
    await one.run('save', file);
    await expect(two.run('save', file)).rejects.toMatchObject({ code: 'exists' });
    await one.run('rate', '1', 'A');
    await one.run('playlist delete', 'Mix');
    expect(await one.run('save', file)).toMatchObject({ tracks: 2, playlists: 0 });
  });

  it('keep the stars of music that comes later', async () => {
    const { one, file } = twoComputers();
    await one.run('rate', '3', 'A');
    await one.run('save', file);
    onComputer();
    const library = scratch({ 'x.mp3': music['A/a.mp3'] });
    expect(await cradle('load', library, file)).toMatchObject({ ratings: 1, missing: 1 });
    writeFiles(library, { 'y.mp3': music['A/b.mp3'] });
    expect((await shown(library)).stars).toBe('a3 b3');
  });
});

it('names a code page for a folder, which follows it when it is renamed', async () => {
  const library = scratch(music);
  await cradle('code-page', library, 'greek', 'A');
  fs.renameSync(join(library, 'A'), join(library, 'B'));
  expect((await readLibrary(library)).codePages).toEqual({ B: 'windows-1253' });
  await cradle('code-page', library, 'auto', 'B');
  await cradle('code-page', library, '1251');
  expect((await readLibrary(scratch(music))).codePages).toEqual({ '': 'windows-1251' });
});
