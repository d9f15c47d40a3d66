import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import type { SmartRules } from '../../../shared/smart-playlist.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { tracksOf } from '../catalogue/testing/summary.ts';
import { cradleHome } from '../home.ts';
import { mp3 } from '../testing/music.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { storeFolder } from './stored.ts';
import { editLibrary, saveFromPlayer, withReport } from './store.ts';

const music = {
  'a.mp3': mp3({ seed: 1, title: 'a', rating: 2 }),
  'b.mp3': mp3({ seed: 2, title: 'b' }),
  'c.mp3': mp3({ seed: 3, title: 'c' }),
};
const best: SmartRules = {
  match: 'all',
  rules: [{ field: 'rating', test: 'at-least', number: 4 }],
};
const usual: LibraryEdit[] = [
  { kind: 'rate', tracks: ['b.mp3'], rating: 5 },
  { kind: 'create-playlist', id: '1', name: 'Mix', tracks: ['c.mp3', 'b.mp3', 'c.mp3'] },
  { kind: 'save-smart-playlist', id: '2', name: 'Best', smart: best },
];
const usualResult = { stars: { a: 2, b: 5, c: 0 }, lists: { Mix: 'c b c', Best: 'b' } };

const shown = (catalogue: LibraryCatalogue) => ({
  stars: Object.fromEntries(tracksOf(catalogue).map(({ tags }) => [tags.title, tags.rating])),
  lists: Object.fromEntries(
    catalogue.playlists.map(({ name, tracks }) => [
      name,
      tracks.map(({ tags }) => tags.title).join(' '),
    ]),
  ),
});
const read = async (folder: string) => shown(await readLibrary(folder));
const edit = async (folder: string, ...edits: LibraryEdit[]) =>
  shown(await editLibrary(await readLibrary(folder), edits));
async function edited() {
  const folder = scratch(music);
  expect(await edit(folder, ...usual)).toEqual(usualResult);
  return folder;
}

beforeEach(() => fs.rmSync(cradleHome(), { recursive: true, force: true }));

describe('stars and playlists', () => {
  it('hide no fault of a library whose path begins like the store’s', async () => {
    const folder = `${storeFolder()} of music`;
    writeFiles(folder, { ...music, 'empty.mp3': new Uint8Array() });
    expect((await readLibrary(folder)).skipped).toHaveLength(1);
  });

  it('follow files that are moved and retagged, in a library that has moved', async () => {
    await edited();
    const { 'b.mp3': _, ...rest } = music;
    const moved = scratch({ ...rest, 'New/x.mp3': mp3({ seed: 2, title: 'B!' }) });
    expect(await read(moved)).toEqual({
      stars: { a: 2, 'B!': 5, c: 0 },
      lists: { Mix: 'c B! c', Best: 'B!' },
    });
  });

  it('follow a library that moves, and is retagged and sorted anew later', async () => {
    const [folder, moved] = [await edited(), join(scratch(), 'Moved')];
    fs.renameSync(folder, moved);
    await read(moved);
    fs.rmSync(join(moved, 'b.mp3'));
    writeFiles(moved, { 'New/x.mp3': mp3({ seed: 2, title: 'b', album: 'Named at last' }) });
    expect(await read(moved)).toEqual(usualResult);
  });

  it('follow a file that is encoded again in its place', async () => {
    const folder = await edited();
    writeFiles(folder, { 'b.mp3': mp3({ seed: 9, title: 'b' }) });
    expect(await read(folder)).toEqual(usualResult);
  });

  it('stay out of another library', async () => {
    await edited();
    const other = scratch({ 'b.mp3': mp3({ seed: 8, title: 'b' }), 'c.mp3': music['c.mp3'] });
    expect(await read(other)).toEqual({ stars: { b: 0, c: 0 }, lists: {} });
  });

  it('tell a track from the same sound on a sampler', async () => {
    const files = { ...music, 'A/b.mp3': mp3({ seed: 2, title: 'twin', album: 'Sampler' }) };
    await edit(scratch(files), ...usual);
    expect((await read(scratch(files))).stars).toMatchObject({ b: 5, twin: 0 });
  });

  it('hide a file’s stars, until a tagger changes those', async () => {
    const folder = scratch(music);
    await edit(folder, { kind: 'rate', tracks: ['a.mp3'], rating: 0 });
    expect(tracksOf(await readLibrary(folder))[0]).toMatchObject({
      tags: { rating: 0 },
      fileTags: { rating: 2 },
      storedRating: { replaces: 2 },
    });
    writeFiles(folder, { 'a.mp3': mp3({ seed: 1, title: 'a', rating: 4, genre: 'Pop' }) });
    expect((await read(folder)).stars.a).toBe(4);
  });

  it('are edited by position, and keep a track that is away', async () => {
    const folder = await edited();
    fs.rmSync(join(folder, 'c.mp3'));
    const { lists } = await edit(
      folder,
      { kind: 'add-to-playlist', id: '1', tracks: ['a.mp3'], at: 1 },
      { kind: 'rename-playlist', id: '1', name: 'Road' },
      { kind: 'delete-playlist', id: '2' },
    );
    expect(lists).toEqual({ Road: 'b a' });
    await edit(folder, {
      kind: 'set-playlist-tracks',
      id: '1',
      tracks: ['a.mp3', 'b.mp3', 'a.mp3'],
    });
    writeFiles(folder, music);
    expect((await read(folder)).lists).toEqual({ Road: 'c a b c a' });
  });

  it.each<[LibraryEdit, string]>([
    [{ kind: 'rate', tracks: ['gone.mp3'], rating: 1 }, 'not-found'],
    [{ kind: 'create-playlist', id: '1', name: 'Again' }, 'exists'],
    [{ kind: 'add-to-playlist', id: '2', tracks: [] }, 'invalid'],
    [{ kind: 'delete-playlist', id: 'File.m3u' }, 'invalid'],
  ])('take no edit where one fails: %j', async (bad, code) => {
    const folder = await edited();
    writeFiles(folder, { 'File.m3u': 'a.mp3' });
    const good: LibraryEdit = { kind: 'rate', tracks: ['c.mp3'], rating: 1 };
    await expect(edit(folder, good, bad)).rejects.toMatchObject({ code });
    expect(await read(folder)).toMatchObject(usualResult);
  });

  it('keep what another Cradle stored since the library was read', async () => {
    const folder = scratch(music);
    const stale = await readLibrary(folder);
    await Promise.all(usual.map((one) => editLibrary(stale, [one])));
    expect(await read(folder)).toEqual(usualResult);
  });
});

