import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encodeId3Frames, textFrame } from '../../../../shared/formats/mpeg/id3.ts';
import { editApeTag } from '../../../../shared/formats/tags/ape.ts';
import { allowOnlyNamedErrors, mutants } from '../../../../shared/formats/testing/mutate.ts';
import { noTags, overruled, type Tags } from '../../../../shared/tags.ts';
import { streamEdited } from '../../audio/tags/pieces.ts';
import { sample } from '../../audio/testing/samples.ts';
import { mp3Frames, wav } from '../../testing/music.ts';
import { corpus } from '../../testing/scratch.ts';
import {
  bytesFrom,
  everyTag,
  identityOfFile,
  opening,
  taggable,
  tagged,
  tagsOfFile,
} from '../../testing/tagged.ts';
import { retagged } from './retag.ts';

const changes = {
  title: '夜'.repeat(300),
  artist: 'Oak',
  album: 'Two / Three',
  albumArtist: 'Forest',
  genre: 'Folk',
  year: 1999,
  trackNumber: 12,
  discNumber: 3,
};

function edited(file: Uint8Array, wanted: Partial<Tags>) {
  return bytesFrom(streamEdited(opening(file), (source) => retagged(source, wanted)));
}

async function expectEdited(file: Uint8Array, wanted: Partial<Tags>) {
  const result = await edited(file, wanted);
  const date = 'year' in wanted ? { date: undefined } : {};
  expect(await tagsOfFile(result)).toEqual(
    overruled(await tagsOfFile(file), { ...wanted, ...date }),
  );
  expect(await identityOfFile(result)).toBe(await identityOfFile(file));
  return result;
}

const cover = (id: string) => ({ id, body: Buffer.alloc(200_000, 'cover\xff\0', 'latin1') });
const id3v1 = Buffer.from(
  `TAG${['Day', 'Ash', 'One'].map((text) => text.padEnd(30, '\0')).join('')}1994`.padEnd(128, '\0'),
);

describe('editing the tags of a file on a player', () => {
  it.each(taggable)('changes just the given fields of %s', async (_, file) => {
    const full = await tagged(file, everyTag);
    await expectEdited(file, changes);
    await expectEdited(full, changes);
    await expectEdited(full, { album: '', year: 0, trackNumber: 0 });
  });

  it.each([2, 3, 4] as const)('keeps the version and cover of ID3v2.%i', async (version) => {
    const [title, picture] = version === 2 ? ['TT2', 'PIC'] : ['TIT2', 'APIC'];
    const tag = encodeId3Frames([cover(picture), textFrame(title, 'Day')], 0, version);
    const result = await expectEdited(Buffer.concat([tag, mp3Frames()]), changes);
    expect([result[3], result.includes(cover(picture).body)]).toEqual([version, true]);
  });

  it('keeps the frames of an ID3v2.4 tag with the sizes of 2.3, as iTunes wrote it', async () => {
    const tag = encodeId3Frames([cover('APIC'), textFrame('TCOM', 'Bach')]).fill(4, 3, 4);
    const result = await edited(Buffer.concat([tag, mp3Frames()]), changes);
    expect([result.includes(cover('APIC').body), (await tagsOfFile(result)).composer]).toEqual([
      true,
      'Bach',
    ]);
  });

  it('lets no older tag show through a cleared field', async () => {
    const ape = editApeTag(new Uint8Array(), { tags: { ...noTags, album: 'One', trackGain: -3 } });
    const result = await expectEdited(Buffer.concat([mp3Frames(), ape, id3v1]), { album: '' });
    expect(result.includes('One')).toBe(false);
  });

  it('refuses what it cannot edit without loss', async () => {
    const understated = wav();
    understated.writeUInt32LE(400, 40);
    await expect(edited(understated, changes)).rejects.toMatchObject({ code: 'damaged' });
    await expect(edited(sample('fragments.m4a'), changes)).rejects.toMatchObject({
      code: 'unsupported',
    });
    await expect(edited(Buffer.from('No audio here.'), changes)).rejects.toMatchObject({
      code: 'not-audio',
    });
  });

  it('ends every mutant of an MP3 in a value or a named error', async () => {
    const ape = editApeTag(new Uint8Array(), { tags: everyTag });
    const file = await tagged(Buffer.concat([mp3Frames({ frames: 3 }), ape, id3v1]), everyTag);
    for (const { seed, bytes } of mutants([file, Buffer.from(file).fill(4, 3, 4)])) {
      await edited(bytes, changes).catch((error: unknown) => allowOnlyNamedErrors(error, seed));
    }
  });
});

describe.skipIf(!corpus)('editing the tags of files from other programs', () => {
  const paths = (corpus ? ['audio', 'more-audio'] : []).flatMap((folder) =>
    readdirSync(`${corpus}/${folder}`).map((name) => `${folder}/${name}`),
  );

  it.each(
    paths.filter((path) => /\.(mp[23c]|flac|og[ga]|opus|spx|wma|wav|aiff|m4a|ape)$/.test(path)),
  )('%s', (path) => expectEdited(readFileSync(`${corpus}/${path}`), changes));
});
