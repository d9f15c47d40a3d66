import { expect, it } from 'vitest';
import { allowOnlyNamedErrors, mutants } from '../testing/mutate.ts';
import { frameBytesOf } from './format.ts';
import { readPcmHeader } from './header.ts';
import { decodeChannel } from './samples.ts';
import { aiffOf, inMemory, noise, wavOf } from './testing/files.ts';
import { encodeWavHeader } from './wav.ts';

async function decode(file: Uint8Array) {
  const header = await readPcmHeader(inMemory(file));
  const bytes = file.subarray(
    header.dataStart,
    header.dataStart + header.storedFrames * frameBytesOf(header),
  );
  const channels = Array.from({ length: header.channels }, (_, channel) => {
    const samples = new Float32Array(header.storedFrames);
    decodeChannel(bytes, header, channel, { samples, at: 0, step: 1 });
    return samples;
  });
  return { sampleRate: header.sampleRate, channels };
}

const cases = ([16, 24, 32, 'float'] as const).flatMap((depth) => {
  const bits = depth === 16 ? 16 : 24;
  const channels = [
    noise(1, 33, bits),
    noise(2, 33, bits),
    Float32Array.from({ length: 33 }, (_, at) => (at % 2) - 1),
  ];
  return [
    { name: `${depth} WAV`, channels, file: wavOf(channels, { depth, id: '01'.repeat(12) }) },
    { name: `${depth} AIFF`, channels, file: aiffOf(channels, depth) },
    ...(depth === 'float'
      ? []
      : [{ name: `${depth} AIFF-C`, channels, file: aiffOf(channels, depth, 'sowt') }]),
  ];
});

it.each(cases)('decodes a $name exactly', async ({ channels, file }) => {
  expect(await decode(file)).toEqual({ sampleRate: 48_000, channels });
});

it('decodes 24-bit mono exactly at any length', async () => {
  for (let frames = 1; frames < 10; frames++) {
    const samples = new Float32Array(frames);
    const file = wavOf([noise(frames, frames, 24)]);
    const header = await readPcmHeader(inMemory(file));
    decodeChannel(
      new Uint8Array(file.subarray(header.dataStart, header.dataStart + frames * 3)),
      header,
      0,
      { samples, at: 0, step: 1 },
    );
    expect(samples).toEqual(noise(frames, frames, 24));
  }
});

it('reads a recording whose size was never written', async () => {
  const file = wavOf([noise(1, 10)]);
  file.writeUInt32LE(0, file.indexOf('data') + 4);
  expect((await decode(file)).channels).toEqual([noise(1, 10)]);
});

it('declines compressed audio', async () => {
  await expect(decode(aiffOf([noise(1, 9)], 16, 'ulaw'))).rejects.toMatchObject({
    code: 'unsupported',
  });
});

it.each([
  [2, 1000, 'RIFF'],
  [6, 1000, 'RIFF'],
  [1, 2 ** 30 - 166, 'RIFF'],
  [1, 2 ** 30 - 165, 'RF64'],
])('writes %d channels of %d frames as %s', async (channels, frames, magic) => {
  const facts = { channels, frames, sampleRate: 96_000, sampleBytes: 4, coding: 'float' } as const;
  const header = Buffer.from(encodeWavHeader(facts));
  const size = header.length + channels * frames * 4;
  expect(header.toString('latin1', 0, 4)).toBe(magic);
  expect(magic === 'RIFF' ? header.readUInt32LE(4) : Number(header.readBigUInt64LE(20))).toBe(
    size - 8,
  );
  expect(await readPcmHeader({ ...inMemory(header), size })).toMatchObject({
    ...facts,
    storedFrames: frames,
  });
});

it('ends every mutant in samples or a named error', async () => {
  for (const { seed, bytes } of mutants(cases.map(({ file }) => file))) {
    await decode(bytes).catch((error) => allowOnlyNamedErrors(error, seed));
  }
});