describe('a player’s report', () => {
  it('counts in smart playlists before it is saved', async () => {
    const folder = await edited();
    const catalogue = await readLibrary(folder);
    const report = { player: 'p', tracks: [{ id: 'c.mp3', rating: 4 }] };
    const expected = shown(await withReport(catalogue, report));
    expect(expected.lists.Best).toBe('b c');
    expect(await read(folder)).toEqual(usualResult);
    await saveFromPlayer(catalogue, report);
    expect(await read(folder)).toEqual(expected);
  });

  it('adds up the plays of several players, and of a counter that starts again', async () => {
    const folder = scratch(music);
    const totals = [];
    for (const [player, playCount] of [
      ['p', 3],
      ['p', 3],
      ['q', 2],
      ['p', 4],
      ['p', 1],
    ] as const) {
      await saveFromPlayer(await readLibrary(folder), {
        player,
        tracks: [{ id: 'a.mp3', playCount }],
      });
      totals.push(tracksOf(await readLibrary(folder))[0]!.playCount);
    }
    expect(totals).toEqual([3, 3, 5, 6, 7]);
  });
});

describe('the files of the store', () => {
  const next = () => join(storeFolder(), 'ratings-00000009-2030-01-01.json');

  it('open as version 1 wrote them', async () => {
    fs.cpSync(join(import.meta.dirname, 'testing/version-1'), storeFolder(), { recursive: true });
    const catalogue = await readLibrary(scratch(music));
    expect(shown(catalogue)).toEqual(usualResult);
    expect(tracksOf(catalogue)[0]).toMatchObject({ playCount: 3, addedAt: 1e12 });
  });

  it('open as version 2 wrote them', async () => {
    fs.cpSync(join(import.meta.dirname, 'testing/version-2'), storeFolder(), { recursive: true });
    const catalogue = await readLibrary(scratch(music));
    expect(shown(catalogue)).toEqual({ stars: usualResult.stars, lists: { Mix: 'b' } });
    expect(tracksOf(catalogue)[0]).toMatchObject({ playCount: 3, lastPlayedAt: 15e11 });
    expect(catalogue.deletedPlaylists).toEqual(['2']);
  });

  it('fall back on a backup, say so, and keep the damaged one', async () => {
    const folder = await edited();
    fs.writeFileSync(next(), '{"version":1,"notes":[{');
    const catalogue = await readLibrary(folder);
    expect(shown(catalogue)).toEqual(usualResult);
    expect(catalogue.skipped).toMatchObject([{ code: 'damaged', path: next() }]);
    await edit(folder, { kind: 'rate', tracks: ['c.mp3'], rating: 1 });
    const [fault] = (await readLibrary(folder)).skipped;
    expect(fs.readFileSync(fault!.path!, 'utf8')).toBe('{"version":1,"notes":[{');
    fs.rmSync(fault!.path!);
    expect((await readLibrary(folder)).skipped).toEqual([]);
  });

  it('are left alone when a newer Cradle wrote them', async () => {
    const folder = await edited();
    fs.writeFileSync(next(), '{"version":99}');
    expect((await readLibrary(folder)).skipped).toMatchObject([{ code: 'newer-version' }]);
    await expect(edit(folder, usual[0]!)).rejects.toMatchObject({ code: 'newer-version' });
  });
});
