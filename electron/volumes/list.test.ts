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

test('names the missing addon, and what to do instead', async () => {
  vi.doMock('drivelist', () => {
    throw new Error('Could not locate the bindings file.');
  });
  const { listVolumes } = await import('./list.ts');
  await expect(listVolumes()).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('drivelist'),
    remedy: expect.stringContaining('folder'),
  });
});
