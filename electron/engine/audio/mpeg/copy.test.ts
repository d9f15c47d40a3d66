import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Span } from '../../../../shared/audio-format.ts';
import { crc16 } from '../../../../shared/formats/mpeg/crc.ts';
import { encodeInfoFrame, readInfoFrame } from '../../../../shared/formats/mpeg/info-frame.ts';
import { mutations } from '../../../../shared/formats/testing/mutate.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { mp3Frames } from '../../testing/music.ts';
import { examineAudio } from '../examine.ts';
import { counting } from '../testing/counting.ts';
import { sample } from '../testing/samples.ts';

const gaps = { delay: 576, padding: 1000 };
const sound = Buffer.concat([mp3Frames({ frames: 30, bitrate: 320 }), mp3Frames({ frames: 70 })]);
const info = encodeInfoFrame({ header: sound, frames: 100, bytes: sound.length, gaps });
const file = Buffer.concat([info, sound]);

async function copyOf(bytes: Uint8Array, span?: Span) {
  const examined = await examineAudio(bytesSource(bytes), 'name', undefined, span);
  const frames = Buffer.concat(examined.ranges.map(({ start, end }) => bytes.subarray(start, end)));
  return {
    ...examined,
    copied: frames,
    info: examined.infoFrame && readInfoFrame(examined.infoFrame),
  };
}

describe('an Info frame', () => {
  it('is read as ffmpeg wrote it', async () => {
    const { copied } = await copyOf(sample('burst.mp3'));
    const { frames, bytes, gaps } = readInfoFrame(copied)!;
    expect([bytes, frames! * 1152 - gaps!.delay - gaps!.padding]).toEqual([copied.length, 220_500]);
  });

  it('has the checksum that LAME gives it, and room at any bit rate', () => {
    expect(crc16(Buffer.from('123456789'))).toBe(0xbb3d);
    expect(Buffer.from(info).readUInt16BE(190)).toBe(crc16(info.subarray(0, 190)));
    const header = mp3Frames({ bitrate: 32, sampleRate: 48_000 });
    expect(readInfoFrame(encodeInfoFrame({ header, frames: 1, bytes: 96, gaps }))?.gaps).toEqual(
      gaps,
    );
  });

  it('is read from any mutant, or not at all', () => mutations([info], readInfoFrame));
});

describe('a copy of a whole file', () => {
  it('keeps an Info frame that is true, and plays as long as the recording', async () => {
    const { copied, infoFrame, durationMs } = await copyOf(file);
    expect([copied.equals(file), infoFrame, durationMs]).toEqual([true, undefined, 2577]);
  });

  it('gets a new Info frame where frames were lost, and keeps its fingerprint', async () => {
    const cut = file.subarray(0, -10 * 417);
    const { copied, info: mended, infoFrame, fingerprint } = await copyOf(cut);
    expect(copied.equals(cut.subarray(info.length))).toBe(true);
    const bytes = infoFrame!.length + copied.length;
    expect(mended).toEqual({ frames: 90, bytes, gaps: { delay: 576, padding: 0 } });
    expect(fingerprint).toMatch(new RegExp(`^${cut.length}:`));
  });
});

describe('copies of spans', () => {
  it('join up to the frames of the source, each within half a frame of its place', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1200, max: 50_000 }),
        fc.integer({ min: 60_000, max: 110_000 }),
        async (a, b) => {
          const spans = [{ start: 0, end: a }, { start: a, end: b }, { start: b }];
          const copies = await Promise.all(spans.map((span) => copyOf(file, span)));
          expect(Buffer.concat(copies.map(({ copied }) => copied)).equals(sound)).toBe(true);
          expect(Math.abs(copies[0]!.frames * 1152 - 1105 - a)).toBeLessThanOrEqual(576);
          expect(copies.map(({ info }) => [info?.frames, info?.gaps])).toEqual([
            [copies[0]!.frames, { delay: 576, padding: 0 }],
            [copies[1]!.frames, undefined],
            [copies[2]!.frames, { delay: 0, padding: 1000 }],
          ]);
          expect(new Set(copies.map(({ fingerprint }) => fingerprint)).size).toBe(3);
        },
      ),
      { seed: 3, numRuns: 25 },
    );
  });

  it('do not each read a long file from its start', async () => {
    const book = counting(mp3Frames({ frames: 100, bitrate: 64 }), mp3Frames({ frames: 19_900 }));
    for (let start = 0; start < 20_000 * 1152; start += 2000 * 1152) {
      const { frames } = await examineAudio(book, 'name', undefined, {
        start,
        end: start + 2000 * 1152,
      });
      expect(frames).toBe(2000);
    }
    expect(book.bytesRead).toBeLessThan(2.5 * book.size);
  });

  it('are refused behind the end', async () => {
    await expect(copyOf(file, { start: 200_000 })).rejects.toMatchObject({ code: 'damaged' });
  });
});
