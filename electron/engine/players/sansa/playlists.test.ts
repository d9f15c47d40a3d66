import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mp3 } from '../../testing/music.ts';
import { writeFiles } from '../../testing/scratch.ts';
import { newPlayer } from '../../testing/players.ts';

const tracks = {
  'MUSIC/Ash/a b.mp3': mp3({ seed: 1, title: 'A' }),
  'MUSIC/Ash/bé.mp3': mp3({ seed: 2, title: 'B' }),
  'PODCASTS/c.mp3': mp3({ seed: 3, title: 'C' }),
};
const clipWith = (files = {}) => newPlayer('clip-plus', { ...tracks, ...files });
const m3u = (...lines: string[]) => ['#EXTM3U', ...lines, ''].join('\r\n');

describe('playlists on a Clip+', () => {
  it('are written in the form the firmware needs', async () => {
    const player = await clipWith();
    expect((await player.makeList('Mix', 'A', 'A')).notices).toEqual([]);
    expect(player.read('MUSIC/Mix.m3u').toString()).toBe(m3u('Ash\\a b.mp3', 'Ash\\a b.mp3'));
    expect((await player.makeList('Talk', 'C')).notices).toEqual([
      expect.stringMatching(/may skip/),
    ]);
    expect(player.read('MUSIC/Talk.m3u').toString()).toBe(m3u('..\\PODCASTS\\c.mp3'));
  });

  it.each([
    ['MUSIC/x.m3u', Buffer.from('ash\\A B.MP3\r\nAsh\\bé.mp3', 'latin1')],
    ['x.M3U', '\ufeffMUSIC/Ash/a b.mp3\n/MUSIC/Ash/bé.mp3\n'],
    ['Playlists/x.m3u8', '#EXTINF:1,A\r../MUSIC/Ash/a%20b.mp3\r/mmc:0:/MUSIC/Ash/be\u0301.mp3'],
    [
      'MUSIC/Ash/x.m3u',
      Buffer.from('\ufefffile:///E:/MUSIC/Ash/a%20b.mp3\r\nE:\\MUSIC\\Ash\\bé.mp3', 'utf16le'),
    ],
  ])('are read from %s, and left alone by other changes', async (path, content) => {
    const player = await clipWith({ [path]: content });
    expect(await player.lists()).toEqual({ x: ['A', 'B'] });
    await player.makeList('Other', 'A');
    await player.done({ kind: 'remove', tracks: await player.ids('C') });
    expect(player.read(path)).toEqual(Buffer.from(content));
  });

  it('keep the lines that name no track, through edits, renames and their undoing', async () => {
    const foreign = ['/<microSD1>/z.mp3', 'http://example.invalid/radio', 'gone.mp3'];
    const player = await clipWith({ 'MUSIC/Ash/Old.m3u': m3u('a b.mp3', ...foreign, 'bé.mp3') });
    await player.edit({ kind: 'reorder', list: 'Old', positions: [1], at: 0 });
    const { undo } = await player.edit({ kind: 'rename-list', list: 'Old', name: 'New' });
    expect(player.read('MUSIC/Ash/New.m3u').toString()).toBe(m3u('bé.mp3', ...foreign, 'a b.mp3'));
    await player.done(undo!);
    expect(readdirSync(join(player.root, 'MUSIC/Ash')).sort()).toEqual([
      'Old.m3u',
      'a b.mp3',
      'bé.mp3',
    ]);

    await player.done({ kind: 'repair' });
    expect(player.read('MUSIC/Ash/Old.m3u').toString()).toBe(
      m3u('bé.mp3', ...foreign.slice(0, 2), 'a b.mp3'),
    );
  });

  it('name a track once that was deleted on the player and is put back', async () => {
    const player = await clipWith();
    const drop = () => player.add({ 'a.mp3': mp3({ seed: 9, title: 'N' }) }, { playlist: 'Mix' });
    await drop();
    rmSync(join(player.root, (await player.track('N')).path));
    await drop();
    expect(await player.lists()).toEqual({ Mix: ['N'] });
  });

  it('never overwrite a file of the same name, readable or not', async () => {
    const player = await clipWith({ 'MUSIC/MIX.m3u': 'not\0text\0at all' });
    await player.makeList('Mix', 'A');
    expect(player.read('MUSIC/MIX.m3u').toString()).toBe('not\0text\0at all');
    expect(await player.lists()).toEqual({ Mix: ['A'] });
  });

  it('take the name of a file that was renamed by hand', async () => {
    const player = await clipWith();
    await player.makeList('a:b', 'A');
    renameSync(join(player.root, 'MUSIC/a-b.m3u'), join(player.root, 'MUSIC/Walk.m3u'));
    expect(await player.lists()).toEqual({ Walk: ['A'] });
  });

  it('are mended when their line ends would leave them empty on the player', async () => {
    const player = await clipWith({ 'MUSIC/Unix.m3u': 'Ash/a b.mp3\n' });
    expect(await player.findings()).toMatchObject([{ path: 'MUSIC/Unix.m3u' }]);
    await player.done({ kind: 'repair' });
    expect(player.read('MUSIC/Unix.m3u').toString()).toBe(m3u('Ash\\a b.mp3'));
  });

  describe('after a cut in the middle of a rename', () => {
    const journal = (remove: string) => ({
      '.cradle/playlist-changes.json': JSON.stringify({
        version: 1,
        write: [{ path: 'MUSIC/New.m3u', text: m3u('Ash\\a b.mp3') }],
        remove: [remove],
      }),
    });

    it.each([{}, { 'MUSIC/New.m3u': '' }, { 'MUSIC/New.m3u': m3u('Ash\\a b.mp3') }])(
      'stand once, under the new name (%j)',
      async (left) => {
        const player = await clipWith({ 'MUSIC/Old.m3u': m3u('Ash\\a b.mp3') });
        writeFiles(player.root, { ...left, ...journal('MUSIC/Old.m3u') });
        expect(await player.lists()).toEqual({ New: ['A'] });
        await player.done({ kind: 'settle' });
        expect(readdirSync(join(player.root, 'MUSIC')).sort()).toEqual(['Ash', 'New.m3u']);
        expect(await player.lists()).toEqual({ New: ['A'] });
        expect((await player.view()).unsettled).toBe(false);
      },
    );

    it.each(['PODCASTS/c.mp3', '../outside.m3u'])('obey no journal that names %s', async (path) => {
      const player = await clipWith();
      writeFiles(player.root, { [path]: 'kept', ...journal(path) });
      await player.done({ kind: 'settle' });
      expect(existsSync(join(player.root, path))).toBe(true);
      expect(await player.lists()).toEqual({});
    });
  });
});
