import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { examineAudio } from '../../music/examine.ts';
import { bytesSource } from '../../storage/sources.ts';
import { flac } from '../../testing/flac.ts';
import { mp3, wav } from '../../testing/music.ts';
import { corpus } from '../../testing/scratch.ts';
import { retagged } from './retag.ts';

async function expectRetagged(name: string, bytes: Uint8Array) {
  const changes = { title: '夜 Night', album: 'Two / Three' };
  const chunks = [];
  for await (const chunk of retagged(bytesSource(bytes), name, changes))
    chunks.push(Buffer.from(chunk));
  const before = await examineAudio(bytesSource(bytes), name);
  const after = await examineAudio(bytesSource(Buffer.concat(chunks)), name);
  // TagLib may bring out tags that were hidden behind others, but none may be lost.
  const known = Object.entries(before.tags).filter(([, value]) => value);
  expect(after.tags).toMatchObject({ ...Object.fromEntries(known), ...changes });
  expect(after.durationMs).toBe(before.durationMs);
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

  it('refuses an edit that does not read back', async () => {
    await expect(expectRetagged(stubborn, read(stubborn))).rejects.toMatchObject({
      code: 'unsupported',
      path: stubborn,
    });
  });
});
