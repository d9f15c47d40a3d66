// Playlists as people have them, read as part of a library.
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { itunesLibrary, wpl, xspf } from '../../../../shared/formats/playlist/testing/samples.ts';
import { mp3, wav } from '../../testing/music.ts';
import { scratch, writeFiles } from '../../testing/scratch.ts';
import type { Catalogue } from '../../types/catalogue.ts';
import { readLibrary } from '../catalogue.ts';
import { tracksOf } from '../testing/summary.ts';

const songs = { 'A/a.mp3': mp3({ title: 'a' }), 'A/b.mp3': mp3({ title: 'b', seed: 2 }) };
const listIn = ({ playlists }: Catalogue, name = 'List') => {
  const { tracks, skipped } = playlists.find((playlist) => playlist.name === name)!;
  return [...tracks.map(({ tags }) => tags.title), ...skipped.map(({ code }) => `(${code})`)].join(
    ' ',
  );
};

describe('a playlist that names a cue album', () => {
  const tracks = ['Record', 'Noon', 'Dusk'].map(
    (title, at) => `TRACK 0${at + 1} AUDIO\nTITLE "${title}"\nINDEX 01 00:${at}0:00\n`,
  );
  const album = {
    'i.wav': wav({ seconds: 30, sampleRate: 4000, channels: 1 }),
    'i.cue': `TITLE "Record"\nFILE "i.wav" WAVE\n${tracks.join('')}`,
  };
  const xspfWith = (more: string) => xspf(['i.wav']).replace('</location>', `$&${more}`);

  it.each([
    ['#EXTINF:10,Band - Dusk\ni.wav\n#EXTINF:10,Band - Record\ni.wav', 'Dusk Record'],
    ['#EXTINF:-1,noon\ni.cue', 'Noon'],
    ['#EXTVLCOPT:start-time=20.000\ni.wav\n#EXTVLCOPT:start-time=0\ni.wav', 'Dusk Record'],
    ['i.cue#3\ni.cue/track0002\ni.cue?1', 'Dusk Noon Record'],
    ['[playlist]\nFile1=i.wav\nTitle1=Noon\nLength1=10', 'Noon'],
    [xspfWith('<trackNum>2</trackNum>'), 'Noon'],
    [xspfWith('<extension><vlc:option>start-time=10</vlc:option></extension>'), 'Noon'],
    ['#EXTINF:10,03. Dusk\ni.wav', 'Dusk'],
    ['#EXTINF:30,Record\n#EXTVLCOPT:stop-time=10\ni.wav', 'Record'],
    ['#EXTVLCOPT:start-time=10\n#EXTVLCOPT:stop-time=30\ni.wav', 'Noon Dusk'],
    [wpl(['i.wav']).replace('<media', '$& trackTitle="Noon" duration="10000"'), 'Noon'],
    ['i.wav', 'Record Noon Dusk'],
    ['#EXTINF:30,Band - Record\ni.wav', 'Record Noon Dusk'],
    [xspfWith('<trackNum>1</trackNum><duration>30000</duration>'), 'Record Noon Dusk'],
    ['i.wav\ni.wav\ni.wav', 'Record Noon Dusk'],
    ['#EXTINF:10,Other\ni.wav', '(not-found)'],
  ])('as %j has %s', async (text, titles) => {
    expect(listIn(await readLibrary(scratch({ ...album, 'List.m3u': text })))).toBe(titles);
  });

  it.each([
    ['i.cue#2\ni.cue#4', 'Noon Night'],
    ['#EXTINF:-1,Band - Late\ni.cue', 'Late'],
  ])('in two files as %j has %s', async (text, titles) => {
    const secondSide = ['Night', 'Late'].map(
      (title, at) => `TRACK 0${at + 4} AUDIO\nTITLE "${title}"\nINDEX 01 00:0${at}:00\n`,
    );
    const library = scratch({
      ...album,
      'j.wav': wav({ seconds: 2 }),
      'i.cue': `${album['i.cue']}FILE "j.wav" WAVE\n${secondSide.join('')}`,
      'List.m3u': text,
    });
    expect(listIn(await readLibrary(library))).toBe(titles);
  });
});

