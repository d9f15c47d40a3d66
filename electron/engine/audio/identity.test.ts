import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encodeId3v2 } from '../../../shared/formats/mpeg/id3.ts';
import { editApeTag } from '../../../shared/formats/tags/ape.ts';
import { mutants } from '../../../shared/formats/testing/mutate.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { mp3, mp3Frames, wav } from '../testing/music.ts';
import { corpus } from '../testing/scratch.ts';
import { everyTag, identityOfFile, taggable, tagged } from '../testing/tagged.ts';
import { examineAudio } from './examine.ts';
import { fingerprintOf, identityOf } from './identity.ts';
import { pagesFrom } from './payload/ogg.ts';
import { sniff } from './sniff.ts';
import { vorbis } from './testing/containers.ts';
import { sample } from './testing/samples.ts';

async function fingerprint(file: Uint8Array) {
  return fingerprintOf(bytesSource(file), await sniff(bytesSource(file)));
}

const ape = editApeTag(new Uint8Array(), { tags: everyTag });
const id3v1 = Buffer.from('TAG'.padEnd(128));
const others = ['burst.mka', 'opus.webm', 'alac.caf', 'rf64.wav', 'tta.tta', 'ac3.ac3'];

describe('a track’s identity', () => {
  it('is what players and libraries have stored', async () => {
    const files = [mp3({ frames: 400 }), wav(), sample('opus.opus')];
    expect(await Promise.all(files.map(identityOfFile))).toMatchInlineSnapshot(`
      [
        "3kpc-cf2706932814bef7",
        "1w20-0886a9d27940855d",
        "9i0-5fdefd91cdbb3701",
      ]
    `);
  });

  it.each(taggable)('outlives a retag of %s', async (_, file) => {
    // In Ogg, this spans pages and so renumbers all that follow.
    const retagged = await tagged(file, {
      ...everyTag,
      comment: 'x'.repeat(30_000),
      title: '夜'.repeat(30_000),
    });
    expect(retagged.length).toBeGreaterThan(file.length + 80_000);
    expect(await identityOfFile(retagged)).toBe(await identityOfFile(file));
    expect(await fingerprint(retagged)).toBe(await fingerprint(file));
  });

  it.each(['burst.mka', 'opus.webm', 'alac.caf', 'rf64.wav'])(
    'leaves out the tags of %s',
    async (name) => {
      const file = sample(name);
      const retagged = Buffer.from(
        file.toString('latin1').replace(/Tone|Burst/, (title) => title.toUpperCase()),
        'latin1',
      );
      expect(retagged).not.toEqual(file);
      expect(await identityOfFile(retagged)).toBe(await identityOfFile(file));
    },
  );

  it('is that of an MP3’s bare frames, whatever surrounds them', async () => {
    const frames = mp3Frames({ frames: 300 });
    const xing = mp3Frames({ frames: 1 });
    xing.write('Xing', 36);
    const lyrics = Buffer.from('LYRICSBEGIN000011LYRICS200');
    const junk = Buffer.alloc(40_000, 'junk');
    const files = [
      [encodeId3v2(everyTag), encodeId3v2(everyTag), xing, frames, ape, lyrics, id3v1],
      [junk, frames, junk],
      [frames.subarray(100, 417), frames, frames.subarray(0, 200), id3v1],
    ];
    for (const parts of files) {
      expect(await identityOfFile(Buffer.concat(parts))).toBe(await identityOfFile(frames));
    }
  });

  it('outlives the cutting of Ogg’s pages in other places', async () => {
    const file = Buffer.from(await vorbis({ seconds: 6 }));
    const parts = [];
    for await (const { bytes, granule, lacing, body } of pagesFrom(bytesSource(file), 0)) {
      if (granule === 0n) parts.push(bytes);
      else {
        const head = bytes.subarray(0, 26);
        parts.push(head, Buffer.of(1, lacing[0]!), body.subarray(0, lacing[0]));
        parts.push(
          head,
          Buffer.of(lacing.length - 1),
          lacing.subarray(1),
          body.subarray(lacing[0]),
        );
      }
    }
    expect(await identityOfFile(Buffer.concat(parts))).toBe(await identityOfFile(file));
  });

  it('tells apart tracks of one length that start and end in silence', async () => {
    const quiet = (seed: number) => wav({ seed, seconds: 4 }).fill(0, 44, 200_000).fill(0, 500_000);
    expect(await identityOfFile(quiet(1))).not.toBe(await identityOfFile(quiet(2)));
  });

  it('leaves one changed byte between its samples to the fingerprint', async () => {
    const file = wav({ seconds: 4 });
    const changed = Buffer.from(file);
    changed[50_000]! ^= 1;
    expect(await identityOfFile(changed)).toBe(await identityOfFile(file));
    expect(await fingerprint(changed)).not.toBe(await fingerprint(file));
  });

  it('takes a few short reads of a long file', async () => {
    const ogg = Buffer.from(await vorbis({ seconds: 60 }));
    for (const file of [mp3({ frames: 5000, title: 'Long' }), wav({ seconds: 10 }), ogg]) {
      const source = bytesSource(file);
      const lengths: number[] = [];
      const read: typeof source.read = (at, into) => (
        lengths.push(into.length),
        source.read(at, into)
      );
      await identityOf({ ...source, read, view: undefined }, await sniff(source));
      expect(lengths.length).toBeLessThanOrEqual(10);
      expect(lengths.reduce((sum, length) => sum + length)).toBeLessThan(170_000);
    }
  });

  it('is found for every mutant', async () => {
    const files = [...taggable.map(([, file]) => file), ...others.map(sample)];
    const layouts = await Promise.all(files.map((file) => sniff(bytesSource(file))));
    for (const { seed, bytes } of mutants(files)) {
      const layout = layouts[seed % files.length]!;
      const frames = layout.frames && {
        start: Math.min(layout.frames.start, bytes.length),
        end: bytes.length,
      };
      const { identity } = await identityOf(bytesSource(bytes), { ...layout, frames });
      expect(identity).toMatch(/^[0-9a-z]+-[0-9a-f]{16}$/);
    }
  });
});

describe.skipIf(!corpus)('the identity of an MP3 from another program', () => {
  // Junk between frames, as an Mp3Wrap file has, counts in the file and is not in the copy.
  const names = corpus
    ? readdirSync(`${corpus}/audio`).filter((name) => /(?<!WRAP\.)mp[23]/.test(name))
    : [];

  it.each(names)('is that of its copy: %s', async (name) => {
    const file = readFileSync(`${corpus}/audio/${name}`);
    const { ranges, infoFrame = new Uint8Array() } = await examineAudio(bytesSource(file), name);
    const copy = Buffer.concat([
      infoFrame,
      ...ranges.map(({ start, end }) => file.subarray(start, end)),
    ]);
    expect(await identityOfFile(copy)).toBe(await identityOfFile(file));
  });
});
