import { describe, expect, it } from 'vitest';
import { allowOnlyNamedErrors, mutants } from '../../testing/mutate.ts';
import { encodeIn } from '../../text/testing/encode.ts';
import { maxPlaylistEntries } from '../decode.ts';
import { itunesLibrary, wpl, xspf } from '../testing/samples.ts';
import { decodeXml } from './decode.ts';
import { xmlKindOf } from './kind.ts';

async function decode(file: string | Uint8Array) {
  const bytes = Buffer.from(file);
  return decodeXml(xmlKindOf(bytes)!, bytes);
}
const locationsIn = async (file: string | Uint8Array) =>
  (await decode(file)).playlists[0]!.entries.map(({ locations }) => locations);

const library = itunesLibrary(
  [
    { Location: 'file://localhost/a.mp3', Rating: 80 },
    { Location: 'file://localhost/b.mp3', Rating: 60, 'Rating Computed': true },
    { Name: 'In the cloud' },
  ],
  [
    { Name: 'Library', Master: true, items: [1, 2, 3] },
    { Name: 'Downloaded', 'Distinguished Kind': 65, items: [1] },
    { Name: 'Moods', Folder: true, items: [2, 1] },
    { Name: 'R&amp;B', 'Playlist Persistent ID': 'F00D', items: [2, 1, 3, 2] },
    { Name: 'Empty', items: [] },
  ],
);

describe('XML playlists', () => {
  it.each<[string, (text: string) => string | Uint8Array]>([
    ['UTF-8', (text) => text],
    ['a byte-order mark and an empty line', (text) => `\ufeff\r\n${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252, whatever it declares', (text) => Buffer.from(text, 'latin1')],
  ])('are read from %s', async (_, save) => {
    for (const write of [wpl, xspf]) {
      expect(await locationsIn(save(write(['é &amp; b.mp3', 'c.mp3'])))).toEqual([
        ['é & b.mp3'],
        ['c.mp3'],
      ]);
    }
  });

  it('are read in the code page that they declare', async () => {
    const text = xspf(['Кино.mp3']).replace('UTF-8', 'windows-1251');
    expect(await locationsIn(encodeIn('windows-1251', text))).toEqual([['Кино.mp3']]);
  });

  it('give an XSPF track its locations, from their base', async () => {
    const text = `<x:playlist xmlns:x="http://xspf.org/ns/0/" xml:base="file:///m/list.xspf">
      <x:location>itself</x:location><x:trackList><x:track xml:base="a/">
      <x:location> <![CDATA[1.mp3]]> </x:location><x:location>file:///2.mp3</x:location>
      </x:track><x:track><x:title>Nowhere</x:title></x:track></x:trackList></x:playlist>`;
    expect(await locationsIn(text)).toEqual([['file:///m/a/1.mp3', 'file:///2.mp3'], []]);
  });

  it('give the user’s own playlists and stars from an iTunes library', async () => {
    const { playlists, ratings } = await decode(library);
    const [a, b] = ['a', 'b'].map((name) => ({
      locations: [`file://localhost/${name}.mp3`],
      isUri: true,
    }));
    expect(playlists).toEqual([
      {
        key: 'F00D',
        name: 'R&B',
        entries: [b, a, { locations: [], title: 'In the cloud', isOnline: true }, b],
      },
      { key: 'Empty', name: 'Empty', entries: [] },
    ]);
    expect(ratings).toEqual([{ entry: a, stars: 4 }]);
  });

  it.each(['<album><title>x</title></album>', '<plist><dict/></plist>', '<microSD1>/a.mp3', ''])(
    'are told from "%s"',
    (text) => expect(xmlKindOf(Buffer.from(text))).toBeUndefined(),
  );

  it.each(['"inner"', 'SYSTEM "other.txt"'])('expand no entity declared as %s', async (value) => {
    const text = xspf(['&e;']).replace(
      '<playlist',
      `<!DOCTYPE playlist [<!ENTITY e ${value}>]><playlist`,
    );
    expect((await decode(text)).playlists[0]!.entries[0]!.locations).toEqual(['&e;']);
  });

  it('are refused when cut short or past a limit', async () => {
    await expect(decode(wpl(['a.mp3']).slice(0, -9))).rejects.toMatchObject({ code: 'damaged' });
    await expect(decode(xspf([`<![CDATA[${'<a]'.repeat(500_000)}]]>`]))).rejects.toThrow('million');
    await expect(decode(xspf(['<a>'.repeat(40)]))).rejects.toThrow('nested more than 32');
    await expect(decode(wpl(Array(maxPlaylistEntries + 1).fill('a')))).rejects.toThrow('100,000');
  });

  it.each([
    ['wpl', wpl(['a.mp3', 'b.mp3'])],
    ['xspf', xspf(['a.mp3', 'b.mp3'])],
    ['itunes', library],
  ] as const)('survive mutation as %s', async (kind, text) => {
    for (const { seed, bytes } of mutants([Buffer.from(text)])) {
      await decodeXml(kind, bytes).catch((error) => allowOnlyNamedErrors(error, seed));
    }
  });
});
