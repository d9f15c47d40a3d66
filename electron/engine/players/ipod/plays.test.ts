// Each play on an iPod reaches the library exactly once, whatever happens to the track or the iPod.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { toIpodTime } from '../../../../shared/formats/ipod/tracks.ts';
import { readLibrary } from '../../catalogue/catalogue.ts';
import { newPlayer } from '../../testing/players.ts';
import { scratch, writeFiles } from '../../testing/scratch.ts';
import { album, song, sync } from '../../testing/synced.ts';
import { paths } from './device.ts';
import { ipodAt } from './testing/ipods.ts';

beforeEach(() => void vi.stubEnv('CRADLE_HOME', scratch()));
afterEach(() => void vi.unstubAllEnvs());

const files = album('A', 1, 2);
const played = (plays: number, day: number) => ({
  plays,
  lastPlayedAt: toIpodTime(new Date(2020, 0, day)),
});

async function synced() {
  const [ipod, library] = [ipodAt((await newPlayer('ipod')).root), scratch(files)];
  await sync(ipod, library);
  const first = async () => (await readLibrary(library)).albums[0]!.tracks[0]!;
  const plays = async (player = ipod) => (await sync(player, library), (await first()).playCount);
  return { ipod, library, first, plays };
}

it('gives the library the stars and plays of a track that is deleted before the next sync', async () => {
  const { ipod, first } = await synced();
  ipod.use({ A1: { ...played(2, 1), rating: 80 } });
  await ipod.done({ kind: 'remove', tracks: await ipod.ids('A1') });
  expect(await first()).toMatchObject({ playCount: 2, tags: { rating: 4 } });
});

it('deletes a played track although its library is away', async () => {
  const { ipod, library } = await synced();
  ipod.use({ A1: played(2, 1) });
  rmSync(library, { recursive: true });
  await ipod.done({ kind: 'remove', tracks: await ipod.ids('A1') });
  expect(await ipod.titles()).toEqual(['A2']);
});

it('counts the plays of a fresh copy that has been played as often as the old one', async () => {
  const { ipod, library, plays } = await synced();
  ipod.use({ A1: played(1, 1) });
  await ipod.done({ kind: 'remove', tracks: await ipod.ids('A1') });
  await ipod.done({ kind: 'sync', library });
  ipod.use({ A1: played(1, 2) });
  expect(await plays()).toBe(2);
});

it('counts nothing again once Cradle’s state is lost', async () => {
  const { ipod, plays } = await synced();
  ipod.use({ A1: played(3, 1), A2: played(1, 1) });
  await plays();
  ipod.use({ A2: played(1, 2) });
  rmSync(join(ipod.root, '.cradle'), { recursive: true });
  expect(await plays()).toBe(3);
});

it('counts nothing again when an older database comes back', async () => {
  const { ipod, plays } = await synced();
  ipod.use({ A1: played(3, 1) });
  await plays();
  const older = ipod.read(paths.database);
  ipod.use({ A1: played(2, 2) });
  expect(await plays()).toBe(5);
  writeFiles(ipod.root, { [paths.database]: older });
  expect([await plays(), (await ipod.track('A1')).playCount]).toEqual([5, 3]);
});

it('counts nothing again when a track comes out of the bin onto another iPod', async () => {
  const { ipod, plays } = await synced();
  ipod.use({ A1: played(3, 1) });
  await plays();
  const other = ipodAt((await newPlayer('ipod')).root);
  const { undo } = await ipod.done({ kind: 'remove', tracks: await ipod.ids('A1') });
  await other.done({ ...undo, isUndo: false });
  expect([await plays(other), (await other.track('A1')).playCount]).toEqual([3, 3]);
});

it('adds up the plays of two copies that are merged', async () => {
  const ipod = ipodAt((await newPlayer('ipod')).root);
  await ipod.add({ '1.mp3': song(1, 'Song'), '2.mp3': song(1, 'Song', { trackNumber: 2 }) });
  ipod.use({ Song: played(2, 1) });
  await ipod.done({ kind: 'merge-duplicates' });
  expect(await ipod.tracks()).toMatchObject([{ playCount: 4 }]);
});