describe('a playlist of playlists', () => {
  it('has their tracks, and follows a change to one of them', async () => {
    const root = scratch({
      ...songs,
      'List.m3u': 'S/x.pls\nA/a.mp3\nS/x.pls',
      'S/x.pls': 'File1=../A/b.mp3',
    });
    expect(listIn(await readLibrary(root))).toBe('b a b');
    writeFiles(root, { 'S/x.pls': 'File1=../A/a.mp3\nFile2=../A/gone.mp3' });
    expect(listIn(await readLibrary(root))).toBe('a a a (not-found) (not-found)');
  });

  it('goes round a loop once', async () => {
    const lists = { 'List.m3u': 'A/a.mp3\nx.m3u\nList.m3u', 'x.m3u': 'A/b.mp3\nList.m3u' };
    expect(listIn(await readLibrary(scratch({ ...songs, ...lists })))).toBe('a b');
  });

  it('goes eight deep', async () => {
    const chain = Array.from({ length: 9 }, (_, at) => [`${at}.m3u`, `A/a.mp3\n${at + 1}.m3u`]);
    const catalogue = await readLibrary(scratch({ ...songs, ...Object.fromEntries(chain) }));
    expect(listIn(catalogue, '0')).toBe(`${'a '.repeat(8)}(limit)`);
  });
});

describe('the playlists of one library share their limits', () => {
  const limited = async (lists: [string, string][]) => {
    const zip = zipSync(Object.fromEntries(lists.map(([name, text]) => [name, Buffer.from(text)])));
    const catalogue = await readLibrary(scratch({ ...songs, 'x.zip': zip }));
    expect(tracksOf(catalogue)).toHaveLength(2);
    expect(catalogue.skipped.at(-1)).toMatchObject({
      code: 'limit',
      message: expect.stringContaining('Together'),
    });
    return catalogue.playlists.length;
  };

  it('on entries', async () => {
    expect(
      await limited(Array.from({ length: 12 }, (_, at) => [`${at}.m3u`, 'a\n'.repeat(99_000)])),
    ).toBe(5);
  });

  it('on playlists that multiply each other', async () => {
    await limited(
      Array.from({ length: 8 }, (_, at) => [`${at}.m3u`, `${at + 1}.m3u\n`.repeat(50)]),
    );
  });
});

describe('an iTunes library', () => {
  const xml = (name: string, more: Record<string, string>[] = []) =>
    itunesLibrary(
      [{ Name: name, Rating: 80, Location: 'A/a.mp3' }, ...more],
      [
        { Name: 'Été', items: [1, ...more.map((_, at) => at + 2)] },
        { Name: name, items: [] },
      ],
    );
  const read = (content: string | Uint8Array) =>
    readLibrary(scratch({ ...songs, 'iTunes Library.xml': content }));
  const [before = '', ...behind] = xml('@').split('@');
  const strayByte = Buffer.concat(
    [before, ...behind].flatMap((text, at) => [Buffer.alloc(at && 1, 0xe9), Buffer.from(text)]),
  );

  it.each([
    ['a control character', xml('a\x04b'), 'a b'],
    ['an escaped one', xml('a&#4;b'), 'a b'],
    ['an emoji escaped in halves', xml('&#55356;&#57272;'), '🎸'],
    ['half of one', xml('a&#xD83C;'), 'a\ufffd'],
    ['a bare ampersand', xml('R&B &nbsp; &#38;'), 'R&B &nbsp; &'],
    ['bare brackets', xml('<unknown> <3'), '<unknown> <3'],
    ['brackets that look like markup', xml('<Real Mix> <!WOW!> ]]>'), '<Real Mix> <!WOW!> ]]>'],
    ['a stray byte', strayByte, 'é'],
    ['a string of megabytes', xml('&amp;'.repeat(300_000)), '&'.repeat(255)],
  ])('loses nothing else to %s', async (_, content, name) => {
    const catalogue = await read(content);
    expect(catalogue.playlists.map(({ name }) => name)).toEqual(['Été', name]);
    expect([listIn(catalogue, 'Été'), tracksOf(catalogue)[0]!.tags.rating]).toEqual(['a', 4]);
  });

  it('mentions tracks in the cloud and radio stations, and does not fail', async () => {
    const catalogue = await read(
      xml('a', [{ Name: 'Cloud' }, { Name: 'Radio', Location: 'http://radio.invalid/' }]),
    );
    expect([listIn(catalogue, 'Été'), catalogue.skipped]).toEqual(['a', []]);
    expect(catalogue.passedOver).toEqual([expect.stringContaining('“Cloud”, “Radio”')]);
  });

  it('is named as a fault wherever it is cut', async () => {
    const whole = xml('a');
    for (const content of [0, 20, 150, 190, 400, whole.length - 3]
      .map((end) => whole.slice(0, end))
      .concat('\0'.repeat(99))) {
      const { skipped, folders } = await read(content);
      expect(skipped, content).toMatchObject([
        { path: join(folders[0]!.root, 'iTunes Library.xml') },
      ]);
    }
  });
});
