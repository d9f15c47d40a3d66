// Cue sheets as rippers leave them, read as part of a library.
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { encodeIn } from '../../../../shared/formats/text/testing/encode.ts';
import { sample } from '../../audio/testing/samples.ts';
import { mp3, wav } from '../../testing/music.ts';
import { scratch } from '../../testing/scratch.ts';
import { readDrop, readLibrary } from '../catalogue.ts';
import { outline, titlesOf, tracksOf } from '../testing/summary.ts';

const head = 'PERFORMER "Band"\nTITLE "Record"\n';
const track = (number: number, second: number, more = '') =>
  `TRACK 0${number} AUDIO\nTITLE "s${number}"\n${more}INDEX 01 00:0${second}:00\n`;
const file = (name: string, ...tracks: string[]) =>
  `FILE "${name}" ${name.endsWith('bin') ? 'BINARY' : 'WAVE'}\n${tracks.join('')}`;
const sound = (seed: number, seconds = 2) => wav({ seed, seconds, sampleRate: 8000, channels: 1 });
const library = (files: Record<string, Uint8Array | string>) => readLibrary(scratch(files));

describe('a sheet with a file for each track', () => {
  const sheet = head + file('a.wav', track(1, 0)) + file('b.wav', track(2, 0, 'FLAGS DCP PRE\n'));

  it('names the files that have no tags, also where albums are to stay whole', async () => {
    const root = scratch({ 'Rip/x.cue': sheet, 'Rip/a.wav': sound(1), 'Rip/b.wav': sound(2) });
    const catalogue = await readLibrary(root, { keepWhole: () => true });
    expect(outline(catalogue)).toEqual(['Band / Record: 1 s1, 2 s2']);
    expect(tracksOf(catalogue).map(({ format }) => format.preEmphasis)).toEqual([undefined, true]);
  });

  it('gives only what a file lacks, and nothing to one that has its names', async () => {
    const [a, b] = tracksOf(
      await library({
        'x.cue': `REM GENRE Jazz\n${sheet}`,
        'a.mp3': mp3({ title: 'Own', artist: 'Band', album: 'Record', trackNumber: 1 }),
        'b.mp3': mp3({ seed: 2, title: 'Mine' }),
      }),
    );
    expect(a!.tags).toMatchObject({ title: 'Own', genre: '' });
    expect(b!.tags).toMatchObject({
      title: 'Mine',
      album: 'Record',
      genre: 'Jazz',
      trackNumber: 2,
    });
  });
});

describe('renamed files', () => {
  const sides = [
    file('take1.wav', track(1, 0), track(2, 1)),
    file('take2.wav', track(3, 0), track(4, 1)),
  ];
  const titlesWith = async (
    names: string[],
    sheets: Record<string, string> = { 'r.cue': sides.join('') },
  ) =>
    titlesOf(
      await library({
        ...sheets,
        ...Object.fromEntries(names.map((name, at) => [`${name}.wav`, sound(at)])),
      }),
    );

  it.each([
    ['Side 1', 'Side 2'],
    ['Record A', 'Record B'],
    ['01 Dawn', '02 Dusk'],
  ])('are found when they count up: %s, %s', async (...names) => {
    expect(await titlesWith(names)).toEqual(['s1', 's2', 's3', 's4']);
  });

  it('are found for a sheet to each disc', async () => {
    const sheets = { 'CD1.cue': sides[0]!, 'CD2.cue': sides[1]! };
    expect(await titlesWith(['Disc 1', 'Disc 2'], sheets)).toEqual(['s1', 's2', 's3', 's4']);
  });

  it.each([[['Dawn', 'Dusk']], [['Side 1', 'Side 3']], [['Side 1', 'Side 2', 'Side 3']]])(
    'are left whole when %j does not tell which is which',
    async (names) => expect(await titlesWith(names)).toEqual(names),
  );
});

