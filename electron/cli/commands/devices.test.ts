import { afterEach, expect, test, vi } from 'vitest';
import { newPlayer } from '../../engine/testing/players.ts';
import { scratch } from '../../engine/testing/scratch.ts';
import { listVolumes } from '../../volumes/list.ts';
import { devices } from './devices.ts';

vi.mock('../../volumes/list.ts');
afterEach(() => vi.restoreAllMocks());

async function devicesAmong(...paths: string[]) {
  const volumes = paths.map((path) => ({ path, label: '', device: '', readOnly: false }));
  vi.mocked(listVolumes).mockResolvedValue(volumes);
  const streams = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  await devices({});
  return streams.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
}

test('says why no player may be showing', async () => {
  expect(await devicesAmong(scratch())).toEqual(['', expect.stringMatching(/MTP.*MSC[^]*mounted/)]);
});

test('lists a player beside a disk that cannot be read, and names one that it cannot serve', async () => {
  const { root } = await newPlayer('gmini-220');
  const later = scratch({ 'OMGAUDIO/04CNTINF.DAT': '' });
  const [out, errors] = await devicesAmong(`${root}-gone`, root, later);
  expect(out).toMatch(/^\S+ +gmini-220 .*\n$/);
  expect(errors?.split('\n')).toEqual([expect.stringContaining(later), '']);
});
