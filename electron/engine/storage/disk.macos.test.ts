import { expect, it } from 'vitest';
import { identify } from '../players/drivers.ts';
import { mp3 } from '../testing/music.ts';
import { contentsOf, newPlayer } from '../testing/players.ts';
import { withheld } from '../testing/systems/macos.ts';

const decomposedAccent = Buffer.from('\u0301').toString('latin1');

it.each(['gmini-220', 'clip-plus'] as const)(
  'later jobs name accented files on the %s as they are stored',
  async (model) => {
    const player = await newPlayer(model);
    await player.add({ 'a.mp3': mp3({ title: 'Café', artist: 'Beyoncé', album: '한글' }) });
    await player.makeList('Été', 'Café');
    await player.add({ 'b.mp3': mp3({ seed: 2, title: 'Thé', artist: 'Beyoncé' }) });
    await player.makeList('Both', 'Café', 'Thé');

    const files = contentsOf(player.root);
    expect(Object.keys(files)).toEqual(expect.arrayContaining(await player.paths()));
    expect(Object.keys(files).filter((path) => files[path]!.includes(decomposedAccent))).toEqual(
      [],
    );
    expect(await player.lists()).toMatchObject({ Été: ['Café'], Both: ['Café', 'Thé'] });
  },
);

it('a volume without the user’s consent says where to give it', async () => {
  const { root } = await newPlayer('gmini-220');
  withheld.add(root);
  await expect(identify(root)).rejects.toMatchObject({
    path: root,
    remedy: expect.stringContaining('Removable Volumes'),
  });
});
