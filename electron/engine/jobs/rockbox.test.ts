// What Rockbox really does with files, and mending those that an earlier Cradle wrote without knowing.
import { crc32 } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { hasLatin1Accents } from '../../../shared/formats/mpeg/id3.ts';
import { decodeId3v2 } from '../../../shared/formats/tags/id3v2.ts';
import { mutations } from '../../../shared/formats/testing/mutate.ts';
import { pixelsOf } from '../audio/pictures.ts';
import { sample } from '../audio/testing/samples.ts';
import { Companions } from '../players/files/companions.ts';
import * as firmware from '../players/rockbox/firmware.ts';
import { rockboxFlaws } from '../players/rockbox/flaws.ts';
import { infoFile } from '../players/rockbox/testing/simulator.ts';
import { mp3 } from '../testing/music.ts';
import { newPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { sync } from '../testing/synced.ts';
import { identityOfFile, tagged, tagsOfFile } from '../testing/tagged.ts';

const info = infoFile('sansafuze', 'albumart:swcodec');
const names = { title: 'Jóga', artist: 'Björk', album: 'Homogenic', comment: 'très bien' };
const isGarbled = (file: Uint8Array) => decodeId3v2(file).frames.some(hasLatin1Accents);

/** Does `work` as a Cradle would that took Rockbox to play and read anything. */
async function asEarlierCradle(work: () => Promise<unknown>) {
  const now = firmware.rockboxFirmware;
  const spy = vi
    .spyOn(firmware, 'rockboxFirmware')
    .mockImplementation((build) => ({ ...now(build), needsUnicode: false, plays: () => true }));
  await work().finally(() => spy.mockRestore());
}

describe('accents', () => {
  it('are in UTF-16 for Rockbox, in copies and in edits, and stay Latin-1 for a Sansa', async () => {
    const files = {
      'a.mp3': mp3({ ...names, title: 'Hunter' }),
      'b.aac': await tagged(sample('aac.aac'), names),
    };
    const [rockbox, sansa] = [await newPlayer('rockbox', info), await newPlayer('clip-plus')];
    for (const player of [rockbox, sansa]) await player.add(files);
    const tracks = (await rockbox.tracks()).map(({ id }) => id);
    await rockbox.edit({ kind: 'tag', tracks, genre: 'Électronique' });
    for (const path of await rockbox.paths()) {
      expect(isGarbled(rockbox.read(path))).toBe(false);
      expect(await tagsOfFile(rockbox.read(path))).toMatchObject({
        artist: 'Björk',
        comment: 'très bien',
        genre: 'Électronique',
      });
    }
    expect(isGarbled(sansa.read((await sansa.paths())[0]!))).toBe(true);
  });

  it('are mended in Cradle’s own copies, and in no other file', async () => {
    const mine = mp3({ ...names, title: 'Mine', seed: 2 });
    const player = await newPlayer('rockbox', { ...info, 'Mine.mp3': mine });
    const library = scratch({ 'a.mp3': mp3(names), 'b.mp3': mine });
    await asEarlierCradle(() => sync(player, library));
    await player.rate('Jóga', 4);
    const { path } = await player.track('Jóga');
    expect(await player.findings()).toMatchObject([{ kind: 'wrong-copy', path }]);
    await player.done({ kind: 'repair' });
    expect([isGarbled(player.read(path)), await player.findings()]).toEqual([false, []]);
    expect(await identityOfFile(player.read(path))).toBe(await identityOfFile(mp3(names)));
    expect(await player.track('Jóga')).toMatchObject({ ...names, path, rating: 4 });
    expect(player.read('Mine.mp3')).toEqual(mine);
    expect((await sync(player, library)).did).toEqual([]);
  });
});

it('mends an AIFF whose tag lies behind another chunk', async () => {
  const player = await newPlayer('rockbox', info);
  const marks = Buffer.from('MARK\0\0\0\x02\0\0');
  const source = Buffer.concat([sample('sowt.aifc'), marks]);
  source.write('NONE', source.indexOf('sowt'));
  source.writeUint32BE(source.length - 8, 4);
  await player.add({ 'a.aiff': source });
  const [path = ''] = await player.paths();
  const good = player.read(path);
  const tag = good.lastIndexOf('ID3 ');
  const moved = [good.subarray(0, tag), marks, good.subarray(tag, -marks.length)];
  writeFiles(player.root, { [path]: Buffer.concat(moved) });
  expect(await player.findings()).toMatchObject([{ message: 'Rockbox does not find its tags.' }]);
  await player.done({ kind: 'repair' });
  expect(player.read(path)).toEqual(good);
});

describe('files that it skips', () => {
  const files = { 'a.m4a': sample('fragments.m4a'), 'b.aiff': sample('sowt.aifc') };
  const converted = [expect.stringMatching(/\.mp3$/), expect.stringMatching(/\.mp3$/)];

  it.each(['sync', 'repair'] as const)(
    'are found by a check and converted by a %s',
    async (way) => {
      const [player, library] = [await newPlayer('rockbox', info), scratch(files)];
      await asEarlierCradle(() => sync(player, library));
      const [first, second] = await player.titles();
      await player.makeList('Mix', second!, first!);
      expect(await player.findings()).toMatchObject([
        { kind: 'wrong-copy' },
        { kind: 'wrong-copy' },
      ]);
      await (way === 'sync' ? sync(player, library) : player.done({ kind: 'repair' }));
      expect([await player.paths(), await player.findings()]).toEqual([converted, []]);
      expect(await player.lists()).toEqual({ Mix: [second, first] });
      expect((await sync(player, library, { only: ['a.m4a'] })).did).toEqual([
        expect.stringMatching(/^remove/),
      ]);
    },
  );
});

describe('a cover with one quantisation table', () => {
  const grey = sample('detailed.jpg');

  it('gets a second, which changes no pixel', async () => {
    const mended = rockboxFlaws.mendCover(grey)!;
    expect(Buffer.from(mended).includes('ffdb004301', 0, 'hex')).toBe(true);
    expect(crc32(await pixelsOf(mended, 64))).toBe(crc32(await pixelsOf(grey, 64)));
    expect(rockboxFlaws.mendCover(mended)).toBeUndefined();
    mutations([grey], rockboxFlaws.mendCover);
  });

  it('is repaired if Cradle wrote it', async () => {
    const [own, mine] = ['Music/Björk/Homogenic/cover.jpg', 'Music/Mine/cover.jpg'];
    const player = await newPlayer('rockbox', { ...info, [own]: grey, [mine]: grey });
    const state = vi.spyOn(Companions.prototype, 'state');
    state.mockReturnValue({ covers: [{ path: own, bytes: grey.length }] });
    await player.add({ 'a.mp3': mp3(names) }).finally(() => state.mockRestore());
    expect(await player.findings()).toMatchObject([{ kind: 'wrong-cover', path: own }]);
    await player.done({ kind: 'repair' });
    expect(await player.findings()).toEqual([]);
    expect([player.read(own).length - grey.length, player.read(mine)]).toEqual([69, grey]);
  });
});