describe('a raw image', () => {
  const samples = Buffer.from(wav({ seconds: 3 }).subarray(44));
  const sheet = Buffer.from(head + file('disc.bin', track(1, 0), track(2, 1)));
  const album = { 'disc.bin': samples, 'disc.cue': sheet };

  it('is an album in a library, at the second reading too, and in a zip', async () => {
    for (const root of [scratch(album), scratch({ 'a.zip': zipSync(album, { level: 0 }) })]) {
      for (const catalogue of [await readLibrary(root), await readLibrary(root)]) {
        expect(outline(catalogue)).toEqual(['Band / Record: 1 s1, 2 s2']);
        expect([catalogue.skipped, catalogue.passedOver]).toEqual([[], []]);
        expect(tracksOf(catalogue)[1]!.location.isRaw).toBe(true);
      }
    }
  });

  it.each(['.', 'disc.bin', 'disc.cue'])('is an album when dropped as %s', async (name) => {
    expect(titlesOf(await readDrop([join(scratch(album), name)]))).toEqual(['s1', 's2']);
  });

  it('gives way to the same image as audio', async () => {
    expect(titlesOf(await library({ ...album, 'disc.wav': sound(1) }))).toEqual(['s1', 's2']);
  });

  it('never plays its computer data', async () => {
    const data = (number: number, second: number) =>
      track(number, second).replace('AUDIO', 'MODE1/2352');
    const mixed = file('disc.bin', data(1, 0), track(2, 1), data(3, 2));
    const { albums } = await library({ ...album, 'disc.cue': mixed });
    expect(albums[0]!.tracks.map(({ location }) => location.span)).toEqual([
      { start: 44_100, end: 88_200 },
    ]);
    for (const flawed of [mixed + track(4, 9), mixed.replace('2352', '2048')]) {
      expect(await library({ ...album, 'disc.cue': flawed })).toMatchObject({
        albums: [],
        skipped: [{}],
      });
    }
    expect(await library({ ...album, 'disc.cue': file('disc.bin', data(1, 0)) })).toMatchObject({
      albums: [],
      skipped: [],
    });
  });
});

describe('a sheet that has come to harm', () => {
  const sheet = head + file('image.wav', track(1, 0), track(2, 1), track(3, 2));

  it.each([
    ['a mistyped time', sheet.replace('00:02:00', '00:0x:00'), 'skipped'],
    ['a mistyped TRACK', sheet.replace('TRACK 03', 'TRAK 03'), 'skipped'],
    ['a cut in a track', sheet.slice(0, -12), 'skipped'],
    ['a cut behind its first track', head + file('image.wav', track(1, 0)), 'doubts'],
    ['nothing in it', '', 'doubts'],
    ['zeros', '\0'.repeat(300), 'doubts'],
  ] as const)('by %s is named', async (_, text, list) => {
    const root = scratch({ 'Live.cue': text, 'image.wav': sound(1, 3) });
    for (const catalogue of [await readLibrary(root), await readLibrary(root)]) {
      expect(catalogue[list]).toMatchObject([{ path: join(root, 'Live.cue') }]);
    }
  });

  it('by a mistyped track number still cuts', async () => {
    const files = { 'Live.cue': sheet.replace('TRACK 02', 'TRACK O2'), 'image.wav': sound(1, 3) };
    expect(outline(await library(files))).toEqual(['Band / Record: 1 s1, 2 s2, 3 s3']);
  });

  it('is not blamed for an image that is cut short', async () => {
    const root = scratch({
      'Live.cue': sheet,
      'image.mp3': sample('burst.mp3').subarray(0, -2500),
    });
    expect((await readLibrary(root)).skipped).toMatchObject([{ path: join(root, 'image.mp3') }]);
  });
});

it('is read in the code page that the user names', async () => {
  const text = file('image.wav', track(1, 0), track(2, 1)).replace('s1', 'Kočka');
  const root = scratch({ 'A/x.cue': encodeIn('windows-1250', text), 'A/image.wav': sound(1) });
  expect(titlesOf(await readLibrary(root))).toEqual(['Koèka', 's2']);
  expect(titlesOf(await readLibrary(root, { codePages: { A: 'windows-1250' } }))).toEqual([
    'Kočka',
    's2',
  ]);
});
