import { describe, expect, it } from 'vitest';
import { encodeId3Frames } from '../../../shared/formats/mpeg/id3.ts';
import { allowOnlyNamedErrors, mutants } from '../../../shared/formats/testing/mutate.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { mp3Frames } from '../testing/music.ts';
import { embeddedPicture, pixelsOf, scalePicture } from './pictures.ts';
import { sample } from './testing/samples.ts';

const red = sample('red.png');
const pictureIn = async (...parts: Uint8Array[]) => {
  const picture = await embeddedPicture(bytesSource(Buffer.concat(parts)));
  return picture && Buffer.from(picture);
};

/** From the header of a baseline frame. */
function sizeOf(jpeg: Uint8Array) {
  const bytes = Buffer.from(jpeg);
  const frame = bytes.indexOf('ffc00011', 0, 'hex');
  return [bytes.readUInt16BE(frame + 7), bytes.readUInt16BE(frame + 5)];
}

describe('an embedded picture', () => {
  it.each(['cover.flac', 'cover.mka'])('comes out of %s as it went in', async (name) => {
    expect(await pictureIn(sample(name))).toEqual(red);
  });

  it('is the front cover where there are several', async () => {
    const frame = (type: number, picture: Uint8Array) => ({
      id: 'APIC',
      body: Buffer.concat([Buffer.from('\0image/png\0'), Buffer.of(type, 0), picture]),
    });
    const tag = encodeId3Frames([frame(4, sample('huge.png')), frame(3, red)]);
    expect(await pictureIn(tag, mp3Frames())).toEqual(red);
  });

  it.each(['aac.m4a', 'opus.webm'])('is missing from %s', async (name) => {
    expect(await pictureIn(sample(name))).toBeUndefined();
  });
});

describe('scaling', () => {
  it('fits the pixels into a black square of any side', async () => {
    const pixels = await pixelsOf(red, 75);
    const redAt = (row: number) => pixels[3 * (75 * row + 37)]!;
    expect([pixels.length, redAt(0), redAt(37) > 200]).toEqual([75 * 75 * 3, 0, true]);
  });

  it('gives a baseline JPEG of the same shape, and never a larger one', async () => {
    const jpeg = await scalePicture(red, 200);
    expect(sizeOf(jpeg)).toEqual([64, 32]);
    expect(sizeOf(await scalePicture(jpeg, 16))).toEqual([16, 8]);
  });

  it('copes with a picture of many shades', async () => {
    expect(sizeOf(await scalePicture(sample('detailed.jpg'), 90))).toEqual([90, 90]);
  });

  it.each([
    ['has 49 million pixels', sample('huge.png'), 'damaged'],
    ['is cut short', red.subarray(0, 40), 'damaged'],
    ['is text', Buffer.from('#EXTM3U'), 'unsupported'],
    ['has 33 MB', Buffer.alloc(33 << 20, red), 'limit'],
  ])('refuses a picture that %s', async (_, bytes, code) => {
    await expect(scalePicture(bytes, 100)).rejects.toMatchObject({ code });
  });
});

it('ends in a picture, none or a named error on a mutated file', async () => {
  for (const { seed, bytes } of mutants([sample('cover.flac')])) {
    await pictureIn(bytes).catch((error) => allowOnlyNamedErrors(error, seed));
  }
  // Each run of FFmpeg takes a while.
  for (const { seed, bytes } of mutants([red, sample('detailed.jpg')])) {
    if (seed % 25 > 0) continue;
    await scalePicture(bytes, 16).catch((error) => allowOnlyNamedErrors(error, seed));
  }
});
