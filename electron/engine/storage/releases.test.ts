// What the first release stored, kept as it wrote it: three players synced from `music`, with one
// track rated afterwards, and its folder on the computer. A new format version adds a folder.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { cradleHome } from '../home.ts';
import { listBackups } from '../players/backups.ts';
import { mp3 } from '../testing/music.ts';
import { eachModel, playerAt } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';

const stored = join(import.meta.dirname, '../testing/stored-v1');

function copyOf(name: string) {
  const folder = scratch();
  cpSync(join(stored, name), folder, { recursive: true });
  return folder;
}

beforeAll(() => cpSync(join(stored, 'home'), cradleHome(), { recursive: true }));

describe.each(eachModel)('a %s stored in version 1', (model) => {
  it('opens whole', async () => {
    const player = playerAt(copyOf(model));
    expect(await player.view()).toMatchObject({
      notices: [],
      unsettled: false,
      settings: { sync: { library: '/music', delete: true } },
    });
    expect(await player.tracks()).toMatchObject([
      { title: 'Ebb', album: 'Tides', rating: 5, origin: { source: '/music/Tides/1.mp3' } },
      { title: '満潮', trackNumber: 2, rating: 2, durationMs: 104 },
      { title: 'Slack', artist: 'Shore', rating: 0 },
    ]);
    expect((await player.lists()).Evening).toEqual(['Slack', 'Ebb']);
    expect(await player.findings()).toEqual([]);
  });

  it('knows its music again, converted or not', async () => {
    const plan = await playerAt(copyOf(model)).plan({ kind: 'add', paths: [copyOf('music')] });
    expect(plan).toMatchObject({ changes: [], present: { length: 3 } });
  });

  it('knows a track that it numbered by an ID3v1 tag', async () => {
    // With these two tags, version 1 read the file as it read the first track.
    const tags = { title: 'Ebb', artist: 'Shore', album: 'Tides' };
    const id3v1 = Buffer.from('TAG'.padEnd(128, '\0')).fill(1, 126, 127).fill(255, 127);
    const renumbered = mp3({ seed: 1, frames: 4, ...tags, trackNumber: 7 });
    const paths = [scratch({ 'a.mp3': Buffer.concat([renumbered, id3v1]) })];
    const player = playerAt(copyOf(model));
    await player.done({ kind: 'add', paths });
    expect(await player.tracks()).toHaveLength(3);
    expect(await player.track('Ebb')).toMatchObject({ trackNumber: 7, rating: 5 });
  });

  it('takes back an index that the computer kept', async () => {
    const player = playerAt(copyOf(model));
    const [, beforeRating] = await listBackups(player.root);
    await player.done({ kind: 'restore', backup: beforeRating!.id });
    expect(await player.track('Ebb')).toMatchObject({ rating: 0 });
  });
});
