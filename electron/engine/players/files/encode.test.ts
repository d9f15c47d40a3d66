import { describe, expect, it } from 'vitest';
import { id3v2Length } from '../../../../shared/formats/mpeg/id3.ts';
import { mutants } from '../../../../shared/formats/testing/mutate.ts';
import { noTags, tagFields, type Tags } from '../../../../shared/tags.ts';
import { describeAudio } from '../../audio/describe.ts';
import { identityOf } from '../../audio/identity.ts';
import { pagesFrom } from '../../audio/payload/ogg.ts';
import { numberOf, renumber } from '../../audio/tags/ogg-pages.ts';
import { listen } from '../../audio/testing/listen.ts';
import { sample } from '../../audio/testing/samples.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { flac } from '../../testing/flac.ts';
import { mp3Frames } from '../../testing/music.ts';
import {
  bytesFrom,
  everyTag,
  opening,
  taggable,
  tagged,
  tagsOfFile,
} from '../../testing/tagged.ts';
import { encodeTrack } from './encode.ts';

async function copyOf(file: Uint8Array, tags: Tags, { showsArt = false, like = file } = {}) {
  const { format } = await describeAudio(bytesSource(like), 'name');
  async function* chunks() {
    yield await Promise.resolve(file);
  }
  const infoFrame = Buffer.from('Info');
  const audio = { format, bytes: 0, durationMs: 0, frames: 0, chunks: chunks(), infoFrame };
  return bytesFrom(encodeTrack(tags, { ...audio, open: opening(file) }, { showsArt }));
}

/** A FLAC file with a block of this type behind its STREAMINFO. */
function withBlock(type: number, length: number) {
  const file = flac({ seconds: 0.1, title: 'Day' });
  const block = Buffer.alloc(4 + length, 0).fill(type, 0, 1);
  block.writeUIntBE(length, 1, 3);
  return Buffer.concat([file.subarray(0, 42), block, file.subarray(42)]);
}

const containers = taggable.filter(([name]) => !name.endsWith('.mp3'));
const longest = Object.fromEntries(
  tagFields.map((field) => [
    field,
    typeof everyTag[field] === 'string' && field !== 'date' ? '夜'.repeat(1000) : everyTag[field],
  ]),
) as unknown as Tags;

describe.each(containers)('a copy of %s', (_, file) => {
  it('has the track’s tags and the same sound', async () => {
    const copy = await copyOf(file, everyTag);
    expect(await tagsOfFile(copy)).toEqual(everyTag);
    expect(await listen(copy)).toEqual(await listen(file));
  });

  it('is the file itself where that says the right thing', async () => {
    const copy = await copyOf(file, everyTag);
    expect((await copyOf(copy, everyTag)).equals(copy)).toBe(true);
  });

  it('loses the tags that the track lacks', async () => {
    const tags = { ...noTags, title: 'Only' };
    expect(await tagsOfFile(await copyOf(await tagged(file, everyTag), tags))).toEqual(tags);
  });

  it('takes at most 128 KB more than its sound', async () => {
    const bulky = await tagged(file, { comment: 'x'.repeat(30_000), composer: 'y'.repeat(30_000) });
    const source = bytesSource(bulky);
    const { bytes } = await identityOf(source, (await describeAudio(source, '')).layout);
    const copy = await copyOf(bulky, longest, { showsArt: true });
    expect(copy.length - bytes).toBeLessThan(128 << 10);
  });
});

describe('a copy', () => {
  it('of MPEG frames has its tag, and then the Info frame', async () => {
    const copy = await copyOf(mp3Frames(), everyTag);
    expect(await tagsOfFile(copy)).toEqual(everyTag);
    expect(copy.subarray(id3v2Length(copy))).toEqual(
      Buffer.concat([Buffer.from('Info'), mp3Frames()]),
    );
  });

  it('keeps a cover only if it is small or shown, and a seek table always', async () => {
    const isKept = async (type: number, length: number, showsArt: boolean) => {
      const file = withBlock(type, length);
      const like = flac({ seconds: 0.1 });
      return (await copyOf(file, { ...noTags, title: 'Day' }, { showsArt, like })).equals(file);
    };
    expect(await isKept(6, 5000, false)).toBe(true);
    expect(await isKept(6, 50_000, false)).toBe(false);
    expect(await isKept(6, 50_000, true)).toBe(true);
    expect(await isKept(6, 500_000, true)).toBe(false);
    expect(await isKept(3, 180_000, false)).toBe(true);
  });

  it('of Ogg numbers and checks its pages as the encoder did', async () => {
    const file = sample('burst.opus');
    const copy = await copyOf(await tagged(file, { comment: 'x'.repeat(200_000) }), noTags);
    const pagesOf = async (bytes: Uint8Array) => {
      const pages = [];
      for await (const page of pagesFrom(bytesSource(bytes), 0)) pages.push(page);
      return pages;
    };
    const [was, is] = [await pagesOf(file), await pagesOf(copy)];
    expect(is.slice(2).map(({ bytes }) => bytes)).toEqual(was.slice(2).map(({ bytes }) => bytes));
    const checked = Buffer.from(was[1]!.bytes);
    renumber(checked, numberOf(was[1]!));
    expect(checked).toEqual(was[1]!.bytes);
  });

  it('of a WAV has its tags where firmware reads them, in front of the sound', async () => {
    const copy = await copyOf(sample('ulaw.wav'), everyTag);
    expect(copy.subarray(0, copy.indexOf('data')).toString()).toMatch(
      /INAM.{4}夜 \/ Day.*ITRK.{4}300/s,
    );
    expect(copy.readUInt32LE(4)).toBe(copy.length - 8);
  });

  it.each(['fragments.m4a', 'ac3.ac3'])('of %s, which takes no tags, is the file', async (name) => {
    expect(await copyOf(sample(name), everyTag)).toEqual(sample(name));
  });

  it('is made of every mutant', async () => {
    const files = await Promise.all(containers.map(([, file]) => tagged(file, everyTag)));
    for (const { seed, bytes } of mutants(files)) {
      if (bytes.length === 0) continue;
      const copy = await copyOf(bytes, { ...everyTag, title: 'New' }, { like: files[0] });
      expect(copy.length, `mutant ${seed}`).toBeGreaterThan(0);
    }
  });
});
