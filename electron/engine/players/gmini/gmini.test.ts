import { existsSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { decodeLibrary } from '../../../../shared/formats/arclib/decode.ts';
import { encodeLibrary } from '../../../../shared/formats/arclib/encode.ts';
import type { ArcLibrary } from '../../../../shared/formats/arclib/layout.ts';
import { mp3, wav } from '../../testing/music.ts';
import { corpus, scratch, writeFiles } from '../../testing/scratch.ts';
import { identify } from '../drivers.ts';
import { noStoredTracks } from '../files/no-stored-tracks.ts';
import { newPlayer, playerAt } from '../../testing/players.ts';
import { watchedVolume } from '../../testing/watched-volume.ts';
import { gminiDriver } from './driver.ts';

type Outline = string | [string, ...Outline[]];

/** What the player's screen shows, from its first menu down. */
function screenOf(bytes: Uint8Array) {
  const { files, lists } = decodeLibrary(bytes);
  const outline = (id: number): Outline => {
    const list = lists[id - files.length];
    return list ? [list.name, ...list.entries.map(outline)] : files[id]!.title!;
  };
  return Object.fromEntries(
    lists[0]!.entries.map(outline).map(([name, ...below]) => [name, below]),
  );
}

const disk = {
  'a/2.mp3': mp3({
    seed: 1,
    title: 'Amber',
    artist: 'Ash',
    album: 'Hits',
    trackNumber: 2,
    genre: 'Rock',
    year: 1999,
  }),
  'a/1.mp3': mp3({
    seed: 2,
    title: 'Zenith',
    artist: 'Ash',
    album: 'Hits',
    trackNumber: 1,
    genre: 'Rock',
    year: 1999,
  }),
  'a/3.mp3': mp3({
    seed: 3,
    title: 'Moss',
    artist: 'Birch',
    album: 'Hits',
    trackNumber: 300,
    genre: 'Glitch',
  }),
  'Root.WAV': wav(),
};

describe('a Gmini', () => {
  it('gets a library for a disk full of music that has none', async () => {
    const player = await newPlayer('gmini-220', disk);
    expect(screenOf(player.read('lib.jbm'))).toEqual({
      Artists: [
        ['Ash', ['Hits', 'Zenith', 'Amber']],
        ['Birch', ['Hits', 'Moss']],
        ['Unknown Artist', ['Unknown Album', 'Root']],
      ],
      Albums: [
        ['Hits (Ash)', 'Zenith', 'Amber'],
        ['Hits (Birch)', 'Moss'],
        ['Unknown Album', 'Root'],
      ],
      Songs: ['Amber', 'Moss', 'Root', 'Zenith'],
      Genres: [
        ['Glitch', 'Moss'],
        ['Rock', 'Zenith', 'Amber'],
        ['Unknown Genre', 'Root'],
      ],
      Years: [
        ['1999', 'Zenith', 'Amber'],
        ['Unknown Year', 'Moss', 'Root'],
      ],
      Playlists: [],
    });
    const { files, lists, searchList, version } = decodeLibrary(player.read('lib.jbm'));
    expect(files).toMatchObject([
      { folders: [], name: 'Root', type: 2, genre: 255, artist: undefined },
      { folders: ['a'], name: '1', type: 0, genre: 17, year: 1999 },
      { genre: 17 },
      { genre: 255, track: 255 },
    ]);
    expect([version, lists[searchList - files.length]!.name]).toEqual([0x102, 'Songs']);
    expect(await player.view()).toMatchObject({ unsettled: false, notices: [] });
  });

  it('keeps a compilation of two discs whole and in order without Cradle’s state', async () => {
    const track = (seed: number, discNumber: number, trackNumber: number) =>
      mp3({
        seed,
        title: `${9 - seed}`,
        artist: `Artist ${seed}`,
        albumArtist: 'Various',
        album: 'Hits',
        discNumber,
        trackNumber,
      });
    const player = await newPlayer('gmini-220', {
      'a.mp3': track(1, 1, 1),
      'b.mp3': track(2, 1, 2),
      'c.mp3': track(3, 2, 1),
    });
    rmSync(join(player.root, '.cradle'), { recursive: true });
    await player.makeList('Mix');
    expect(screenOf(player.read('lib.jbm')).Albums).toEqual([['Hits', '8', '7', '6']]);
  });

  it('cuts long text between characters, and still shows all of it in Cradle', async () => {
    const player = await newPlayer('gmini-220');
    const title = '🎸'.repeat(140);
    await player.add({ 'a.mp3': mp3({ title }) });
    expect(screenOf(player.read('lib.jbm')).Songs).toEqual(['🎸'.repeat(63)]);
    expect(await player.view()).toMatchObject({
      unsettled: false,
      contents: { tracks: [{ title }] },
    });
  });

  it('makes a “Top rated” menu of the ratings, which is no playlist', async () => {
    const player = await newPlayer('gmini-220', disk);
    await player.add({ 'a.mp3': mp3({ seed: 9, title: 'Tagged', rating: 4 }) });
    await player.rate('Moss', 5);
    await player.rate('Amber', 3);
    expect(screenOf(player.read('lib.jbm'))['Top rated']).toEqual(['Moss', 'Tagged']);
    expect(await player.lists()).toEqual({});
    expect((await player.track('Amber')).rating).toBe(3);
    expect(player.read('a/3.mp3')).toEqual(disk['a/3.mp3']);
    expect((await player.view()).unsettled).toBe(false);
  });

  it('keeps the version, the spare header bytes and private chunks, under any letter case', async () => {
    const foreign: Partial<ArcLibrary> = {
      version: 0x101,
      reserved: new Uint8Array(468).fill(7),
      chunks: [Uint8Array.of(1, 2, 3), Uint8Array.of(4)],
    };
    const library = decodeLibrary((await newPlayer('gmini-220', disk)).read('lib.jbm'));
    const player = playerAt(
      scratch({ ...disk, 'LIB.JBM': encodeLibrary({ ...library, ...foreign }) }),
    );
    await player.makeList('Mix', 'Moss');
    expect(decodeLibrary(player.read('LIB.JBM'))).toMatchObject(foreign);
    expect(readdirSync(player.root)).not.toContain('lib.jbm');
  });

  it('lists files copied by hand once it is settled, but none the firmware cannot reach', async () => {
    const player = await newPlayer('gmini-220');
    const deep = `${'d/'.repeat(11)}deep.mp3`;
    writeFiles(player.root, { 'new.mp3': mp3({ title: 'New' }), [deep]: mp3({ title: 'Deep' }) });
    expect((await player.view()).unsettled).toBe(true);
    await player.done({ kind: 'settle' });
    expect(screenOf(player.read('lib.jbm')).Songs).toEqual(['New']);
    expect((await player.view()).unsettled).toBe(false);
    expect(await player.findings()).toEqual([
      { kind: 'file-without-entry', path: deep, message: expect.stringMatching(/too deep/) },
    ]);
    await expect(player.makeList('Mix', 'Deep')).rejects.toMatchObject({ code: 'limit' });
  });

  it('opens from its index and folders, and writes nothing that is there already', async () => {
    const { root } = await newPlayer('gmini-220', disk);
    const { volume, calls } = await watchedVolume(root);
    const player = await gminiDriver.open({
      volume,
      model: gminiDriver.models[1]!,
      storedTracks: noStoredTracks,
      onProgress() {},
    });
    await player.commit(player.contents);
    expect(player.contents.tracks).toHaveLength(4);
    expect(calls.filter((call) => !/^(list|sizeOf) /.test(call))).toEqual(['open lib.jbm']);
  });

  it('is a 220 until the user says otherwise', async () => {
    const player = await newPlayer('gmini-120');
    expect(await identify(player.root)).toBe('gmini-120');
    expect(await identify(scratch({ 'lib.jbm': player.read('lib.jbm') }))).toBe('gmini-220');
  });
});

describe('a Gmini whose library is lost', () => {
  async function withHistory() {
    const player = await newPlayer('gmini-220', disk);
    await player.makeList('Older', 'Moss');
    await player.makeList('Newer', 'Amber');
    return { player, path: join(player.root, 'lib.jbm') };
  }

  it('takes no change but a repair, which keeps the damaged bytes', async () => {
    const { player, path } = await withHistory();
    truncateSync(path, 700);
    const damaged = readFileSync(path);
    expect((await player.view()).damage).toMatchObject({ code: 'damaged', path: 'lib.jbm' });
    await expect(player.rate('Moss', 5)).rejects.toMatchObject({ code: 'damaged' });
    expect(readFileSync(path)).toEqual(damaged);

    expect(await player.findings()).toMatchObject([{ kind: 'damaged-index', path: 'lib.jbm' }]);
    await player.done({ kind: 'repair' });
    expect(screenOf(readFileSync(path))).toMatchObject({
      Songs: { length: 4 },
      Playlists: [['Older', 'Moss']],
    });
    const kept = readdirSync(join(player.root, '.cradle')).find((name) =>
      name.startsWith('damaged'),
    );
    expect(player.read(`.cradle/${kept}`)).toEqual(damaged);
  });

  it.each([
    ['missing', (path: string) => rmSync(path)],
    ['empty', (path: string) => truncateSync(path)],
  ])('heals one that a pulled cable left %s', async (_, cut) => {
    const { player, path } = await withHistory();
    cut(path);
    expect(await player.view()).toMatchObject({ damage: undefined, unsettled: true });
    await player.done({ kind: 'settle' });
    expect(screenOf(readFileSync(path)).Playlists).toEqual([['Older', 'Moss']]);
  });
});

describe.skipIf(!corpus)('a Gmini filled by jbmgen', () => {
  it.each(['basic', 'latin1', 'empty'])(
    'reads %s, and keeps its tracks and playlists through a change',
    async (name) => {
      const read = (file: string) => readFileSync(`${corpus}/gmini/${name}/${file}`);
      const inputs: { path: string }[] = JSON.parse(read('input.json').toString());
      const expected: ArcLibrary = JSON.parse(read('expected.json').toString());
      const files = Object.fromEntries(inputs.map(({ path }, seed) => [path, mp3({ seed })]));
      const player = playerAt(scratch({ ...files, 'lib.jbm': read('lib.jbm') }));
      const playlists = Object.fromEntries(
        expected.lists
          .filter((list) => list.name.startsWith('Random List'))
          .map((list) => [list.name, list.entries.map((id) => expected.files[id]!.title)]),
      );
      expect(await player.paths()).toEqual(Object.keys(files).sort());
      expect(await player.lists()).toEqual(playlists);
      expect((await player.view()).unsettled).toBe(false);
      expect(existsSync(join(player.root, '.cradle'))).toBe(false);

      await player.add({ 'a.mp3': mp3({ seed: 99, title: 'Added' }) });
      expect(await player.lists()).toEqual(playlists);
      const written = decodeLibrary(player.read('lib.jbm')).files;
      for (const { folders, name, type, title, track, genre, year } of expected.files) {
        expect(written).toContainEqual(
          expect.objectContaining({ folders, name, type, title, track, genre, year }),
        );
      }
    },
  );
});
