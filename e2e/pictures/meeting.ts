import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeAudio } from '../../electron/engine/audio/describe.ts';
import { bytesSource } from '../../electron/engine/storage/in-memory.ts';
import { mp3 } from '../../electron/engine/testing/music.ts';
import type { Cradle } from '../support/cradle.ts';
import { tamperWithCable } from '../support/engine.ts';
import { cli, setUp } from '../support/players.ts';
import { drawCover } from './covers.ts';
import { expect, review, take } from './take.ts';

const copied = ['Amber Signal/Afterglow', 'Cedar Quartet/Blue Room', 'June Parade/Confetti'];
const copiedToCard = ['Fern & Flint/Hedgerows', 'Island Radio/Postcards', 'Kite Season/Updraught'];
const converted = ['Glass Harbour/Tidelines', 'Hollow Pines/North Road'];
const onlyHere = {
  'Garage Tapes': ['Our Old Band', 'Count Us In', 'Second Take', 'Neighbours', 'Last Bus Home'],
  'Live at the Pier': ['Salt Choir', 'Welcome', 'High Water', 'Encore'],
  'Summer Mixtape': ['Radio Dusk', 'Side One', 'Side Two'],
};

/** In the demo folder, a player and its card have the sizes of small real ones. */
async function fillByHand({ home, page }: Cradle, music: string) {
  const [player, card] = [join(home, 'demo', 'SANSA CLIP'), join(home, 'demo', 'CARD')];
  for (const root of [player, card]) mkdirSync(root, { recursive: true });
  setUp(player, 'clip-plus');
  const copy = (album: string, root: string, to = album) =>
    cpSync(join(music, album), join(root, 'MUSIC', to), { recursive: true });
  for (const album of copied) copy(album, player);
  for (const album of [...copiedToCard, ...converted]) copy(album, card);
  copy(copied[1]!, card, 'From the old laptop');

  let seed = 9000;
  for (const album of converted) {
    const folder = join(card, 'MUSIC', album);
    for (const name of readdirSync(folder).filter((name) => name.endsWith('.mp3'))) {
      const file = bytesSource(readFileSync(join(folder, name)));
      const { tags, durationMs } = await describeAudio(file, name);
      const frames = Math.round((durationMs * 44.1) / 1152);
      writeFileSync(join(folder, name), mp3({ ...tags, seed: seed++, frames, bitrate: 64 }));
    }
  }
  for (const [album, [artist, ...titles]] of Object.entries(onlyHere)) {
    const folder = join(player, 'MUSIC', album);
    mkdirSync(folder);
    writeFileSync(join(folder, 'cover.jpg'), await drawCover(page, album, artist!, seed++));
    for (const [index, title] of titles.entries()) {
      const tags = { title, artist, album, trackNumber: index + 1, rating: [5, 0, 4][index % 3] };
      const frames = 6000 + 731 * index;
      writeFileSync(join(folder, `${title}.mp3`), mp3({ ...tags, seed: seed++, frames }));
    }
  }
  const favourites = readdirSync(join(music, copied[0]!)).slice(0, 4);
  const lines = favourites.map((name) => `${copied[0]}/${name}`.replaceAll('/', '\\'));
  writeFileSync(join(player, 'MUSIC', 'Running.m3u'), ['#EXTM3U', ...lines, ''].join('\r\n'));
  cli('pair', player, card);
  return player;
}

export async function takeMeeting(cradle: Cradle, music: string) {
  const { page } = cradle;
  const player = await fillByHand(cradle, music);
  await cradle.resize(1440, 960);
  await cradle.willChoose(player, music);
  await cradle.menu('open-folder');
  await expect(cradle.grid).toBeVisible();
  await review(cradle, 'stranger');
  await cradle.button('Choose Your Library…').click();
  await expect(cradle.button('Adopt').first()).toBeEnabled();
  await take(cradle, 'meeting');
  await cradle.button('Replace…').click();
  await expect(cradle.dialog).toContainText('To update');
  await review(cradle, 'replace');
  await cradle.button('Cancel', cradle.dialog).click();

  await cradle.button('Only on this player').click();
  await cradle.resize(1100, 560);
  await take(cradle, 'rescue');
  await cradle.row('High Water').click();
  await cradle.row('Side Two').click({ modifiers: ['Shift'] });
  await cradle.press('Shift+Delete');
  await expect(cradle.dialog).toContainText('To the bin');
  await review(cradle, 'delete');
  await cradle.button('Delete', cradle.dialog).click();
  await expect(cradle.results).toContainText('removed');
  await cradle.button('Dismiss', cradle.results).click();
  await cradle.button('Bin').click();
  await take(cradle, 'bin');

  await cradle.button('All tracks').first().click();
  const cable = await tamperWithCable(cradle, player);
  await cable.allowTracks(0);
  await cradle.drop([join(music, 'Lantern Club', 'Gold Leaf')]);
  await expect(page.getByRole('group', { name: 'Adding music' })).toContainText('1 of');
  await cradle.drop([join(music, 'Music Box', 'Small Dances')]);
  await cradle.titles.first().click();
  await cradle.press('5');
  await expect(page.getByText('2 jobs to follow')).toBeVisible();
  renameSync(player, `${player}.away`);
  await cable.allowTracks(-1);
  await expect(cradle.results).toContainText('stopped');
  await expect(cradle.button('Compare with library')).toBeHidden();
  renameSync(`${player}.away`, player);
  await expect(cradle.button('Go On')).toBeVisible();
  await cradle.button('All tracks').first().click();
  await cradle.button('Dismiss').first().click();
  await cradle.button('Dismiss', cradle.results).click();
  await take(cradle, 'go-on');
}
