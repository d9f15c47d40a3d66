import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { encodeId3Frames, textFrame } from '../../../../shared/formats/mpeg/id3.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { mp3Frames, wav } from '../../testing/music.ts';
import { corpus } from '../../testing/scratch.ts';
import { describeAudio } from '../describe.ts';
import { tagsOf } from '../tags.ts';
import { counting } from '../testing/counting.ts';
import { parse } from './parse.ts';

const tagsIn = async (...parts: Uint8Array[]) =>
  (await describeAudio(counting(...parts), 'name')).tags;

it.each([
  ['17', 'Rock'],
  ['(17)', 'Rock'],
  ['(17)Krautrock', 'Rock'],
  ['(255)Krautrock', 'Krautrock'],
  ['(RX)', 'Remix'],
  ['80s (Synth)', '80s (Synth)'],
])('reads the genre %s as %s', async (text, genre) => {
  expect((await tagsIn(encodeId3Frames([textFrame('TCON', text)]), mp3Frames())).genre).toBe(genre);
});

it('goes round a cover to the frames behind it', async () => {
  const cover = { id: 'APIC', body: Buffer.alloc(2_000_000, 'picture') };
  const file = counting(encodeId3Frames([cover, textFrame('TIT2', 'Behind')], 50), mp3Frames());
  expect((await describeAudio(file, 'name')).tags.title).toBe('Behind');
  expect(file.bytesRead).toBeLessThan(50_000);
});

it('prefers the first of two tags, and both to ID3v1', async () => {
  const first = encodeId3Frames([textFrame('TPE1', 'First')]);
  const second = encodeId3Frames([textFrame('TPE1', 'Second'), textFrame('TALB', 'Second')]);
  const last = Buffer.from(`TAG${'Old'.padEnd(30, '\0').repeat(3)}1999`.padEnd(128, '\0'));
  expect(await tagsIn(first, second, mp3Frames(), last.fill(7, 126))).toMatchObject({
    artist: 'First',
    album: 'Second',
    title: 'Old',
    year: 1999,
    trackNumber: 7,
    genre: 'Hip-Hop',
  });
});

it('keeps the slashes of a name in a WAV file’s tag', async () => {
  const tag = encodeId3Frames([textFrame('TPE2', 'AC/DC / Guests')]);
  const head = Buffer.from('id3 \0\0\0\0');
  head.writeUInt32LE(tag.length, 4);
  expect((await tagsIn(wav(), head, tag)).albumArtist).toBe('AC/DC / Guests');
});

it.skipIf(!corpus)('agrees with music-metadata on files that other programs wrote', async () => {
  const folder = join(corpus, 'audio');
  for (const name of readdirSync(folder).filter((name) => /^(?!two-).*\.mp[23]$/.test(name))) {
    const file = bytesSource(readFileSync(join(folder, name)));
    const { title, album, year, trackNumber, discNumber, genre } = tagsOf(
      await parse(file, 'mpeg'),
    );
    const expected = { title: title || 'name', album, year, trackNumber, discNumber, genre };
    expect((await describeAudio(file, 'name')).tags, name).toMatchObject(expected);
  }
});
