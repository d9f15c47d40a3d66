import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { examineAudio } from '../../audio/examine.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { flac } from '../../testing/flac.ts';
import { mp3, wav } from '../../testing/music.ts';
import { corpus } from '../../testing/scratch.ts';
import { retagged } from './retag.ts';

async function expectRetagged(name: string, bytes: Uint8Array) {
  const changes = { title: '夜'.repeat(300), album: 'Two / Three' };
  const chunks = [];
  for await (const chunk of retagged(bytesSource(bytes), name, changes))
    chunks.push(Buffer.from(chunk));
  const before = await examineAudio(bytesSource(bytes), name);
  const after = await examineAudio(bytesSource(Buffer.concat(chunks)), name);
  // TagLib may bring out tags that were hidden behind others, but none may be lost.
  // The year is left out: of two, music-metadata may read the other one afterwards.
  const known = Object.entries(before.tags).filter(([field, value]) => value && field !== 'year');
  expect(after.tags).toMatchObject({ ...Object.fromEntries(known), ...changes });
  expect(after.durationMs).toBe(before.durationMs);
  return Buffer.concat(chunks);
}

describe('editing the tags of any file', () => {
  const tags = { title: 'Day', artist: 'Ash', album: 'One', genre: 'Synthpop', rating: 4 };

  it.each([
    ['untagged.mp3', mp3()],
    ['tagged.mp3', mp3(tags)],
    ['tone.wav', wav()],
    ['tone.flac', flac({ seconds: 0.2, ...tags })],
  ])('changes just the given fields of %s', expectRetagged);

  it('refuses what is not audio', async () => {
    const editing = retagged(bytesSource(Buffer.from('No audio here.')), 'a.mp3', { title: 'A' });
    await expect(editing.next()).rejects.toMatchObject({ code: 'not-audio' });
  });
});

describe.skipIf(!corpus)('editing the tags of files from other programs', () => {
  const names = corpus
    ? readdirSync(`${corpus}/audio`).filter((name) => /\.(mp[23]|flac|ogg|wma|wav)$/.test(name))
    : [];
  const read = (name: string) => readFileSync(`${corpus}/audio/${name}`);
  const stubborn = 'mp3-in-wav.wav';

  it.each(names.filter((name) => name !== stubborn))('%s', (name) =>
    expectRetagged(name, read(name)),
  );

  it('keeps a year that stands in the frame of another version', async () => {
    const edited = await expectRetagged('a.mp3', read('id3v1-and-v24.mp3'));
    expect(edited.toString('latin1')).toMatch(/TDRC.{7}2004/s);
  });

  it('leaves the audio of a WMA whose header has to grow', async () => {
    const original = read('wma-v2.wma');
    const audio = original.subarray(original.readUInt32LE(16));
    expect((await expectRetagged('a.wma', original)).subarray(-audio.length)).toEqual(audio);
  });

  it('refuses an edit that does not read back', async () => {
    await expect(expectRetagged(stubborn, read(stubborn))).rejects.toMatchObject({
      code: 'unsupported',
      path: stubborn,
    });
  });
});
