import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { channelsOfWav, noise, wavOf } from '../shared/formats/pcm/testing/files.ts';
import { buildSession } from '../shared/formats/protools/build/session.ts';
import { expect, test, type Cradle } from './fixtures.ts';
import { filesIn, setUp } from './support/players.ts';

const frames = 30 * 48_000;
const id = '0000002a0102030405060708';
const song = buildSession({
  name: 'Duet',
  files: [
    { name: 'Left.wav', frames },
    { name: 'Right.wav', frames, id },
  ],
  tracks: ['Left', 'Right'].map((name, side) => ({
    name,
    pan: side * 200 - 100,
    clips: [{ name: `${name} take`, file: `${name}.wav`, start: 0, length: frames }],
  })),
});
const left = wavOf([noise(1, frames)], { depth: 16 });
const right = wavOf([noise(2, frames)], { depth: 16, id });
const whole = { 'Duet.ptx': song, 'Left.wav': left, 'Right.wav': right };

/** Gives which sides sound in the latest block that the page has handed to its speakers. */
async function listenIn({ page }: Cradle) {
  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when) {
      const sides = [0, 1].map((side) => this.buffer!.getChannelData(side).some(Boolean));
      Object.assign(window, { sides });
      start.call(this, when);
    };
  });
  return () => page.evaluate(() => Reflect.get(window, 'sides'));
}

/** How many pixels of the timeline have the dark ink of a waveform. */
function inkOn({ page }: Cradle) {
  return page.locator('.timeline canvas').evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red < 100).length;
  });
}

test('a session plays from the cursor, with mute, solo and single clips', async ({
  cradle,
  folder,
}) => {
  const { page } = cradle;
  const sides = await listenIn(cradle);
  const position = page.getByRole('timer', { name: 'Position' });
  await cradle.drop([join(folder('song', whole), 'Duet.ptx')]);
  await expect(page.getByText('Plug-ins, sends and MIDI are not heard')).toBeVisible();
  await page.getByRole('tab', { name: 'Timeline' }).click();
  const canvas = page.locator('.timeline canvas');
  await canvas.click({ position: { x: (await canvas.boundingBox())!.width / 2, y: 90 } });
  await expect(position).toHaveText(/^0:15\./);
  await page.keyboard.press('Space');
  await expect(position).toHaveText(/^0:(1[6-9]|2)/);
  expect(await sides()).toEqual([true, true]);
  await page.keyboard.press('m');
  await expect.poll(sides).toEqual([false, true]);
  await cradle.button('Go to the start').click();
  await cradle.button('Mute Left').click();
  await cradle.button('Solo Left').click();
  await expect.poll(sides).toEqual([true, false]);
  await cradle.button('Pause').click();
  const paused = await position.textContent();
  await cradle.expectAccessible();

  await page.getByRole('tab', { name: 'Audio files' }).click();
  await page.getByRole('gridcell', { name: 'Right.wav', exact: true }).click();
  await page.keyboard.press('Space');
  await expect.poll(sides).toEqual([true, true]);
  await cradle.button('Stop listening').click();
  await expect(position).toHaveText(paused!);
});

test('moved audio is located, drawn and remembered', async ({ start, folder }) => {
  const path = join(folder('song', { 'Duet.ptx': song }), 'Duet.ptx');
  let cradle = await start(path);
  await expect(cradle.page.getByText('2 audio files are missing')).toBeVisible();
  await cradle.page.getByRole('tab', { name: 'Timeline' }).click();
  const bare = await inkOn(cradle);
  await cradle.willChoose(folder('disk', { 'a/Left.wav': left, 'b/Renamed.wav': right }));
  await cradle.button('Locate…').click();
  await expect(cradle.page.getByText('Found 2 audio files.')).toBeVisible();
  await expect.poll(() => inkOn(cradle)).toBeGreaterThan(bare + 20_000);
  const low = await inkOn(cradle);
  await cradle.button('Taller lanes').click();
  await expect.poll(() => inkOn(cradle)).toBeGreaterThan(low * 1.5);

  cradle = await start(path);
  const { page } = cradle;
  const rows = page.getByRole('rowgroup').getByRole('row');
  await page.getByRole('tab', { name: 'Audio files' }).click();
  await expect(rows).toContainText(['Found by name and length', 'Found by id']);
  await cradle.expectAccessible();
  await rows.first().click();
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('ControlOrMeta+c');
  await expect(page.getByText('Copied 2 rows.')).toBeVisible();
  const copied = await cradle.main.evaluate(({ clipboard }) => clipboard.readText());
  expect(copied).toMatch(
    /^Name\tOn disk\t.*\nLeft\.wav\t.*\nRight\.wav\tFound by id\t.*Renamed\.wav/,
  );
  await cradle.button('Forget').click();
  await expect(rows).toContainText(['Missing', 'Missing']);
});

test('stems say what they lack, and the mix goes onto a player', async ({ start, folder }) => {
  const player = setUp(folder('Clip'), 'clip-plus');
  const cradle = await start(player);
  const { page } = cradle;
  const out = folder('out');
  await cradle.drop([join(folder('song', { 'Duet.ptx': song, 'Left.wav': left }), 'Duet.ptx')]);
  await cradle.willChoose(out);
  await cradle.button('Export').click();
  await cradle.pick('Stems, a WAV for each track…');
  await expect(cradle.dialog).toContainText(/Right\.wav.*This audio file is missing/);
  await cradle.expectAccessible();
  await cradle.button('Close', cradle.dialog).click();
  const stems = join(out, 'Duet stems');
  expect(readdirSync(stems)).toEqual(['01 Left.wav', '02 Right.wav']);
  const [stem] = channelsOfWav(readFileSync(join(stems, '01 Left.wav')));
  expect(stem!.subarray(0, 99)).toEqual(noise(1, 99));

  await cradle.button('Export').click();
  await page.getByRole('menuitem', { name: /^Rough mix onto/ }).click();
  await cradle.button('Add Anyway').click();
  await expect
    .poll(() => filesIn(player).join(), { timeout: 30_000 })
    .toMatch(/Duet \(rough mix\)\.mp3/);
});

test('audio that is moved while the session is open is located', async ({ cradle, folder }) => {
  const { page } = cradle;
  const [project, elsewhere] = [folder('song', whole), folder('elsewhere')];
  await cradle.drop([join(project, 'Duet.ptx')]);
  await page.getByRole('tab', { name: 'Audio files' }).click();
  renameSync(join(project, 'Left.wav'), join(elsewhere, 'Left.wav'));
  await cradle.willChoose(elsewhere);
  await cradle.button('Locate…').click();
  await expect(page.getByText('Found 1 audio file.')).toBeVisible();
});
