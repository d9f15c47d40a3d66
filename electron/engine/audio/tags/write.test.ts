import { describe, expect, it } from 'vitest';
import { encodeId3Frames, textFrame } from '../../../../shared/formats/mpeg/id3.ts';
import { editApeTag } from '../../../../shared/formats/tags/ape.ts';
import { decodeId3v2 } from '../../../../shared/formats/tags/id3v2.ts';
import { allowOnlyNamedErrors, mutants } from '../../../../shared/formats/testing/mutate.ts';
import { noTags } from '../../../../shared/tags.ts';
import { flac } from '../../testing/flac.ts';
import { mp3Frames } from '../../testing/music.ts';
import { everyTag, taggable, tagged, tagsOfFile } from '../../testing/tagged.ts';
import { sample } from '../testing/samples.ts';

const cover = { id: 'APIC', body: Buffer.alloc(0x10101, '\xff\xd8cover', 'latin1') };
const title = textFrame('TIT2', 'Day');
const retitled = (...parts: Uint8Array[]) => tagged(Buffer.concat(parts), { title: 'Night' });

describe('an edit of an ID3v2 tag', () => {
  it('keeps all of a last frame that has the size of ID3v2.3 in ID3v2.4', async () => {
    const result = await retitled(encodeId3Frames([title, cover], 50).fill(4, 3, 4), mp3Frames());
    expect(Buffer.from(decodeId3v2(result).frames.at(-1)!.body).equals(cover.body)).toBe(true);
  });

  it('keeps what lies behind a frame that cannot be read', async () => {
    const broken = { id: 'T?#!', body: Buffer.from('odd') };
    const result = await retitled(encodeId3Frames([title, broken, cover]), mp3Frames());
    expect([result.includes(cover.body), (await tagsOfFile(result)).title]).toEqual([
      true,
      'Night',
    ]);
  });

  it('takes a footer for no content', async () => {
    const tag = Buffer.from(encodeId3Frames([title], 0, 4)).fill(0x10, 5, 6);
    const footer = Buffer.concat([Buffer.from('3DI'), tag.subarray(3, 10)]);
    expect((await retitled(tag, footer, mp3Frames())).includes('3DI')).toBe(false);
  });
});

describe('an edit that would take sound for a tag is refused', () => {
  it('where an APE tag lacks the header that it promises', async () => {
    const ape = editApeTag(new Uint8Array(), { tags: { ...noTags, title: 'Day' } });
    await expect(retitled(mp3Frames(), ape.subarray(32))).rejects.toMatchObject({
      code: 'damaged',
    });
  });

  it('where no block of a FLAC file is marked as the last', async () => {
    const file = Buffer.from(flac({ seconds: 0.01 }));
    let at = 4;
    while (file[at]! < 0x80) at += 4 + file.readUIntBE(at + 1, 3);
    file[at]! &= 0x7f;
    await expect(retitled(file, Buffer.alloc(17 << 20))).rejects.toMatchObject({ code: 'damaged' });
  });
});

it('refuses text that is too long for a field of WMA', async () => {
  const edit = tagged(sample('v2.wma'), { title: 'a'.repeat(40_000) });
  await expect(edit).rejects.toMatchObject({ code: 'limit' });
});

it('ends an edit of any mutant in a file or a named error', async () => {
  const files = await Promise.all(taggable.map(([, file]) => tagged(file, everyTag)));
  for (const { seed, bytes } of mutants(files)) {
    await retitled(bytes).catch((error: unknown) => allowOnlyNamedErrors(error, seed));
  }
});
