import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { mutations } from '../../../../shared/formats/testing/mutate.ts';
import { FatVolume } from '../../testing/fat-volume.ts';
import { flac } from '../../testing/flac.ts';
import { mp3 } from '../../testing/music.ts';
import { newPlayer, playerAt } from '../../testing/players.ts';
import { scratch } from '../../testing/scratch.ts';
import { setUpPlayer } from '../set-up.ts';
import { decodeDescription } from './description.ts';

vi.mock('../../storage/disk.ts', async (original) =>
  (await import('../../testing/fat-volume.ts')).mockedDisk(original),
);

const song = (trackNumber: number) => ({
  [`${trackNumber}.mp3`]: mp3({
    seed: trackNumber,
    title: `S${trackNumber}`,
    artist: 'Åsh',
    album: 'One',
    trackNumber,
  }),
});
const describedAs = (...lines: string[]) =>
  playerAt(scratch({ '.is_audio_player': lines.join('\r\n') }));

const fullDescription = [
  '\ufeffname="My Stick"',
  'audio_folders = Storage/Música/, RECORD/',
  'output_formats=audio/mpeg,audio/flac',
  'input_formats=audio/x-wav',
  'playlist_format=audio/x-scpls,audio/x-mpegurl',
  'playlist_path=Lists/%File',
  'folder_separator=DOS',
  'cover_art_size=120',
];

describe('a generic player', () => {
  it('gets folders of MP3s with playlists above them', async () => {
    const player = await newPlayer('generic');
    await player.add(song(1), { playlist: 'Mix' });
    expect(player.read('Music/Mix.m3u').toString()).toBe('#EXTM3U\r\nAsh/One/01 S1.mp3\r\n');
  });

  it('follows its description', async () => {
    const player = describedAs(...fullDescription);
    await player.add(
      { 'a.flac': flac({ seconds: 0.2, title: 'F' }) },
      { folder: 'X', playlist: 'L' },
    );
    expect(player.read('Lists/L.m3u').toString()).toContain('..\\Storage\\Música\\X\\F.flac');
    expect((await player.view()).model).toMatchObject({
      name: 'My Stick',
      capabilities: { showsArt: true },
      folderSettings: { formats: ['mp3', 'flac'] },
    });
  });

  it.each([
    ['', 'Ash/One/01 S1.mp3'],
    ['folder_depth=1', 'Ash - One/01 S1.mp3'],
    ['folder_depth=0', 'Ash - One - 01 S1.mp3'],
  ])('with “%s” keeps music in its root, and leaves no folder behind', async (line, path) => {
    const player = describedAs(line);
    await player.add(song(1));
    expect(await player.paths()).toEqual([path]);
    await player.done({ kind: 'remove', tracks: await player.ids('S1') });
    expect(readdirSync(player.root).sort()).toEqual(['.cradle', '.is_audio_player']);
  });

  it('takes no playlist unless its description names them', async () => {
    await expect(describedAs('').makeList('Mix')).rejects.toMatchObject({ code: 'unsupported' });
  });

  it.each(['audio_folders=../Music', 'playlist_path=a\\..\\..\\b', 'audio_folders=C:\\Music'])(
    'is refused for %s',
    async (line) => {
      const fault = { code: 'unsafe-path', path: '.is_audio_player' };
      await expect(describedAs(line).view()).rejects.toMatchObject(fault);
    },
  );

  it('stores its settings in the description, and moves its playlists with them', async () => {
    const player = describedAs('# mine', 'name=Stick', 'playlist_formats=audio/x-mpegurl');
    await player.add(song(1), { playlist: 'Mix' });
    const folderSettings = { playlistFolder: 'Lists', backslashes: true };
    await setUpPlayer(player.root, 'generic', { folderSettings });
    await player.done({ kind: 'settle' });
    expect(player.read('.is_audio_player').toString()).toMatch(/^# mine\nname=Stick\n/);
    expect((await player.view()).model.folderSettings).toMatchObject(folderSettings);
    expect(player.read('Lists/Mix.m3u').toString()).toContain('..\\Ash\\One\\01 S1.mp3');
    expect(await player.lists()).toEqual({ Mix: ['S1'] });
  });

  it('gets an album’s files in track order, whatever order a playlist names them in', async () => {
    const volume = new FatVolume(scratch());
    const player = await newPlayer('generic', volume.root);
    const folder = scratch({
      ...song(1),
      ...song(2),
      ...song(10),
      'Mix.m3u': '10.mp3\n2.mp3\n1.mp3',
    });
    await player.done({ kind: 'add', paths: [join(folder, 'Mix.m3u')] });
    expect(volume.renamedTo.filter((path) => path.endsWith('.mp3'))).toEqual(await player.paths());
  });

  it('warns when a late track may play out of order', async () => {
    const player = await newPlayer('generic');
    await player.add(song(2));
    expect((await player.add(song(3))).notices).toEqual([]);
    expect((await player.add(song(1))).notices).toEqual([expect.stringMatching(/add it whole/)]);
  });

  it('ends every mutant of a description in a value or a named error', () => {
    mutations([Buffer.from(fullDescription.join('\n'))], decodeDescription);
  });
});
