import type { Page } from '@playwright/test';

/** Draws an album cover on a canvas of `page`, and returns it as a JPEG. */
export async function drawCover(page: Page, album: string, artist: string, seed: number) {
  const base64 = await page.evaluate(draw, { album, artist, seed });
  return Buffer.from(base64, 'base64');
}

/** Runs in the page, so it can use nothing from outside itself. */
function draw({ album, artist, seed }: { album: string; artist: string; seed: number }) {
  const palettes = [
    ['#12263a', '#f4d35e', '#ee964b', '#f95738', '#faf0ca'],
    ['#f2e9dc', '#d1495b', '#edae49', '#00798c', '#1d2d44'],
    ['#0b3c49', '#2a9d8f', '#8ab17d', '#e9c46a', '#fdf6e3'],
    ['#1a1423', '#774c60', '#b75d69', '#eacdc2', '#ffffff'],
    ['#e4572e', '#f3a712', '#29335c', '#a8c686', '#fff8e8'],
    ['#dfe7ec', '#3d5a80', '#98c1d9', '#ee6c4d', '#293241'],
    ['#111111', '#3a3a3a', '#e63946', '#a8a8a8', '#f5f5f5'],
    ['#ffd6ba', '#89b0ae', '#555b6e', '#fa7e61', '#2d2f3b'],
    ['#2b2d6e', '#7b4fc9', '#f15bb5', '#fee440', '#ffffff'],
    ['#283618', '#606c38', '#dda15e', '#bc6c25', '#fefae0'],
    ['#f6c445', '#1b1b1e', '#e8590c', '#fff3d6', '#1b1b1e'],
  ];
  const [ground, ...inks] = palettes[seed % palettes.length]!;
  const size = 480;
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const pen = canvas.getContext('2d')!;
  const fill = (colour: number, shape: () => void) => {
    pen.fillStyle = inks[colour % 3]!;
    pen.beginPath();
    shape();
    pen.fill();
  };
  const times = (count: number, step: (index: number) => void) => {
    for (let index = 0; index < count; index++) step(index);
  };
  const noise = (index: number) => Math.abs(Math.sin(seed * 12.99 + index * 78.23) * 43758.5) % 1;
  const ridge = (colour: number, step: number, heightAt: (x: number) => number) =>
    fill(colour, () => {
      pen.moveTo(0, size);
      for (let x = 0; x <= size; x += step) pen.lineTo(x, heightAt(x));
      pen.lineTo(size, size);
    });
  const designs = [
    () => times(7, (i) => fill(i, () => pen.arc(330, 370, 230 - i * 32, 0, 7))),
    () => times(5, (i) => ridge(i, 4, (x) => 200 + i * 58 + 26 * Math.sin(x / 55 + i + seed))),
    () =>
      times(12, (i) => {
        const [x, y] = [(i % 4) * 120, 120 + Math.floor(i / 4) * 120];
        const corner = Math.floor(noise(i) * 4);
        const radii = [0, 1, 2, 3].map((at) => (at === corner ? 120 : 0));
        fill(Math.floor(noise(i + 20) * 3), () => pen.roundRect(x, y, 120, 120, radii));
      }),
    () => {
      fill(2, () => pen.arc(140 + noise(1) * 200, 240, 80, 0, 7));
      times(2, (i) => ridge(i, 80, (x) => 250 + i * 90 + noise(x + i) * 90));
    },
    () =>
      times(14, (i) =>
        fill(i, () => pen.roundRect(30 + i * 30.5, 450, 22, -60 - noise(i) * 230, 11)),
      ),
    () =>
      times(48, (i) =>
        fill(i >> 3, () =>
          pen.arc(48 + (i % 8) * 55, 160 + (i >> 3) * 55, 5 + noise(i) * 21, 0, 7),
        ),
      ),
    () => times(3, (i) => fill(i, () => pen.arc(145 + i * 95, 300, 115, 0, 7))),
  ];
  pen.fillStyle = ground!;
  pen.fillRect(0, 0, size, size);
  designs[seed % designs.length]!();
  pen.fillStyle = inks[3]!;
  pen.textAlign = 'right';
  pen.font = '700 42px Inter, sans-serif';
  pen.fillText(album, size - 28, 64, size - 140);
  pen.font = '500 21px Inter, sans-serif';
  pen.fillText(artist.toUpperCase(), size - 28, 96);
  return canvas.toDataURL('image/jpeg', 0.9).split(',')[1]!;
}
