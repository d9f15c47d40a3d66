// People's files as they really are, from the library to the player.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { encodeId3Frames } from '../../../shared/formats/mpeg/id3.ts';
import {
  parseCodePage,
  type NamedCodePages,
} from '../../../shared/formats/text/code-page-names.ts';
import { encodeIn } from '../../../shared/formats/text/testing/encode.ts';
import { baseName } from '../../../shared/names.ts';
import { levelOf, listen } from '../audio/testing/listen.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { titlesOf, tracksOf } from '../catalogue/testing/summary.ts';
import { mp3, mp3Frames, wav } from '../testing/music.ts';
import { newPlayer } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';
import { ffmpeg, hasFfmpeg } from '../testing/system-ffmpeg.ts';

let seed = 0;
const mp3With = (...frames: [id: string, text: Uint8Array | string][]) =>
  Buffer.concat([
    encodeId3Frames(
      frames.map(([id, text]) => ({
        id,
        body: Buffer.concat([Buffer.alloc(1), Buffer.from(text)]),
      })),
    ),
    mp3Frames({ seed: ++seed }),
  ]);

async function syncTwice(library: string) {
  const player = await newPlayer('clip-plus');
  await player.done({ kind: 'sync', library });
  expect((await player.plan({ kind: 'sync', library })).changes).toEqual([]);
  return player;
}

it('a raw CD image arrives as music, and a rip under its sheet’s names', async () => {
  const track = (number: number, title: string, second = 0) =>
    `TRACK 0${number} AUDIO\nTITLE "${title}"\nINDEX 01 00:0${second}:00\n`;
  const player = await syncTwice(
    scratch({
      'Disc/d.bin': Buffer.from(wav({ seed: 240, seconds: 1.4 }).subarray(44)).swap16(),
      'Disc/d.cue': `FILE "d.bin" MOTOROLA\n${track(1, 'One')}${track(2, 'Two', 1)}`,
      'Rip/Track01.mp3': mp3(),
      'Rip/Track02.mp3': mp3({ seed: 2 }),
      'Rip/r.cue': `FILE "Track01.wav" WAVE\n${track(1, 'Dawn')}FILE "Track02.wav" WAVE\n${track(2, 'Dusk')}`,
    }),
  );
  expect(await player.titles()).toEqual(['Dawn', 'Dusk', 'One', 'Two']);
  const { channels, seconds } = await listen(await player.audio('Two'));
  expect(seconds).toBeCloseTo(0.4);
  expect(levelOf(channels[0]!, 440)).toBeCloseTo(8000 / 32_768, 1);
});

it('the image of a karaoke disc is refused by name', async () => {
  const library = scratch({
    'k.bin': wav({ seconds: 1 }).subarray(44),
    'k.cue': 'FILE "k.bin" BINARY\nTRACK 01 CDG\nINDEX 01 00:00:00\n',
  });
  expect(await readLibrary(library)).toMatchObject({
    albums: [],
    skipped: [{ message: expect.stringContaining('karaoke') }],
  });
});

it('an untagged file gets the number in its name once', async () => {
  const player = await syncTwice(
    scratch({ 'Tape/1 Dawn.mp3': mp3(), 'Tape/2 Dusk.mp3': mp3({ seed: 2 }) }),
  );
  expect((await player.paths()).map(baseName)).toEqual(['01 Dawn.mp3', '02 Dusk.mp3']);
});

it.runIf(process.platform === 'linux' && !process.env.CRADLE_SIMULATED)(
  'files whose names are not UTF-8 arrive, with their playlist',
  async () => {
    const library = scratch({ 'Café.mp3': mp3({ seed: 9 }) });
    const path = (name: string) =>
      Buffer.concat([Buffer.from(`${library}/`), encodeIn('windows-1251', name)]);
    mkdirSync(path('Зима'));
    writeFileSync(path('Зима/Дорога.mp3'), mp3());
    writeFileSync(path('Зима/Ветер.wav'), wav({ sampleRate: 96_000, seconds: 0.2 }));
    writeFileSync(path('List.m3u'), encodeIn('windows-1251', 'Зима/Дорога.mp3'));
    writeFileSync(
      Buffer.concat([Buffer.from(library), Buffer.from('/Café.mp3', 'latin1')]),
      mp3({ seed: 3 }),
    );
    const player = await syncTwice(library);
    expect(await player.titles()).toEqual(['Café', 'Café (2)', 'Ветер', 'Дорога']);
    expect(await (await syncTwice(join(library, 'Зима'))).titles()).toEqual(['Ветер', 'Дорога']);
    const other = await newPlayer('clip-plus');
    await other.done({ kind: 'add', paths: [path('Зима/Дорога.mp3').toString()] });
    expect(await other.titles()).toEqual(['Дорога']);
    expect(await player.lists()).toEqual({ List: ['Дорога'] });
  },
);

