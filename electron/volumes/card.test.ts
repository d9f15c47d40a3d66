import { beforeEach, expect, test, vi } from 'vitest';
import { cardBeside } from './card.ts';
import { eject } from './eject.ts';

const disks = new Map([
  ['/stick', { device: 'stick', unit: 1 }],
  ['/memory', { device: 'player', unit: 0 }],
  ['/card', { device: 'player', unit: 1 }],
]);
const mounted = new Set<string>();
const system = {
  mountAt: async (path: string) => (mounted.has(path) ? { path, device: path } : undefined),
  usbDisks: async () => disks,
  eject: vi.fn(),
};
vi.mock('./list.ts', () => ({ listVolumes: async () => [...mounted].map((path) => ({ path })) }));
vi.mock('./systems/current.ts', () => ({
  findMount: (path: string) => system.mountAt(path).then((mount) => mount && { system, mount }),
}));

beforeEach(() => {
  for (const path of disks.keys()) mounted.add(path);
  system.eject.mockReset().mockImplementation(({ path }) => mounted.delete(path));
});

test('only the second disk of the player’s own device is its card', async () => {
  expect(await cardBeside('/memory')).toEqual({ path: '/card' });
  expect(await cardBeside('/card')).toBeUndefined();
  mounted.delete('/card');
  expect(await cardBeside('/memory')).toBeUndefined();
});

test('ejecting takes the card and then the memory, or both at once', async () => {
  expect(await eject('/memory', '/card')).toBe('ejected');
  expect(system.eject.mock.calls.map(([{ path }]) => path)).toEqual(['/card', '/memory']);

  mounted.add('/memory').add('/card');
  system.eject.mockClear().mockImplementation(() => mounted.clear());
  expect([await eject('/memory', '/card'), system.eject.mock.calls.length]).toEqual(['ejected', 1]);
});

test('the memory stays mounted while the card is in use', async () => {
  system.eject.mockRejectedValueOnce(new Error('busy'));
  await expect(eject('/memory', '/card')).rejects.toThrow('busy');
  expect(mounted.has('/memory')).toBe(true);
});
