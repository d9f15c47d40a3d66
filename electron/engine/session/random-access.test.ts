import { parseFile } from 'music-metadata';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { corpus } from '../testing/scratch.ts';
import { readHeaderOf } from './random-access.ts';

describe.skipIf(!corpus)('audio that other programs wrote', () => {
  it.each(['aiff-full.aiff', 'float64.wav', 'pcm8-id3.wav'])(
    '%s has the format that music-metadata reads',
    async (name) => {
      const path = join(corpus, 'audio', name);
      const { format } = await parseFile(path);
      expect(await readHeaderOf(path)).toMatchObject({
        channels: format.numberOfChannels,
        sampleRate: format.sampleRate,
        sampleBytes: format.bitsPerSample! / 8,
        storedFrames: format.numberOfSamples,
      });
    },
  );

  it('declines MP3 in a WAV', async () => {
    await expect(readHeaderOf(join(corpus, 'audio', 'mp3-in-wav.wav'))).rejects.toMatchObject({
      code: 'unsupported',
    });
  });
});
