import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { allowOnlyNamedErrors, mutants } from '../../../shared/formats/testing/mutate.ts';
import { encodeIn } from '../../../shared/formats/text/testing/encode.ts';
import { readAt, withSource } from '../storage/byte-source.ts';
import { mp3 } from '../testing/music.ts';
import { scratch } from '../testing/scratch.ts';
import { makeLocal, openLocation, type AudioLocation } from './location.ts';
import { listZip } from './zip.ts';
import { maxZipEntries } from './zip/limits.ts';

const song = mp3({ title: 'Song' });
const zipOf = (names: string[], level: 0 | 6 = 6) =>
  Buffer.from(zipSync(Object.fromEntries(names.map((name) => [name, song])), { level }));
const saved = (zip: Uint8Array) => join(scratch({ 'a.zip': zip }), 'a.zip');
const namesIn = async (zip: Uint8Array) =>
  (await listZip(saved(zip))).entries.map(({ name }) => name);
const read = async (location: AudioLocation) =>
  Buffer.from(await withSource(openLocation(location), (source) => readAt(source, 0, source.size)));

/** Changes a field of each record in the directory. */
function withField(zip: Buffer, offset: number, bytes: number, value: number) {
  for (let at = -1; (at = zip.indexOf('PK\x01\x02', at + 1)) >= 0;)
    zip.writeUIntLE(value, at + offset, bytes);
  return zip;
}

let temporary: string;
beforeEach(() => {
  temporary = scratch();
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, temporary);
});
afterEach(() => {
  vi.unstubAllEnvs();
  expect(readdirSync(temporary)).toEqual([]);
});

describe('a zip', () => {
  it.each([0, 6] as const)(
    'serves an entry packed at level %i, or a range of it',
    async (level) => {
      const location = { path: saved(zipOf(['a.mp3', 'CD 1/b.mp3'], level)), entry: 'CD 1/b.mp3' };
      expect(await read(location)).toEqual(song);
      expect(await read({ ...location, range: { start: 5, end: 50 } })).toEqual(
        song.subarray(5, 50),
      );
    },
  );

  it('unpacks an entry once for all who hold it', async () => {
    const location = { path: saved(zipOf(['a.mp3'])), entry: 'a.mp3' };
    const [first, second] = await Promise.all([makeLocal(location), makeLocal(location)]);
    await first.release();
    await first.release();
    expect([second.path, await read(second)]).toEqual([first.path, song]);
    await second.release();
  });

  it('unpacks an entry for one who waited with another who cancelled', async () => {
    const location = { path: saved(zipOf(['a.mp3'])), entry: 'a.mp3' };
    const cancelled = makeLocal(location, AbortSignal.abort()).catch((error: Error) => error.name);
    expect(await Promise.all([cancelled, read(location)])).toEqual(['AbortError', song]);
  });

  it('lists files in natural order, under names that lead nowhere else', async () => {
    const names = ['10.mp3', '2.mp3', '../../2.mp3', 'C:\\x\\a.mp3', '/b.mp3', 'folder/'];
    expect(await namesIn(zipOf(names))).toEqual([
      '2 (2).mp3',
      '2.mp3',
      '10.mp3',
      'b.mp3',
      'x/a.mp3',
    ]);
  });

  it.each([
    ['Björk/Jóga.mp3', Buffer.from('Björk/Jóga.mp3')],
    ['Björk/Jóga.mp3', Buffer.from('Bj\x94rk/J\xa2ga.mp3', 'latin1')],
    ...[
      ['ibm866', 'Кино/01 Группа крови.mp3'],
      ['windows-1251', 'Кино/01 Группа крови.mp3'],
      ['shift_jis', '表の歌/ありがとう.mp3'],
      ['gbk', '邓丽君/月亮代表我的心.mp3'],
      ['euc-kr', '아이유/좋은 날.mp3'],
    ].map(([codePage, name]): [string, Buffer] => [name!, encodeIn(codePage!, name!)]),
  ])('reads the unmarked name %s (%#)', async (name, bytes) => {
    const placeholder = '_'.repeat(bytes.length);
    const zip = zipOf([placeholder]);
    bytes.copy(zip, zip.lastIndexOf(placeholder));
    expect(await namesIn(zip)).toEqual([name]);
  });

  it.each([
    ['is encrypted', 8, 2, 1, 'protected'],
    ['is packed with bzip2', 10, 2, 12, 'unsupported'],
    ['fails its checksum', 16, 4, 1, 'damaged'],
    ['is longer than it says', 24, 4, 100, 'damaged'],
    ['would unpack a thousandfold', 24, 4, 1e9, 'limit'],
  ])('lists, but refuses to open, an entry that %s', async (_, offset, bytes, value, code) => {
    const zip = withField(zipOf(['a.mp3']), offset, bytes, value);
    expect(await namesIn(zip)).toEqual(['a.mp3']);
    await expect(read({ path: saved(zip), entry: 'a.mp3' })).rejects.toMatchObject({ code });
  });

  it('checks an entry that is not packed', async () => {
    const path = saved(withField(zipOf(['a.mp3'], 0), 16, 4, 1));
    await expect(read({ path, entry: 'a.mp3' })).rejects.toMatchObject({ code: 'damaged' });
  });

  it('is refused when cut short or past a limit', async () => {
    const zip = zipOf(['a.mp3', 'b.mp3']);
    await expect(namesIn(zip.subarray(0, -30))).rejects.toMatchObject({ code: 'damaged' });
    await expect(namesIn(withField(zip, 24, 4, 60e6))).rejects.toThrow('100 times its size');
    await expect(namesIn(zipOf(['a'.repeat(1025)]))).rejects.toThrow('1,024 bytes');
    zip.writeUInt16LE(maxZipEntries + 1, zip.length - 12);
    await expect(namesIn(zip)).rejects.toThrow('more than 10,000 entries');
  });

  it('stops unpacking when cancelled', async () => {
    const location = { path: saved(zipOf(['a.mp3'])), entry: 'a.mp3' };
    await expect(makeLocal(location, AbortSignal.abort())).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(await read(location)).toEqual(song);
  });

  it('survives mutation', async () => {
    const folder = scratch();
    const samples = ([0, 6] as const).map((level) =>
      zipSync({ a: song.subarray(0, 99), 'b/c': song.subarray(0, 9) }, { level }),
    );
    for (const { seed, bytes } of mutants(samples)) {
      const path = join(folder, `${seed}.zip`);
      writeFileSync(path, bytes);
      try {
        for (const { name } of (await listZip(path)).entries) await read({ path, entry: name });
      } catch (error) {
        allowOnlyNamedErrors(error, seed);
      }
    }
  });
});
