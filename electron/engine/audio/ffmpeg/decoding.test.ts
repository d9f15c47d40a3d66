import { describe, expect, it } from 'vitest';
import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import { noTags } from '../../../../shared/tags.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { flac } from '../../testing/flac.ts';
import { wav } from '../../testing/music.ts';
import { describeAudio } from '../describe.ts';
import { wmv } from '../testing/asf.ts';
import { aiff, vorbis } from '../testing/containers.ts';
import { distance, listen } from '../testing/listen.ts';
import { sample } from '../testing/samples.ts';

const song = flac({ seconds: 2 });

describe('every sample arrives, and nothing else', () => {
  it('from FLAC between ID3 tags', async () => {
    const tag = encodeId3v2(noTags, { padding: 999 });
    const tagged = Buffer.concat([tag, song, Buffer.from('TAG'.padEnd(128))]);
    expect((await listen(tagged)).samples).toBe(88_200);
  });

  it('from AIFF with a tag behind the samples', async () => {
    const [left] = (await listen(aiff(1))).channels;
    expect([left!.length, left!.some(Boolean)]).toEqual([44_100, false]);
  });

  it('from AIFF with its sizes left open', async () => {
    const file = aiff(1).subarray(0, -80_008).fill(0, 4, 8);
    const size = file.indexOf('SSND') + 4;
    expect((await listen(file.fill(0, size, size + 4))).samples).toBe(44_100);
  });

  it('from WAV with a chunk of odd length in front, or with its size left open', async () => {
    const plain = wav({ seconds: 0.1 });
    const note = Buffer.from('note\x01\0\0\0x\0');
    const odd = Buffer.concat([plain.subarray(0, 12), note, plain.subarray(12)]);
    expect(await listen(odd)).toEqual(await listen(plain));
    expect((await listen(Buffer.from(plain).fill(0, 40, 44))).samples).toBe(4410);
  });

  it('from each link of a chained Ogg file, whatever its codec and rate', async () => {
    const links = [await vorbis({}), await vorbis({ sampleRate: 22_050, serial: 2 })];
    expect((await listen(Buffer.concat([...links, sample('opus.opus')]))).samples).toBe(99_225);
  });

  it('from ASF with a picture', async () => {
    expect(await listen(wmv())).toEqual(await listen(sample('v2.wma')));
  });

  it('from WMA with the end of an older header behind its own', async () => {
    const plain = sample('v2.wma');
    const end = plain.readUInt32LE(16);
    const file = [plain.subarray(0, end), Buffer.alloc(300, 'old'), plain.subarray(end)];
    expect(await listen(Buffer.concat(file))).toEqual(await listen(plain));
  });
});

describe('a span is cut at the exact sample', () => {
  it.each(['m4b', 'opus', 'mka', 'wv', 'wma', 'mp3', 'flac'])('of %s', async (kind) => {
    const file = kind === 'flac' ? flac({ seconds: 5, channels: 1 }) : sample(`burst.${kind}`);
    const { sampleRate } = (await describeAudio(bytesSource(file), 'name')).format;
    const cut = Math.round(3.4517 * sampleRate);
    const [whole, front, back] = await Promise.all(
      [undefined, { start: 0, end: cut }, { start: cut }].map((span) => listen(file, span)),
    );
    expect(front!.samples).toBe(Math.round((cut * 44_100) / sampleRate));
    const joined = Float32Array.from([...front!.channels[0]!, ...back!.channels[0]!]);
    expect(joined).toHaveLength(whole!.samples);
    // One sample early or late would differ by 0.03.
    expect(distance(joined, whole!.channels[0]!)).toBeLessThan(0.002);
  });

  it('of Vorbis, whose time stamps are wrong just behind a seek', async () => {
    const file = await vorbis({ seconds: 12, clicks: true });
    const [whole] = (await listen(file)).channels;
    for (const start of [176_499, 220_599, 264_699]) {
      const [part] = (await listen(file, { start, end: start + 9000 })).channels;
      expect([part!.length, distance(part!, whole!.subarray(start))]).toEqual([9000, 0]);
    }
  });

  it('across the links of a chain', async () => {
    const chain = Buffer.concat([await vorbis({}), await vorbis({ seconds: 3, serial: 2 })]);
    const [part] = (await listen(chain, { start: 40_000, end: 150_000 })).channels;
    const [whole] = (await listen(chain)).channels;
    expect([part!.length, distance(part!, whole!.subarray(40_000))]).toEqual([110_000, 0]);
  });
});
