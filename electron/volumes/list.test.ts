import { beforeEach, expect, test, vi } from 'vitest';

beforeEach(() => vi.resetModules());

test('lists each mounted volume once, whatever its drive says of itself', async () => {
  const mac = { path: '/', label: 'Mac' };
  const drives = [
    { device: 'container', isReadOnly: false, mountpoints: [mac] },
    { device: 'disk', isReadOnly: false, mountpoints: [mac, { path: '[SWAP]', label: null }] },
    { device: 'stick', isReadOnly: true, isRemovable: false, mountpoints: [{ path: 'E:\\' }] },
    { device: 'empty slot', isReadOnly: false, mountpoints: [] },
  ];
  vi.doMock('drivelist', () => ({ list: async () => drives }));
  const { listVolumes } = await import('./list.ts');
  expect(await listVolumes()).toEqual([
    { path: '/', label: 'Mac', device: 'disk', readOnly: false },
    { path: 'E:\\', label: '', device: 'stick', readOnly: true },
  ]);
});

test.each([
  ['its addon is missing', () => Promise.reject(new Error('Could not locate the bindings file.'))],
  ['it fails', async () => ({ list: () => Promise.reject(new Error('spawn lsblk ENOENT')) })],
])('asks the system in place of drivelist when %s', async (_, drivelist) => {
  const volumes = [{ path: 'E:\\', label: '', device: 'E:', readOnly: false }];
  vi.doMock('drivelist', drivelist);
  vi.doMock('./systems/current.ts', () => ({
    currentSystem: () => ({ volumes: async () => volumes }),
  }));
  const { listVolumes } = await import('./list.ts');
  expect(await listVolumes()).toEqual(volumes);
});

test('says what to do instead on a system that it does not know', async () => {
  vi.doMock('drivelist', () => Promise.reject(new Error('Could not locate the bindings file.')));
  vi.doMock('./systems/current.ts', () => ({ currentSystem: () => undefined }));
  const { listVolumes } = await import('./list.ts');
  await expect(listVolumes()).rejects.toMatchObject({
    code: 'unsupported',
    remedy: expect.stringContaining('folder'),
  });
});
