import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CradleError, type Fault } from '../../shared/errors.ts';
import { consentRemedy } from '../../shared/no-player-advice.ts';
import type { ModelId } from '../../shared/player-models.ts';
import { glanceAt } from './glance.ts';
import { listVolumes } from './list.ts';
import { watchPlayers, type FoundPlayer } from './watch.ts';

vi.mock('./list.ts');
vi.mock('./glance.ts');

let disks: Record<string, { medium: string; model?: ModelId; freeBlocks?: number }>;
let changes: string[][];
let refused: string[];
let stop: () => void;
const identify = vi.fn<(path: string) => Promise<ModelId | undefined>>();
const onUnavailable = vi.fn();

const polls = (count: number) => vi.advanceTimersByTimeAsync(count * 1000);
const listDisks = async () =>
  Object.keys(disks).map((path) => ({ path, label: '', device: '/dev/sdb', readOnly: false }));

async function start(initial: typeof disks) {
  disks = initial;
  const onChange = (players: FoundPlayer[], refusals: Fault[]) => {
    changes.push(players.map(({ path, model }) => `${model} at ${path}`));
    refused = refusals.map(({ message }) => message);
  };
  stop = watchPlayers({ identify, onChange, onUnavailable });
  await polls(0);
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.resetAllMocks();
  changes = [];
  identify.mockImplementation(async (path) => disks[path]?.model);
  vi.mocked(listVolumes).mockImplementation(listDisks);
  vi.mocked(glanceAt).mockImplementation(async ({ path }) => {
    const disk = disks[path];
    return disk && { medium: disk.medium, freeBlocks: disk.freeBlocks ?? 0 };
  });
});
afterEach(() => stop());

const walkman = { medium: 'first', model: 'nw-s23' } as const;

test('a player arrives, leaves and comes back, each within one poll', async () => {
  await start({ '/': { medium: 'system' } });
  disks['/a'] = walkman;
  await polls(1);
  delete disks['/a'];
  await polls(1);
  disks['/a'] = walkman;
  await polls(1);
  expect(changes).toEqual([[], ['nw-s23 at /a'], [], ['nw-s23 at /a']]);
});

test('a player and its card are two', async () => {
  await start({
    '/clip': { medium: 'a', model: 'clip-plus' },
    '/card': { medium: 'b', model: 'clip-plus' },
  });
  expect(changes.at(-1)).toEqual(['clip-plus at /clip', 'clip-plus at /card']);
});

test('neither a failed listing nor one that leaves it out unplugs a player', async () => {
  await start({ '/a': walkman });
  vi.mocked(listVolumes).mockRejectedValueOnce(new Error('lsblk died')).mockResolvedValueOnce([]);
  await polls(4);
  expect(changes).toEqual([['nw-s23 at /a']]);
  expect(onUnavailable).not.toHaveBeenCalled();
});

test('listings that keep failing are told once, and so is their return', async () => {
  await start({ '/a': walkman });
  vi.mocked(listVolumes).mockRejectedValue(new Error('lsblk died'));
  await polls(10);
  expect(onUnavailable).toHaveBeenCalledTimes(1);
  delete disks['/a'];
  await polls(1);
  expect(changes).toEqual([['nw-s23 at /a'], []]);
  vi.mocked(listVolumes).mockImplementation(listDisks);
  await polls(3);
  expect(changes).toEqual([['nw-s23 at /a'], [], []]);
});

test('a volume that macOS withholds is named, and appears once the user has consented', async () => {
  const refusal = new CradleError('unreadable', 'Not allowed.', { remedy: consentRemedy });
  identify.mockRejectedValue(refusal);
  await start({ '/a': walkman });
  await polls(30);
  expect(refused).toEqual(['Not allowed.']);
  identify.mockResolvedValue('nw-s23');
  await polls(1);
  expect([changes, refused]).toEqual([[[], ['nw-s23 at /a']], []]);
});

test('another player at the same path is a departure and an arrival', async () => {
  await start({ '/a': walkman });
  disks['/a'] = { ...walkman, medium: 'second' };
  await polls(1);
  expect(changes).toEqual([['nw-s23 at /a'], [], ['nw-s23 at /a']]);
});

test('a player is read once, and any other disk is soon left to sleep', async () => {
  await start({ '/a': walkman, '/backup': { medium: 'other' } });
  disks['/a'] = { ...walkman, freeBlocks: 1 };
  await polls(60);
  expect(identify.mock.calls.flat()).toEqual(['/a', '/backup', '/backup', '/backup']);
});

test('a volume that does not answer at first is asked again', async () => {
  identify.mockRejectedValueOnce(new Error('not ready'));
  await start({ '/a': walkman });
  await polls(1);
  expect(changes).toEqual([[], ['nw-s23 at /a']]);
});

test('a blank volume appears once it has been set up', async () => {
  await start({ '/a': { medium: 'first' } });
  await polls(10);
  disks['/a'] = { ...walkman, freeBlocks: 1 };
  await polls(1);
  expect(changes).toEqual([[], ['nw-s23 at /a']]);
});

test('nothing is reported after it is stopped, even by a poll under way', async () => {
  await start({});
  disks['/a'] = walkman;
  identify.mockImplementation(async () => (stop(), 'nw-s23'));
  await polls(5);
  expect(changes).toEqual([[]]);
  expect(listVolumes).toHaveBeenCalledTimes(2);
});
