import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import { decodePlaylist, maxPlaylistBytes, maxPlaylistEntries } from './decode.ts';
import { encodeM3u } from './encode.ts';
import { interpretLocation } from './location.ts';

const utf8 = (text: string) => Buffer.from(text);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const encodings = {
  'UTF-8': utf8,
  'UTF-8 with a mark': (text: string) => utf8(`\ufeff${text}`),
  'UTF-16LE': utf16,
  'UTF-16LE with a mark': (text: string) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text: string) => utf16(text).swap16(),
  'UTF-16BE with a mark': (text: string) => utf16(`\ufeff${text}`).swap16(),
  'Windows-1252': (text: string) => Buffer.from(text.replaceAll('’', '\x92'), 'latin1'),
};

const locations = ['C.mp3', 'Björk/It’s.mp3', 'B.mp3', 'Björk/It’s.mp3'];
const forms = {
  'plain M3U': locations,
  'extended M3U': ['#EXTM3U', ...locations.flatMap((path) => ['#EXTINF:1,é', '', ` ${path} `])],
  PLS: ['[playlist]', ...locations.map((path, at) => `File${at + 1}=${path}`), 'Version=2'],
};

describe.each(Object.entries(encodings))('a playlist in %s', (_, encode) => {
  it.each(Object.entries(forms))('reads the same as %s with any line end', (_, lines) => {
    for (const end of ['\n', '\r\n', '\r']) {
      expect(decodePlaylist(encode(lines.join(end)))).toEqual(locations);
      expect(decodePlaylist(encode(lines.join(end) + end))).toEqual(locations);
    }
  });
});

describe('decodePlaylist', () => {
  it('orders PLS entries by number and ignores the stated count', () => {
    const pls = '[Playlist]\nNumberOfEntries=1\nfile10 = j=1.mp3\nTitle2=x\nFILE2=b.mp3\nFile3=';
    expect(decodePlaylist(utf8(pls))).toEqual(['b.mp3', 'j=1.mp3']);
  });

  it('reads lines that two programs wrote in two encodings', () => {
    const mixed = Buffer.concat([utf8('é.mp3\n'), Buffer.from('ö.mp3\n', 'latin1')]);
    expect(decodePlaylist(mixed)).toEqual(['é.mp3', 'ö.mp3']);
  });

  it('drops quotes, padding and the DOS end mark', () => {
    expect(decodePlaylist(utf8('"a b.mp3"\r\nc.mp3\x1a\0\0\0\0\0\0\0'))).toEqual([
      'a b.mp3',
      'c.mp3',
    ]);
  });

  it('refuses what is not text, or too much', () => {
    expect(() => decodePlaylist(utf8('ID3\x03\0\0\0\0\x01 and so on'))).toThrow('not text');
    expect(() => decodePlaylist(new Uint8Array(maxPlaylistBytes + 1))).toThrow('larger than 32');
    const full = 'a\n'.repeat(maxPlaylistEntries);
    expect(decodePlaylist(utf8(full))).toHaveLength(maxPlaylistEntries);
    expect(() => decodePlaylist(utf8(`${full}a`))).toThrow('more than 100,000 entries');
  });

  it('ends in a value or a named error on any mutant', () => {
    const texts = [...Object.values(forms), ['file:///C:/a%20b%C3%A9.mp3', '\\\\host\\a.mp3']];
    const samples = texts.flatMap((lines) => [utf8, utf16].map((as) => as(lines.join('\r\n'))));
    mutations(samples, (bytes) => decodePlaylist(bytes).map(interpretLocation));
  });
});

describe('encodeM3u', () => {
  it('writes the title and length where there are any', () => {
    const entries = [{ location: 'a.mp3', title: 'A', durationMs: 61_600 }, { location: 'b.mp3' }];
    expect(encodeM3u(entries, { lineEnd: '\r\n' })).toBe(
      '#EXTM3U\r\n#EXTINF:62,A\r\na.mp3\r\nb.mp3\r\n',
    );
  });

  it('lets no title or name add, hide or change an entry', () => {
    const odd = fc.constantFrom('#', ' ', '"', 'File1=', '[playlist]', 'é', '😀', 'x');
    const location = fc.array(odd, { maxLength: 3 }).map((parts) => `${parts.join('')}.mp3`);
    const title = fc.string({ unit: fc.constantFrom('\n', '\r', '\0', 'evil.mp3', ',') });
    fc.assert(
      fc.property(fc.array(fc.record({ location, title })), (entries) => {
        const read = decodePlaylist(utf8(encodeM3u(entries, { lineEnd: '\n' })));
        expect(read.map((line) => line.replace(/^\.\//, ''))).toEqual(
          entries.map((entry) => entry.location),
        );
      }),
    );
    expect(() => encodeM3u([{ location: 'a\nb' }], { lineEnd: '\n' })).toThrow('line break');
  });
});

describe('interpretLocation', () => {
  it.each([
    ['a\\b.mp3', 'file', 'a/b.mp3'],
    ['C:\\Music\\a.mp3', 'file', 'C:/Music/a.mp3'],
    ['\\\\?\\C:\\a.mp3', 'file', 'C:/a.mp3'],
    ['Live: 1999.mp3', 'file', 'Live: 1999.mp3'],
    ['file:///home/a%20%C3%A9.mp3', 'file', '/home/a é.mp3'],
    ['FILE://localhost/home/%E9 100%.mp3', 'file', '/home/é 100%.mp3'],
    ['file:///C:/a.mp3', 'file', 'C:/a.mp3'],
    ['file://C:\\a.mp3', 'file', 'C:/a.mp3'],
    ['file:/home/a.mp3', 'file', '/home/a.mp3'],
    ['\\\\nas\\music\\a.mp3', 'share', '//nas/music/a.mp3'],
    ['file://nas/music/a.mp3', 'share', '//nas/music/a.mp3'],
    ['file:////nas/a.mp3', 'share', '//nas/a.mp3'],
  ])('reads %s first as the %s %s', (written, kind, path) => {
    const location = interpretLocation(written);
    expect([location.kind, 'paths' in location && location.paths[0]]).toEqual([kind, path]);
  });

  it.each(['%5C%5Cnas%5Ca.mp3', '\\\\?\\UNC\\nas\\a.mp3', '\\??\\UNC\\nas\\a.mp3', '/\\nas/a'])(
    'sees the share behind %s',
    (written) => expect(interpretLocation(written).kind).toBe('share'),
  );
});
