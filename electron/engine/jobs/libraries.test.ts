// A library is known by what it holds, and a track goes only when no one claims it.
import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { ModelId } from '../../../shared/player-models.ts';
import { canLink } from '../testing/links.ts';
import { eachModel, newPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, move, song, sync } from '../testing/synced.ts';

async function synced(model: ModelId) {
  const player = await newPlayer(model);
  const library = scratch({ ...album('A', 1, 3), ...album('B', 11, 1) });
  await sync(player, library);
  return { player, library, elsewhere: join(scratch(), 'Music') };
}

describe.each(eachModel)('a library of the %s', (model) => {
  it('is the same after a move, a retag and a deletion at once', async () => {
    const { player, library, elsewhere } = await synced(model);
    renameSync(library, elsewhere);
    rmSync(join(elsewhere, 'A/2.mp3'));
    writeFiles(elsewhere, { 'A/1.mp3': song(1, 'Fixed', { album: 'A' }) });
    expect((await sync(player, elsewhere)).did).toEqual(['remove A2', 'update Fixed']);
  });

  it('is the same when copied, and goes on from the copy', async () => {
    const { player, library, elsewhere } = await synced(model);
    cpSync(library, elsewhere, { recursive: true });
    expect((await sync(player, elsewhere)).did).toEqual([]);
    rmSync(join(elsewhere, 'A/2.mp3'));
    expect((await sync(player, elsewhere)).did).toEqual(['remove A2']);
  });

  it.skipIf(!canLink)('is the same through a link', async () => {
    const { player, library, elsewhere } = await synced(model);
    symlinkSync(library, elsewhere, 'junction');
    rmSync(join(library, 'A'), { recursive: true });
    expect((await sync(player, elsewhere)).did).toEqual(['remove A1', 'remove A2', 'remove A3']);
  });

  it('is another where the old place still holds what it lacks', async () => {
    const { player, library, elsewhere } = await synced(model);
    cpSync(library, elsewhere, { recursive: true });
    rmSync(join(elsewhere, 'B'), { recursive: true });
    const { did, notices } = await sync(player, elsewhere);
    expect([did, notices.join()]).toEqual([[], expect.stringContaining('not the library')]);
    expect((await sync(player, join(library, 'A'))).did).toEqual([]);
  });

  it('is another where it lacks most, though the old place is gone', async () => {
    const { player, library, elsewhere } = await synced(model);
    renameSync(join(library, 'B'), elsewhere);
    rmSync(library, { recursive: true });
    expect((await sync(player, elsewhere)).did).toEqual([]);
  });

  it('is another on a second disk at the same path, and itself again afterwards', async () => {
    const { player, library, elsewhere } = await synced(model);
    renameSync(library, elsewhere);
    mkdirSync(library);
    writeFiles(library, album('A', 21, 1, { title: 'Other' }));
    expect((await sync(player, library)).did).toEqual(['add Other']);
    rmSync(join(elsewhere, 'A/3.mp3'));
    expect((await sync(player, elsewhere)).did).toEqual(['remove A3']);
  });

  it('gives up a track that two hold only when both have', async () => {
    const { player, library } = await synced(model);
    const second = scratch({ ...album('C', 21, 3), 'shared.mp3': album('A', 1, 1)['A/1.mp3']! });
    await sync(player, second);
    rmSync(join(library, 'A/1.mp3'));
    const { did, notices } = await sync(player, library);
    expect([did, notices]).toEqual([[], ['“A1” is not removed, as another library holds it too.']]);
    rmSync(join(second, 'shared.mp3'));
    expect((await sync(player, second)).did).toEqual(['remove A1']);
  });

  it('leaves a track that the user has since added by hand', async () => {
    const { player, library, elsewhere } = await synced(model);
    renameSync(join(library, 'B'), elsewhere);
    expect((await player.done({ kind: 'add', paths: [elsewhere] })).changes).toEqual([]);
    const { did, notices } = await sync(player, library);
    expect([did, notices]).toEqual([[], ['“B1” is not removed, as it was added by hand.']]);
  });

  it.skipIf(!canLink)('removes no vanished track while a part of it is out of reach', async () => {
    const { player, library } = await synced(model);
    symlinkSync(join(library, 'unmounted'), join(library, 'Disk'), 'junction');
    rmSync(join(library, 'A/1.mp3'));
    const { did, notices } = await sync(player, library, { only: ['A'] });
    expect([did, notices.join()]).toEqual([['remove B1'], expect.stringContaining('may hold it')]);
  });

  it('does not hold what a NAS has binned', async () => {
    const { player, library } = await synced(model);
    move(library, 'B', '#recycle/B');
    expect((await sync(player, library)).did).toEqual(['remove B1']);
  });
});
