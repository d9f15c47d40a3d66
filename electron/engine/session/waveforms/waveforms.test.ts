import {
  copyFileSync,
  readdirSync,
  readFileSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inMemory, wavOf } from '../../../../shared/formats/pcm/testing/files.ts';
import {
  allowOnlyNamedErrors,
  mutants,
  mutations,
} from '../../../../shared/formats/testing/mutate.ts';
import {
  decodeWaveCacheRecord,
  readWaveCacheIndex,
} from '../../../../shared/formats/wavecache/wavecache.ts';
import { cradleHome } from '../../home.ts';
import { corpus } from '../../testing/scratch.ts';
import { projectOf } from '../testing/projects.ts';
import { readWaveform } from './waveforms.ts';

it('measures each channel once, and again when the file or the cache has changed', async () => {
  const fileOf = (level: number) =>
    wavOf([new Float32Array(600).fill(level, 300, 301), new Float32Array(600).fill(-0.25)]);
  const project = await projectOf(
    { files: [{ name: 'A.wav', frames: 600, channels: 2 }] },
    { 'A.wav': fileOf(0.5) },
  );
  const { path } = project.matches[0]!;
  const peaks = async () => (await readWaveform(project, 0)).map((channel) => [...channel]);
  const rewrite = (level: number, time: number) => {
    writeFileSync(path, fileOf(level));
    utimesSync(path, time, time);
  };
  rewrite(0.5, 1000);
  expect(await peaks()).toEqual([[0, 0, 16_384, 0, 0, 0], Array(6).fill(-8192)]);
  rewrite(0.25, 1000);
  expect((await peaks())[0]![2]).toBe(16_384);
  const cache = join(cradleHome(), 'waveforms');
  truncateSync(join(cache, readdirSync(cache)[0]!), 9);
  expect((await peaks())[0]![2]).toBe(8192);
  rewrite(0.125, 2000);
  expect((await peaks())[0]![2]).toBe(4096);
});

it('has no waveform without audio or a readable cache', async () => {
  const project = await projectOf({ files: [{ name: 'A.wav', frames: 9, id: '2a' }] });
  expect(await readWaveform(project, 0)).toEqual([]);
  writeFileSync(join(project.folder, 'WaveCache.wfm'), 'DDZCHX');
  expect(await readWaveform(project, 0)).toEqual([]);
});

describe.skipIf(!corpus)('Pro Tools’ own cache', () => {
  const id = '0000002aee2f4714e6f08000';
  const path = join(corpus, 'wavecache', 'WaveCache.wfm');

  it('stands in for audio that is gone', async () => {
    const project = await projectOf({ files: [{ name: 'A.wav', frames: 9, id }] });
    copyFileSync(path, join(project.folder, 'WaveCache.wfm'));
    const peaks = await readWaveform(project, 0);
    expect(peaks.map(({ length }) => length / 2)).toEqual([37_202, 37_202]);
    expect([peaks[0]!.toSorted()[0], peaks[0]!.toSorted().at(-1)]).toEqual([-32_498, 32_757]);
  });

  it('ends every mutant in a value or a named error', async () => {
    const whole = readFileSync(path);
    const record = (await readWaveCacheIndex(inMemory(whole))).get(id)!;
    mutations([whole.subarray(record.start, record.start + record.size)], decodeWaveCacheRecord);
    const indexOnly = Buffer.concat([
      whole.subarray(0, 20),
      whole.subarray(whole.readUInt32LE(12)),
    ]);
    indexOnly.writeUInt32LE(20, 12);
    for (const { seed, bytes } of mutants([indexOnly])) {
      await readWaveCacheIndex(inMemory(bytes)).catch((error) => allowOnlyNamedErrors(error, seed));
    }
  });
});
