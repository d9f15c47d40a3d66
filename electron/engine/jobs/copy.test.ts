import { describe, expect, it } from 'vitest';
import { framesOf } from '../testing/firmware-view.ts';
import { flac } from '../testing/flac.ts';
import { mp3Frames } from '../testing/music.ts';
import { contentsOf, eachModel, newPlayer } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';
import { album, sync } from '../testing/synced.ts';

const pairs = eachModel.map(
  (model, at) => [model, eachModel[(at + 1) % eachModel.length]!] as const,
);

describe.each(pairs)('copying from the %s to the %s', (fromModel, toModel) => {
  it('brings audio, tags, stars and playlists, once, and leaves the first alone', async () => {
    const [from, to] = [await newPlayer(fromModel), await newPlayer(toModel)];
    const library = scratch({
      ...album('A', 1, 2, { genre: 'Folk', year: 1999 }),
      'F/f.flac': flac({ seconds: 0.2, title: 'F', album: 'F' }),
    });
    await sync(from, library);
    await from.rate('A2', 4);
    await from.makeList('Mix', 'F', 'A1');
    const before = contentsOf(from.root);
    const request = { kind: 'copy' as const, from: from.root };
    expect((await to.done(request)).skipped).toEqual([]);
    expect(await to.track('A2')).toMatchObject({
      artist: 'A Band',
      album: 'A',
      genre: 'Folk',
      year: 1999,
      trackNumber: 2,
      rating: 4,
    });
    expect(await framesOf(await to.audio('A1'))).toEqual(mp3Frames({ seed: 1 }));
    expect((await to.lists()).Mix).toEqual(['F', 'A1']);
    expect((await to.plan(request)).idle).toBe(true);
    expect(contentsOf(from.root)).toEqual(before);
    expect((await sync(to, library)).did, 'the library knows the copies').toEqual([]);
    expect((await from.done({ kind: 'copy', from: to.root })).changes).toEqual([]);
  });
});

it('copies only the tracks that are named, and names an id that is none', async () => {
  const [from, to] = [await newPlayer('nw-s23'), await newPlayer('clip-plus')];
  await from.add(album('A', 1, 2));
  const { skipped } = await to.done({
    kind: 'copy',
    from: from.root,
    tracks: [...(await from.ids('A2')), 'x'],
  });
  expect([await to.titles(), skipped]).toMatchObject([['A2'], [{ code: 'not-found', path: 'x' }]]);
  await expect(to.run({ kind: 'copy', from: to.root })).rejects.toMatchObject({ code: 'invalid' });
});

describe.each(eachModel)('editing every tag on the %s', (model) => {
  it('is one step to undo', async () => {
    const player = await newPlayer(model);
    await player.add(album('A', 1, 2));
    const tags = { albumArtist: 'All', genre: 'Dub', year: 2001, trackNumber: 9, discNumber: 2 };
    const { undo } = await player.edit({
      kind: 'tag',
      tracks: await player.ids('A1', 'A2'),
      ...tags,
    });
    expect(await player.tracks()).toMatchObject([tags, tags]);
    await player.done(undo!);
    expect(await player.track('A2')).toMatchObject({ albumArtist: '', genre: '', trackNumber: 2 });
  });
});

it('files a track under another category, and back', async () => {
  const player = await newPlayer('clip-plus');
  await player.add(album('A', 1, 1));
  const { undo } = await player.edit({
    kind: 'tag',
    tracks: await player.ids('A1'),
    category: 'podcast',
  });
  expect(await player.tracks()).toMatchObject([
    { category: 'podcast', path: 'PODCASTS/A Band/A/01 A1.mp3' },
  ]);
  await player.done(undo!);
  expect(await player.paths()).toEqual(['MUSIC/A Band/A/01 A1.mp3']);
});
