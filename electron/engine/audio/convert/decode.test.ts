import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import { mutations } from '../../../../shared/formats/testing/mutate.ts';
import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { noTags } from '../../../../shared/tags.ts';
import { flac } from '../../testing/flac.ts';
import { mp3, wav } from '../../testing/music.ts';
import { corpus } from '../../testing/scratch.ts';
import { demux } from './containers/demux.ts';
import { aiff, inputOf, mp4, vorbis } from './testing/containers.ts';
import { listen } from './testing/listen.ts';
import { sample } from './testing/samples.ts';

type Container = AudioFormat['container'];

// The FLAC decoder prints what it does not like.
vi.spyOn(console, 'error').mockReturnValue();

const song = flac({ seconds: 2 });
const ogg = await vorbis({ seconds: 8 });
const firstHalf = (file: Uint8Array) => file.subarray(0, file.length / 2);
const zeroed = (file: Uint8Array, from: number, to: number) =>
  Buffer.from(file).fill(0, Math.floor(file.length * from), Math.ceil(file.length * to));

describe('every sample arrives, and nothing else', () => {
  it('from FLAC between ID3 tags', async () => {
    const tag = encodeId3v2(noTags, { padding: 999 });
    const tagged = Buffer.concat([tag, song, Buffer.from('TAG'.padEnd(128))]);
    expect((await listen(tagged, 'flac')).channels[0]).toHaveLength(88_200);
  });

  it('from FLAC whose samples spell frame headers', async () => {
    const short = flac({ seconds: 0.01, bitsPerSample: 8, channels: 1 });
    const start = Buffer.from(short).indexOf(Buffer.of(0xff, 0xf8));
    const decoy = Buffer.from(song);
    decoy.set(short.subarray(start, start + 16), 40_000);
    const [stream] = demux(inputOf(decoy), { container: 'flac' });
    expect([...stream!.packets]).toHaveLength(Math.ceil(88_200 / 4096));
  });

  it.each(['tables first', 'tables last', 'fragments'] as const)(
    'from MP4 with %s',
    async (layout) => {
      expect(await listen(mp4(song, layout), 'mp4')).toEqual(await listen(song, 'flac'));
    },
  );

  it('from AIFF with a tag behind the samples', async () => {
    const [left] = (await listen(aiff(1), 'aiff')).channels;
    expect([left!.length, left!.some(Boolean)]).toEqual([44_100, false]);
  });

  it('from WAV with a chunk of odd length in front, or with its size left open', async () => {
    const plain = wav({ seconds: 0.1 });
    const odd = Buffer.concat([
      plain.subarray(0, 12),
      Buffer.from('note\x01\0\0\0x\0'),
      plain.subarray(12),
    ]);
    expect(await listen(odd, 'wav')).toEqual(await listen(plain, 'wav'));
    expect((await listen(Buffer.from(plain).fill(0, 40, 44), 'wav')).channels[0]).toHaveLength(
      4410,
    );
  });

  it('from ADPCM behind an extensible header', async () => {
    const [samples] = (await listen(sample('ima-extensible.wav'), 'wav')).channels;
    expect(samples!.length).toBeGreaterThanOrEqual(4800);
    expect(samples![4500]).toBeCloseTo(Math.sin((2 * Math.PI * 440 * 4500) / 96_000) / 2, 1);
  });

  it('from each link of a chained Ogg file', async () => {
    const chain = Buffer.concat([ogg, await vorbis({ sampleRate: 22_050, serial: 2 })]);
    expect((await listen(chain, 'ogg', 8000)).seconds).toBeCloseTo(9, 2);
  });
});

it('refuses ADPCM of a width that the decoder would turn into noise', async () => {
  const threeBits = sample('ima-extensible.wav').fill(3, 34, 35);
  await expect(listen(threeBits, 'wav')).rejects.toMatchObject({ code: 'unsupported' });
});

describe('a file that is itself short arrives with what it has', () => {
  it.each<[Container, Uint8Array, number]>([
    ['flac', song, 2],
    ['mp4', mp4(song, 'tables first'), 2],
    ['mp4', mp4(song, 'fragments'), 2],
    ['wav', wav({ seconds: 2 }), 2],
    ['ogg', ogg, 8],
  ])('%s', async (container, file, seconds) => {
    const half = await listen(firstHalf(file), container, seconds * 1000);
    expect(half.seconds / seconds).toBeGreaterThan(0.3);
    expect(half.seconds / seconds).toBeLessThanOrEqual(0.5);
  });
});

describe('audio that is lost in decoding is caught', () => {
  it.each<[string, Container, Uint8Array]>([
    ['two wrong bytes in FLAC', 'flac', Buffer.from(song).fill(7, 100_000, 100_002)],
    ['a hole in FLAC', 'flac', zeroed(song, 0.4, 0.6)],
    ['frames cut out of FLAC', 'flac', Buffer.concat([firstHalf(song), song.subarray(250_000)])],
    ['a hole in MP4', 'mp4', zeroed(mp4(song, 'tables last'), 0.4, 0.6)],
    ['a hole in Ogg', 'ogg', zeroed(ogg, 0.4, 0.7)],
  ])('%s', async (_, container, file) => {
    await expect(listen(file, container)).rejects.toMatchObject({
      code: 'conversion-failed',
      message: expect.stringMatching(/^Only [\d.]+ of its [\d.]+ seconds/),
    });
  });

  it('MPEG audio that comes out shorter than its counted frames', async () => {
    await expect(listen(mp3({ frames: 40 }), 'mpeg', 2000)).rejects.toThrow(
      'Only 1.04 of its 2.00',
    );
  });
});

describe('any mutant is cut into packets or gets a named error', () => {
  const small = flac({ seconds: 0.3, bitsPerSample: 8, channels: 1 });
  const adtsFrame = Buffer.from('fff15080013ffc2100', 'hex');
  const free = mp3({ frames: 6 });
  for (let at = 0; at < free.length; at += free.length / 6) free[at + 2] = 0;
  const real = (...names: string[]) =>
    corpus ? names.map((name) => readFileSync(join(corpus, 'audio', name))) : [];
  const samples: [Container, Uint8Array[]][] = [
    ['flac', [small, ...real('rating.flac')]],
    [
      'mp4',
      [
        mp4(flac({ seconds: 0.1 }), 'tables first'),
        mp4(small, 'fragments'),
        ...real('aac-full.m4a', 'alac-full.m4a'),
      ],
    ],
    ['ogg', [ogg, ...real('flac-in-ogg.oga', 'opus-full.opus')]],
    ['wav', [wav({ seconds: 0.001 }), sample('ima-extensible.wav'), ...real('float64.wav')]],
    ['aiff', [aiff(0).subarray(0, 100)]],
    ['adts', [Buffer.alloc(adtsFrame.length * 20, adtsFrame)]],
    ['mpeg', [free, ...real('free-format.mp3')]],
    ['asf', real('wma-full.wma', 'wma-pro.wma')],
  ];
  it.each(samples.filter(([, files]) => files.length > 0))('%s', (container, files) => {
    const cut = (bytes: Uint8Array) =>
      Array.from(demux(inputOf(bytes), { container }), ({ packets }) => [...packets]).flat();
    for (const file of files) expect(cut(file).length).toBeGreaterThan(0);
    mutations(files, cut);
  });
});