describe.skipIf(process.env.CRADLE_SIMULATED)('a code page that the user names', () => {
  const root = () =>
    scratch({
      'A/CD1/1.mp3': mp3With(['TIT2', encodeIn('koi8-r', 'Да')]),
      'B/1.mp3': mp3With(['TIT2', Buffer.from('Déjà vu', 'latin1')]),
      'C/1.mp3': mp3({ title: '夜' }),
    });

  it.each<[NamedCodePages, string[]]>([
    [{ A: 'koi8-r' }, ['Да', 'Déjà vu', '夜']],
    [{ '': 'koi8-r' }, ['Да', 'Déjà vu', '夜']],
    [{ '': 'koi8-r', A: 'windows-1252', B: 'windows-1251' }, ['äÁ', 'Dйjа vu', '夜']],
  ])('as %j gives %j', async (codePages, titles) => {
    expect(titlesOf(await readLibrary(root(), { codePages }))).toEqual(titles);
  });

  it('may be typed in several ways', () => {
    expect(new Set(['greek', '1253', 'CP1253', 'Windows-1253'].map(parseCodePage)).size).toBe(1);
    expect(['932', 'Shift-JIS'].map(parseCodePage)).toEqual(['shift_jis', 'shift_jis']);
    expect(() => parseCodePage('1259')).toThrow('knows no code page');
  });
});

describe.skipIf(process.env.CRADLE_SIMULATED)('a rating that is a bare number', () => {
  const rated = (score: number, ...more: [string, string][]) =>
    mp3With(['TXXX', `RATING\0${score}`], ...more);

  it.each([
    ['alone', { 'A/1.mp3': rated(10) }, [5]],
    [
      'beside per cent',
      { 'A/1.mp3': rated(10), 'A/2.mp3': rated(60), 'A/3.mp3': rated(4) },
      [1, 3, 4],
    ],
    ['in a library of per cent', { 'A/1.mp3': rated(10), 'B/1.mp3': rated(90) }, [1, 5]],
    [
      'beside tenths',
      {
        'A/1.mp3': rated(10),
        'A/2.mp3': rated(8),
        'A/3.mp3': rated(4),
        'B/1.mp3': rated(80),
        'B/2.mp3': rated(80),
      },
      [5, 4, 2, 4, 4],
    ],
    [
      'among mixed scales',
      { 'A/1.mp3': rated(6), 'A/2.mp3': rated(8), 'A/3.mp3': rated(4), 'A/4.mp3': rated(40) },
      [3, 4, 4, 2],
    ],
    ['by its tagger', { 'A/1.mp3': rated(10, ['TENC', 'MediaMonkey 4']) }, [1]],
  ])('is judged %s, also from the cache', async (_, files, stars) => {
    const root = scratch(files);
    for (const catalogue of [await readLibrary(root), await readLibrary(root)]) {
      expect(tracksOf(catalogue).map(({ tags }) => tags.rating)).toEqual(stars);
    }
  });
});

describe.skipIf(!hasFfmpeg)('Dolby Digital in a file that packs well', () => {
  it.each([
    ['rockbox', 'alac', 'm4a', '44100'],
    ['rockbox', 'wavpack', 'wv', '48000'],
    ['generic', 'alac', 'm4a', '48000'],
  ] as const)('never reaches %s as noise from %s', async (model, codec, extension, rate) => {
    const library = scratch();
    const tone = ['-f', 'lavfi', '-i', `sine=r=${rate}:d=3`, '-ac', '2'];
    const code = ffmpeg([...tone, '-c:a', 'ac3', '-b:a', '192k', '-f', 'spdif', '-']).stdout;
    const samples = ['-f', 's16le', '-ar', rate, '-ac', '2', '-i', '-'];
    ffmpeg([...samples, '-c:a', codec, join(library, `Code.${extension}`)], code);
    ffmpeg([...tone, '-c:a', codec, join(library, `Tone.${extension}`)]);

    const player = await newPlayer(model);
    const { changes, skipped } = await player.run({ kind: 'sync', library });
    expect(changes.map(({ title }) => title)).toEqual(['Tone']);
    expect(skipped).toMatchObject([
      { path: expect.stringContaining('Code.'), message: expect.stringContaining('surround') },
    ]);
  });
});

it('a cue album that stays one track keeps what its sheet says of pre-emphasis', async () => {
  const track = (at: number) => `TRACK 0${at + 1} AUDIO\nFLAGS PRE\nINDEX 01 00:0${at}:00\n`;
  const library = scratch({
    'i.wav': wav({ seconds: 2 }),
    'i.cue': `FILE "i.wav" WAVE\n${track(0)}${track(1)}`,
  });
  const tracks = tracksOf(await readLibrary(library, { keepWhole: () => true }));
  expect(tracks).toMatchObject([{ format: { preEmphasis: true } }]);
});
