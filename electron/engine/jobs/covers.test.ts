import { readFileSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { encodeId3Frames, textFrame, type Id3Frame } from '../../../shared/formats/mpeg/id3.ts';
import { quickThreads } from '../audio/ffmpeg/pool.ts';
import { pixelsOf } from '../audio/pictures.ts';
import { sample } from '../audio/testing/samples.ts';
import { pairCard } from '../players/pair/pairing.ts';
import { infoFile } from '../players/rockbox/testing/simulator.ts';
import { mp3Frames } from '../testing/music.ts';
import { contentsOf, newPlayer, type TestPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, sync } from '../testing/synced.ts';

afterEach(() => void vi.restoreAllMocks());

const [red, other] = [sample('red.png'), sample('detailed.jpg')];
const folder = 'Music/Sea Band/Sea';
const rockbox = (files = {}) =>
  newPlayer('rockbox', { ...infoFile('sansafuze', 'albumart:swcodec'), ...files });

function tagged(seed: number, ...frames: Id3Frame[]) {
  const names = { TIT2: `Sea${seed}`, TPE1: 'Sea Band', TALB: 'Sea', TRCK: `${seed}` };
  const texts = Object.entries(names).map(([id, text]) => textFrame(id, text));
  return Buffer.concat([encodeId3Frames([...texts, ...frames]), mp3Frames({ seed })]);
}
const picture = (bytes: Uint8Array) => ({
  id: 'APIC',
  body: Buffer.concat([Buffer.from('\0image/png\0\x03\0'), bytes]),
});
const lyrics = (text: string) => textFrame('USLT', ['', text], 'eng');

const companions = ({ root }: { root: string }) =>
  Object.keys(contentsOf(root))
    .filter((path) => /^music\/.*(?<!mp3|flac)$/i.test(path))
    .sort();
async function isRed(player: TestPlayer, path = `${folder}/cover.jpg`) {
  const [r, g] = (await pixelsOf(player.read(path), 9)).subarray(3 * 40);
  return r! > 200 && g! < 50;
}

it('brings a cover that is added, changed and taken away, and otherwise reads none', async () => {
  const [player, library] = [await rockbox(), scratch(album('Sea', 1, 2))];
  await sync(player, library);
  writeFiles(library, { 'Sea/cover.png': red });
  const { did, notices } = await sync(player, library);
  expect([did, notices]).toEqual([[], ['Cradle brings the cover of 1 album up to date.']]);
  expect(await isRed(player)).toBe(true);

  const run = vi.spyOn(quickThreads, 'run');
  await sync(player, library);
  expect(run).not.toHaveBeenCalled();
  const { ino } = statSync(join(player.root, folder, 'cover.jpg'));
  utimesSync(join(library, 'Sea/cover.png'), 1000, 1000);
  await sync(player, library);
  expect(statSync(join(player.root, folder, 'cover.jpg')).ino).toBe(ino);

  writeFiles(library, { 'Sea/cover.png': other });
  await sync(player, library);
  expect(await isRed(player)).toBe(false);
  const good = player.read(`${folder}/cover.jpg`);
  writeFiles(library, { 'Sea/cover.png': 'no picture' });
  await sync(player, library);
  expect(player.read(`${folder}/cover.jpg`)).toEqual(good);
  rmSync(join(library, 'Sea/cover.png'));
  await sync(player, library);
  expect(companions(player)).toEqual([]);
});

it.each(['fuze', 'clip-zip'] as const)('gives a %s the cover inside any one MP3', async (model) => {
  const player = await newPlayer(model);
  const library = scratch({ '1.mp3': tagged(1), '2.mp3': tagged(2, picture(other)) });
  await sync(player, library);
  expect(companions(player)).toEqual(['MUSIC/Sea Band/Sea/folder.jpg']);
  writeFiles(library, { '2.mp3': tagged(2, picture(red)) });
  await sync(player, library);
  expect(await isRed(player, companions(player)[0])).toBe(true);
});

it('brings lyrics from a file or a tag, which move and leave with their track', async () => {
  const player = await rockbox();
  const library = scratch({
    '1.mp3': tagged(1, lyrics('not these')),
    '1.LRC': Buffer.from('\ufeff[00:01.00]Море\n', 'utf16le'),
    '2.mp3': tagged(2, lyrics('one\n\ntwo')),
    'cover.png': red,
  });
  await sync(player, library);
  expect(player.read(`${folder}/01 Sea1.lrc`).toString()).toBe('\ufeff[00:01.00]Море\r\n');
  expect(player.read(`${folder}/02 Sea2.txt`).toString()).toBe('\ufeffone\r\n\r\ntwo\r\n');

  writeFiles(library, { '2.mp3': tagged(2, lyrics('[00:02]timed')) });
  await sync(player, library);
  await player.edit({ kind: 'move', tracks: await player.ids('Sea1', 'Sea2'), folder: 'Bay' });
  const moved = ['01 Sea1.lrc', '02 Sea2.lrc', 'cover.jpg'].map((name) => `Music/Bay/${name}`);
  expect(companions(player)).toEqual(moved);

  const copy = await rockbox();
  await copy.done({ kind: 'copy', from: player.root });
  expect(companions(copy)).toEqual(moved.map((path) => path.replace('Music/Bay', folder)));

  await player.done({ kind: 'remove', tracks: await player.ids('Sea1') });
  expect(companions(player)).toEqual(moved.slice(1));
  await player.done({ kind: 'remove', tracks: await player.ids('Sea2') });
  expect(() => statSync(join(player.root, 'Music/Bay'))).toThrow();
});

it('keeps track of the covers on a card while it is out', async () => {
  const [player, card] = [await rockbox(), scratch()];
  await pairCard(player.root, card);
  await player.add({ ...album('Sea', 1, 1), 'Sea/cover.png': red });
  await player.edit({ kind: 'move', tracks: await player.ids('Sea1'), folder: '<card>/Music/Sea' });
  expect([companions(player), companions({ root: card })]).toEqual([[], ['Music/Sea/cover.jpg']]);
  renameSync(card, `${card}-out`);
  await player.add(album('Bay', 2, 1));
  renameSync(`${card}-out`, card);
  await player.done({ kind: 'remove', tracks: await player.ids('Sea1') });
  expect(companions({ root: card })).toEqual([]);
});

it('never replaces or deletes a file that its owner put there or changed', async () => {
  const mine = { [`${folder}/Folder.JPG`]: 'mine', [`${folder}/01 sea1.LRC`]: 'mine' };
  const player = await rockbox(mine);
  const texts = (text: string) => ({ 'Sea/1.lrc': text, 'Sea/2.lrc': text });
  const library = scratch({ ...album('Sea', 1, 2), ...texts('[00:01]la'), 'Sea/cover.png': red });
  await sync(player, library);
  // Of the same length as Cradle's.
  const edited = { [`${folder}/02 Sea2.lrc`]: '\ufeff[00:02]la\r\n' };
  writeFiles(player.root, edited);
  writeFiles(library, texts('[00:01]other'));
  await sync(player, library);
  await player.done({ kind: 'remove', tracks: await player.ids('Sea1', 'Sea2') });
  const left = companions(player).map((path) => [path, player.read(path).toString()]);
  expect(Object.fromEntries(left)).toEqual({ ...mine, ...edited });
});

it('keeps a cover when a file is added without it, and gives mixed albums none', async () => {
  const player = await rockbox();
  const library = scratch({ ...album('Sea', 1, 2), 'Sea/cover.png': red });
  await player.done({ kind: 'add', paths: [library] });
  await player.add({ '1.mp3': readFileSync(join(library, 'Sea/1.mp3')), '3.mp3': tagged(3) });
  await player.add(
    { ...album('A', 5, 1), ...album('B', 6, 1), 'A/cover.png': red },
    { folder: 'Mix' },
  );
  expect(companions(player)).toEqual([`${folder}/cover.jpg`]);
});
