import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeId3Frames, encodeId3v2, textFrame } from '../../../shared/formats/mpeg/id3.ts';
import { allowOnlyNamedErrors, mutants } from '../../../shared/formats/testing/mutate.ts';
import { noTags } from '../../../shared/tags.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { flac } from '../testing/flac.ts';
import { mp3, mp3Frames, wav } from '../testing/music.ts';
import { framesOf } from '../testing/firmware-view.ts';
import { corpus } from '../testing/scratch.ts';
import { examineAudio } from './examine.ts';
import { sample } from './testing/samples.ts';

const examine = (...parts: Uint8Array[]) =>
  examineAudio(bytesSource(Buffer.concat(parts)), 'name.mp3');
const id3v1 = Buffer.from('TAGOld title'.padEnd(128, '\0'));
const lyrics = Buffer.from('LYRICSBEGININD0000200000021LYRICS200');

function ape(content: Uint8Array) {
  const footer = Buffer.from('APETAGEX'.padEnd(32, '\0'));
  footer.writeUInt32LE(2000, 8);
  footer.writeUInt32LE(content.length + 32, 12);
  return Buffer.concat([content, footer]);
}

describe('frames', () => {
  it('are found among any tags and junk', async () => {
    const junk = fc.uint8Array({ max: 0xfe, maxLength: 600 });
    // Both of these tags hold what looks like audio, as a cover may.
    const id3v2 = encodeId3Frames([{ id: 'GEOB', body: mp3Frames({ frames: 4 }) }]);
    const trailers = fc.constantFrom(
      [],
      [id3v1],
      [ape(mp3Frames({ frames: 4 })), lyrics, id3v1],
      [id3v2],
    );
    const run = fc.record({
      seed: fc.nat(),
      frames: fc.integer({ min: 3, max: 9 }),
      bitrate: fc.constantFrom(32, 128, 320),
    });
    await fc.assert(
      fc.asyncProperty(
        junk,
        run,
        junk,
        run,
        trailers,
        async (lead, first, gap, second, trailer) => {
          const audio = [mp3Frames(first), mp3Frames(second)] as const;
          const file = Buffer.concat([id3v2, lead, audio[0], gap, id3v2, audio[1], ...trailer]);
          expect((await framesOf(file)).equals(Buffer.concat(audio))).toBe(true);
        },
      ),
    );
  });

  it('are counted across read buffers, not taken from a Xing frame', async () => {
    const xing = mp3Frames({ frames: 1 });
    xing.write('Xing\0\0\0\x01\0\x10\0\0', 36, 'latin1');
    const audio = [
      xing,
      mp3Frames({ frames: 3000, bitrate: 320 }),
      mp3Frames({ frames: 999, bitrate: 32 }),
    ];
    expect(await examine(...audio)).toMatchObject({
      frames: 3999,
      durationMs: 104_464,
      ranges: { length: 1 },
    });
  });

  it.each([[[]], [[id3v1]], [[encodeId3v2(noTags, { padding: 500 })]]])(
    'leave out a last one that is cut',
    async (trailer) => {
      expect((await examine(mp3Frames().subarray(0, -50), ...trailer)).frames).toBe(19);
    },
  );

  it('are refused where dropping a second sample rate would lose music', async () => {
    const joined = examine(mp3Frames({ frames: 99 }), mp3Frames({ frames: 99, sampleRate: 48000 }));
    await expect(joined).rejects.toThrow(/sample rate changes/);
  });

  it('keep their fingerprint under other tags, and lose it with one byte', async () => {
    const changed = mp3Frames();
    changed[5000] = 1;
    const prints = [mp3({ title: 'A' }), mp3({ title: 'Longer' }), changed].map(
      async (file) => (await examine(file)).fingerprint,
    );
    const [first, retagged, other] = await Promise.all(prints);
    expect([retagged === first, other === first]).toEqual([true, false]);
  });
});

