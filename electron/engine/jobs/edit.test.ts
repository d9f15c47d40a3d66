import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { ModelId } from '../../../shared/player-models.ts';
import type { Edit } from '../../../shared/requests.ts';
import { describeAudio } from '../audio/describe.ts';
import { listBackups } from '../players/backups.ts';
import { pairCard } from '../players/pair/pairing.ts';
import { simulateClip } from '../players/sansa/testing/simulator.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { mp3 } from '../testing/music.ts';
import {
  contentsOf,
  eachModel,
  hasFolders,
  newPlayer,
  type TestPlayer,
} from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';

async function filled(model: ModelId) {
  const player = await newPlayer(model);
  const song = (seed: number, title: string) =>
    mp3({ seed, title, album: 'Album', artist: 'Band', trackNumber: seed });
  const source = scratch({
    'Album/a.mp3': song(1, 'A'),
    'Album/b.mp3': song(2, 'B'),
    'Album/c.mp3': song(3, 'C'),
  });
  await player.run({ kind: 'add', paths: [source] });
  const [a, b, c] = (await player.ids('A', 'B', 'C')) as [string, string, string];
  await player.edit({ kind: 'create-list', name: 'Mix', tracks: [c, a, b, a] });
  return { player, source, a, b, c };
}

describe.each(eachModel)('editing the %s', (model) => {
  it('undoes and redoes every edit', async () => {
    const { player, a, b } = await filled(model);
    const picture = async () => ({
      lists: Object.entries(await player.lists()),
      tracks: (await player.tracks())
        .map(({ id, title, artist, album, rating }) => [id, title, artist, album, rating])
        .sort(),
    });
    const edits: Edit[] = [
      { kind: 'create-list', name: 'New', tracks: [b] },
      { kind: 'insert', list: 'Mix', tracks: [b], at: 0 },
      { kind: 'reorder', list: 'Mix', positions: [0, 2], at: 5 },
      { kind: 'take-out', list: 'Mix', positions: [1] },
      { kind: 'rename-list', list: 'Mix', name: 'Süß: 日本' },
      { kind: 'move-list', list: 'New', at: 0 },
      { kind: 'delete-list', list: 'New' },
      { kind: 'rate', tracks: [a, b], rating: 3 },
      { kind: 'tag', tracks: [a], title: 'Ä 🎵', artist: 'Other', album: '' },
    ];
    for (const edit of edits) {
      const before = await picture();
      const { undo } = await player.edit(edit);
      const after = await picture();
      expect(after, edit.kind).not.toEqual(before);
      const { undo: redo } = await player.run(undo!);
      expect(await picture(), edit.kind).toEqual(before);
      await player.run(redo!);
      expect(await picture(), edit.kind).toEqual(after);
    }
  });

  it('refuses a taken name and an unknown track, and changes nothing', async () => {
    const { player, a } = await filled(model);
    const before = contentsOf(player.root);
    await expect(player.edit({ kind: 'create-list', name: 'mix' })).rejects.toMatchObject({
      code: 'exists',
    });
    await expect(player.edit({ kind: 'create-list', name: 'a\nb' })).rejects.toMatchObject({
      code: 'invalid',
    });
    await expect(
      player.edit({ kind: 'rate', tracks: [a, 'nope'], rating: 1 }),
    ).rejects.toMatchObject({ path: 'nope' });
    expect(contentsOf(player.root)).toEqual(before);
  });

  it('takes a removed track out of every list, and says whether it was the only copy', async () => {
    const { player, source, a, b } = await filled(model);
    rmSync(join(source, 'Album/b.mp3'));
    const { changes } = await player.plan({ kind: 'remove', tracks: [a, b] });
    expect(changes.map(({ onlyCopy }) => onlyCopy)).toEqual([false, true]);
    await player.run({ kind: 'remove', tracks: [a] });
    expect((await player.lists()).Mix).toEqual(['C', 'B']);
    expect(await player.findings()).toEqual([]);
  });

  it.runIf(hasFolders(model))(
    'keeps a moved track in its playlists, also those of an earlier index',
    async () => {
      const { player, a } = await filled(model);
      const [backup] = await listBackups(player.root);
      await player.edit({ kind: 'move', tracks: [a], folder: 'Elsewhere' });
      expect((await player.lists()).Mix).toEqual(['C', 'A', 'B', 'A']);
      await player.run({ kind: 'restore', backup: backup!.id });
      expect((await player.lists()).Mix).toEqual(['C', 'A', 'B', 'A']);
    },
  );

  it('deletes no audio with a list', async () => {
    const { player } = await filled(model);
    for (const list of Object.keys(await player.lists()))
      await player.edit({ kind: 'delete-list', list });
    expect(Object.values(await player.folders())).toEqual(
      [['A', 'B', 'C']].map((titles) => expect.arrayContaining(titles)),
    );
  });

  it('exports a list with its tracks, tagged, and overwrites nothing', async () => {
    const { player } = await filled(model);
    const folder = scratch({ 'Mix.m3u8': 'mine' });
    await player.run({ kind: 'export-list', list: 'Mix', folder });
    const lines = readFileSync(join(folder, 'Mix (2).m3u8'), 'utf8')
      .split('\n')
      .filter((line) => /^[^#]/.test(line));
    const described = lines.map((line) =>
      describeAudio(bytesSource(readFileSync(join(folder, line))), ''),
    );
    expect((await Promise.all(described)).map(({ tags }) => tags)).toMatchObject(
      ['C', 'A', 'B', 'A'].map((title) => ({ title, artist: 'Band', album: 'Album' })),
    );
    expect(readFileSync(join(folder, 'Mix.m3u8'), 'utf8')).toBe('mine');
  });

  it('restores an earlier index, and keeps what came since', async () => {
    const { player, a } = await filled(model);
    await player.edit({ kind: 'rate', tracks: [a], rating: 5 });
    const [backup] = await listBackups(player.root);
    await player.edit(
      { kind: 'delete-list', list: 'Mix' },
      { kind: 'rate', tracks: [a], rating: 0 },
    );
    await player.drop({ 'd.mp3': mp3({ seed: 4, title: 'D' }) }, { playlist: 'Later' });
    await player.run({ kind: 'restore', backup: backup!.id });
    expect(await player.lists()).toMatchObject({ Mix: ['C', 'A', 'B', 'A'], Later: ['D'] });
    expect((await player.track('A')).rating).toBe(5);
    await expect(player.run({ kind: 'restore', backup: '../1' })).rejects.toMatchObject({
      code: 'not-found',
    });
  });

  it('does not restore a removed track onto a newer one of its size', async () => {
    const { player, a } = await filled(model);
    const [backup] = await listBackups(player.root);
    await player.done({ kind: 'remove', tracks: [a] });
    await player.drop({ 'd.mp3': mp3({ seed: 9, title: 'D' }) });
    await player.done({ kind: 'restore', backup: backup!.id });
    expect([await player.titles(), (await player.lists()).Mix]).toEqual([
      ['B', 'C', 'D'],
      ['C', 'B'],
    ]);
  });

  it('never overwrites the state of a newer Cradle, yet gives the music back', async () => {
    const { player, a } = await filled(model);
    writeFileSync(join(player.root, '.cradle/state.json'), '{"version":99}');
    const before = contentsOf(player.root);
    for (const request of [
      { kind: 'remove', tracks: [a] },
      { kind: 'repair' },
      { kind: 'settle' },
    ] as const) {
      await expect(player.run(structuredClone(request) as never)).rejects.toMatchObject({
        code: 'newer-version',
      });
    }
    expect(contentsOf(player.root)).toEqual(before);
    expect((await player.run({ kind: 'export', folder: scratch() })).changes).toHaveLength(3);
  });

  it('sets a damaged state aside, and loses no music with it', async () => {
    const { player } = await filled(model);
    writeFileSync(join(player.root, '.cradle/state.json'), '{"version":2,"tracks":7}');
    expect(await player.findings()).toMatchObject([{ kind: 'damaged-index' }]);
    await player.run({ kind: 'repair' });
    expect([await player.titles(), await player.findings()]).toEqual([['A', 'B', 'C'], []]);
    expect(readdirSync(join(player.root, '.cradle')).join()).toMatch(/damaged-\w+-state\.json/);
  });
});

describe('undoing an edit of a track', () => {
  const details = { artistSort: 'Band, The', date: '1999-03-05' };
  const song = mp3({ title: 'A', artist: 'The Band', album: 'Album', year: 1999, ...details });
  const tagsInFile = async (player: TestPlayer) => {
    const file = player.read((await player.track('A')).path);
    return (await describeAudio(bytesSource(file), '')).tags;
  };

  it.each(eachModel)('gives back its full date and its sort name on the %s', async (model) => {
    const player = await newPlayer(model);
    await player.add({ 'a.mp3': song });
    const tracks = await player.ids('A');
    const { undo } = await player.edit({ kind: 'tag', tracks, artist: 'Other', year: 2001 });
    expect(await player.track('A')).not.toMatchObject(details);
    await player.done(undo!);
    expect(await player.track('A')).toMatchObject({ artist: 'The Band', year: 1999, ...details });
    if ((await player.view()).model.capabilities.tagsInFiles) {
      expect(await tagsInFile(player)).toMatchObject(details);
    }
  });

  it('gives them back to a file that Cradle knew only from the player’s index', async () => {
    const player = await newPlayer('clip-plus');
    mkdirSync(join(player.root, 'MUSIC'), { recursive: true });
    writeFileSync(join(player.root, 'MUSIC/a.mp3'), song);
    await simulateClip(player.root).refresh();
    expect(await player.track('A')).not.toHaveProperty('date');
    const tracks = await player.ids('A');
    const { undo } = await player.edit({ kind: 'tag', tracks, artist: 'Other', year: 2001 });
    expect(await tagsInFile(player)).not.toHaveProperty('artistSort');
    await player.done(undo!);
    expect(await tagsInFile(player)).toMatchObject(details);
  });

  it.each([
    { kind: 'tag', category: 'podcast' },
    { kind: 'move', folder: 'Elsewhere' },
  ] as const)(
    'puts a file that was copied by hand back at its very path, after a $kind',
    async (edit) => {
      const path = 'MUSIC/old stuff/from Sam/track01.MP3';
      const player = await newPlayer('clip-plus', { [path]: song });
      const { undo } = await player.edit({ ...edit, tracks: await player.ids('A') });
      const moved = await player.paths();
      expect(moved).not.toEqual([path]);
      const { undo: redo } = await player.done(undo!);
      expect(await player.tracks()).toMatchObject([{ path, category: 'music' }]);
      expect(player.read(path)).toEqual(song);
      await player.done(redo!);
      expect(await player.paths()).toEqual(moved);
    },
  );

  it('brings a track back from the card, and refuses to retag it while that is out', async () => {
    const player = await newPlayer('rockbox', { 'Music/a.mp3': song });
    const card = scratch({ 'Old/b.mp3': mp3({ seed: 2, title: 'B' }) });
    await pairCard(player.root, card);
    const [a, b] = (await player.ids('A', 'B')) as [string, string];
    const { undo } = await player.edit({ kind: 'move', tracks: [a], folder: '<card>/Old' });
    expect((await player.track('A')).volume).toBe('card');
    await player.done(undo!);
    expect(await player.track('A')).toMatchObject({ volume: 'memory', path: 'Music/a.mp3' });

    rmSync(card, { recursive: true });
    await expect(player.edit({ kind: 'tag', tracks: [b], genre: 'Jazz' })).rejects.toThrow(/card/);
  });
});