describe('tags', () => {
  const title = 'さくら Ночь 🎵';
  const utf16 = Buffer.from(title, 'utf16le');

  it.each([
    ['Latin-1', 0, Buffer.from('Café', 'latin1'), 'Café'],
    ['Windows-1252 that is marked Latin-1', 0, Buffer.from('It\x92s', 'latin1'), 'It’s'],
    ['UTF-8 that is marked Latin-1', 0, Buffer.from(title), title],
    ['UTF-16', 1, Buffer.concat([Buffer.of(0xff, 0xfe), utf16]), title],
    [
      'UTF-16 with a big-endian mark',
      1,
      Buffer.concat([Buffer.of(0xff, 0xfe), utf16]).swap16(),
      title,
    ],
    ['UTF-16BE', 2, Buffer.from(utf16).swap16(), title],
    ['UTF-8', 3, Buffer.from(title), title],
  ])('are read in %s', async (_, encoding, text, expected) => {
    const tag = encodeId3Frames([{ id: 'TIT2', body: Uint8Array.of(encoding, ...text) }]);
    tag[3] = 4;
    expect((await examine(tag, mp3Frames())).tags.title).toBe(expected);
  });

  it.each(['AC/DC', 'One / Two', '一 / 二'])('keep the slash in %s', async (artist) => {
    expect((await examine(mp3({ artist }))).tags.artist).toBe(artist);
  });

  it('do not take an artist’s spelling from another frame', async () => {
    const tag = encodeId3Frames([textFrame('TPE1', 'AC/DC'), textFrame('TIT2', 'Ode to AC / DC')]);
    expect((await examine(tag, mp3Frames())).tags.artist).toBe('AC/DC');
  });

  it('take the track number of ID3v2 over that of ID3v1', async () => {
    const stale = Buffer.from(id3v1).fill(7, 126, 127);
    expect((await examine(mp3({ trackNumber: 300 }), stale)).tags.trackNumber).toBe(300);
  });

  it('come back as they were written', async () => {
    const text = fc.stringMatching(/^[a-zé日][a-z/:é日]{0,20}$/);
    const number = fc.nat(99);
    const tags = fc.record({
      title: text,
      artist: text,
      album: text,
      albumArtist: text,
      trackNumber: number,
      discNumber: number,
      rating: fc.nat(5),
    });
    await fc.assert(
      fc.asyncProperty(tags, async (written) => {
        expect((await examine(mp3({ ...written, year: 1999, genre: 'Rock' }))).tags).toEqual({
          ...written,
          year: 1999,
          genre: 'Rock',
        });
      }),
    );
  });
});

it.each([
  ['aac.m4a', 'mp4a', 'drms'],
  [
    'v2.wma',
    '\x40\x52\xd1\x86\x1d\x31\xd0\x11\xa3\xa4',
    '\xfb\xb3\x11\x22\x23\xbd\xd2\x11\xb4\xb7',
  ],
])('names DRM as the cause when %s is locked', async (name, plain, locked) => {
  const file = sample(name).toString('latin1').replace(plain, locked);
  await expect(examine(Buffer.from(file, 'latin1'))).rejects.toMatchObject({ code: 'protected' });
});

async function examineMutants(samples: Uint8Array[]) {
  for (const { seed, bytes } of mutants(samples)) {
    await examine(bytes).catch((error) => allowOnlyNamedErrors(error, seed));
  }
}

it('ends in a value or a named error on a mutated file', () =>
  examineMutants([
    mp3({ title: 'A', frames: 5 }),
    wav({ seconds: 0.01 }),
    flac({ seconds: 0.01, title: 'B' }),
    ...['aac.aac', 'burst.m4b', 'burst.mp3', 'burst.opus', 'v2.wma', 'wavpack.wv'].map(sample),
  ]));

it.skipIf(!corpus)('does so on mutants of files that other programs wrote', () => {
  const folder = join(corpus, 'audio');
  const names = readdirSync(folder).filter((name) => /-full\.|^ape|free|in-/.test(name));
  return examineMutants(names.map((name) => readFileSync(join(folder, name))));
});
