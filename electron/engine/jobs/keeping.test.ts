// The three rules of docs/safety.md, case by case. Each case is tried on a player that keeps its
// tags in files and on one that keeps them in an index.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { symlinkSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { binFolder, listBin } from '../bin/bin.ts';
import { cradleHome } from '../home.ts';
import { listBackups } from '../players/backups.ts';
import { flac } from '../testing/flac.ts';
import { canLink } from '../testing/links.ts';
import { mp3, wav } from '../testing/music.ts';
import { contentsOf, newPlayer, type TestPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, move, song, sync } from '../testing/synced.ts';

beforeEach(() => rmSync(binFolder(), { recursive: true, force: true }));

const named = async (player: TestPlayer) =>
  (await player.tracks()).map(({ album, title }) => `${album}/${title}`).sort();
const binned = async () => (await listBin()).tracks.map(({ title }) => title).sort();
const statePath = ({ root }: TestPlayer) => join(root, '.cradle/state.json');
const onSampler = (seed: number, title: string) =>
  song(seed, title, { album: 'Best', trackNumber: 7 });

const sheet = (...tracks: [string, string][]) =>
  `TITLE "Live"\nFILE "image.mp3" MP3\n${tracks.map(([title, at], index) => `TRACK 0${index + 1} AUDIO\nTITLE "${title}"\nINDEX 01 ${at}\n`).join('')}`;
const threeTracks: [string, string][] = [
  ['One', '00:00:00'],
  ['Two', '00:04:00'],
  ['Three', '00:08:00'],
];
const cueAlbum = {
  'Live/image.mp3': mp3({ seed: 40, frames: 770 }),
  'Live/Live.cue': sheet(...threeTracks),
};

describe.each(['nw-s23', 'clip-plus'] as const)('on the %s', (model) => {
  async function synced(files: Parameters<typeof scratch>[0], options = {}) {
    const [player, library] = [await newPlayer(model), scratch(files)];
    await sync(player, library, options);
    return { player, library, at: (path: string) => join(library, path) };
  }

  describe('a sampler', () => {
    it('takes no track from an album whose download was deleted', async () => {
      const [player, download] = [await newPlayer(model), scratch(album('A', 1, 2))];
      await player.done({ kind: 'add', paths: [download] });
      rmSync(download, { recursive: true });
      await player.add({ '7.mp3': onSampler(1, 'A1') });
      expect(await named(player)).toEqual(['A/A1', 'A/A2', 'Best/A1']);
    });

    it('takes none from an album that has left the library', async () => {
      const { player, library, at } = await synced({ ...album('A', 1, 2), ...album('B', 11, 3) });
      await player.rate('A1', 5);
      rmSync(at('A'), { recursive: true });
      writeFiles(library, { 'Best/7.mp3': onSampler(1, 'Hit') });
      expect((await sync(player, library, { delete: false })).did).toEqual(['add Hit']);
      expect((await player.track('Hit')).rating).toBe(0);
    });

    it('is not where a deleted file has moved to, if it was there all along', async () => {
      const files = { ...album('A', 1, 3), 'Best/7.mp3': onSampler(1, 'Hit') };
      const { player, library, at } = await synced(files, { albums: ['A'] });
      rmSync(at('A/1.mp3'));
      expect((await sync(player, library, { delete: false })).did).toEqual(['add Hit']);
    });

    it('does not stand in for a chosen file that cannot be read', async () => {
      const files = { ...album('A', 1, 2), 'Best/7.mp3': onSampler(1, 'A1') };
      const { player, library } = await synced(files, { albums: ['A'] });
      writeFiles(library, { 'A/1.mp3': '' });
      expect((await sync(player, library, { albums: ['A'] })).did).toEqual([]);
    });

    it('keeps its stars to itself, in another library and on another player', async () => {
      const { player, library } = await synced(album('A', 1, 1));
      await player.rate('A1', 5);
      await sync(player, library);
      const other = await synced({ 'Best/7.mp3': onSampler(1, 'A1') });
      expect((await other.player.track('A1')).rating).toBe(0);
      await other.player.rate('A1', 1);
      await sync(other.player, other.library);
      await sync(player, library);
      expect((await player.track('A1')).rating).toBe(5);
    });
  });

  describe('a cue album', () => {
    it('keeps its stars and lists on their songs when the sheet gains a track', async () => {
      const { player, library } = await synced(cueAlbum);
      await player.rate('Two', 5);
      await player.makeList('Mine', 'Two', 'Three');
      writeFiles(library, {
        'Live/Live.cue': sheet(
          ['Intro', '00:00:00'],
          ['One', '00:01:00'],
          ['Two', '00:04:10'],
          ['Three', '00:08:00'],
        ),
      });
      await sync(player, library);
      const rated = (await player.tracks())
        .filter(({ rating }) => rating)
        .map(({ title }) => title);
      expect([rated, (await player.lists()).Mine, await player.titles()]).toEqual([
        ['Two'],
        ['Two', 'Three'],
        ['Intro', 'One', 'Three', 'Two'],
      ]);
    });

    it('follows a track by its sound when its title and its cut both change', async () => {
      const { player, library } = await synced(cueAlbum);
      await player.rate('Two', 5);
      writeFiles(library, {
        'Live/Live.cue': sheet(threeTracks[0]!, ['Second', '00:04:10'], threeTracks[2]!),
      });
      await sync(player, library);
      expect((await player.track('Second')).rating).toBe(5);
    });

    it.each([
      ['a typo', sheet(...threeTracks).replace('00:08:00', '00:0x:00')],
      ['nothing in it', ''],
    ])('stays as it is while its sheet has %s', async (_, text) => {
      const { player, library } = await synced(cueAlbum);
      writeFiles(library, { 'Live/Live.cue': text });
      expect((await sync(player, library)).did).toEqual([]);
    });

    it.each([170_000, 100_000])(
      'keeps its tracks whole when its image is cut to %i bytes',
      async (bytes) => {
        const { player, library, at } = await synced(cueAlbum);
        const lengths = async () =>
          (await player.tracks()).map(({ title, durationMs }) => [title, durationMs]);
        const before = await lengths();
        truncateSync(at('Live/image.mp3'), bytes);
        await sync(player, library);
        expect(await lengths()).toEqual(before);
      },
    );

    it('leaves without the bin while its image is whole, converted or not', async () => {
      const image = flac({ seconds: 1, sampleRate: 96_000 });
      const text = sheet(['Left', '00:00:00'], ['Right', '00:00:40'])
        .replace('image.mp3', 'image.flac')
        .replace('Live', 'Hall');
      const { player, library } = await synced({
        ...cueAlbum,
        'Hall/image.flac': image,
        'Hall/image.cue': text,
        ...album('A', 1, 1),
      });
      expect((await sync(player, library, { albums: ['A'] })).did).toHaveLength(5);
      expect(await binned()).toEqual([]);
    });
  });

  describe('a file that has gone bad', () => {
    it.each([
      ['song.flac', flac({ seconds: 2, title: 'Song' })],
      ['song.mp3', song(1, 'Song', { frames: 400 })],
    ])(
      'does not replace its track, though the samples of %s are as they were',
      async (name, bytes) => {
        const { player, library } = await synced({ [name]: bytes });
        const before = await player.audio('Song');
        const start = Math.floor(bytes.length * 0.3);
        writeFiles(library, {
          [name]: Buffer.from(bytes).fill(0, start, start + (bytes.length >> 4)),
        });
        const { did, skipped } = await sync(player, library);
        expect([did, skipped.length, (await player.audio('Song')).equals(before)]).toEqual([
          [],
          1,
          true,
        ]);
      },
    );

    it('does not take its track’s place once it is cut, though it has other names now', async () => {
      const { player, library, at } = await synced(album('A', 1, 2));
      rmSync(at('A/1.mp3'));
      writeFiles(library, {
        'A/one.mp3': album('A', 1, 1, { title: 'One' })['A/1.mp3']!.subarray(0, 4000),
      });
      expect((await sync(player, library)).did).toEqual([]);
    });

    it('is no reason to remove what only a cut iTunes XML had rated', async () => {
      const [player, library] = [
        await newPlayer(model),
        scratch({ 'a.mp3': song(1, 'A'), 'b.mp3': song(2, 'B', { rating: 5 }) }),
      ];
      const xml = `<?xml version="1.0"?><plist version="1.0"><dict><key>Major Version</key><integer>1</integer><key>Tracks</key><dict><key>1</key><dict><key>Track ID</key><integer>1</integer><key>Rating</key><integer>100</integer><key>Location</key><string>file://localhost/x/a.mp3</string></dict></dict><key>Playlists</key><array></array></dict></plist>`;
      writeFiles(library, { 'iTunes Music Library.xml': xml });
      expect((await sync(player, library, { minRating: 4 })).did).toEqual(['add A', 'add B']);
      writeFiles(library, { 'iTunes Music Library.xml': xml.slice(0, -60) });
      expect((await sync(player, library, { minRating: 4 })).did).toEqual([]);
      expect((await player.track('A')).rating).toBe(5);
    });
  });

  describe('a disk that is away', () => {
    it
      .skipIf(!canLink)
      .each([
        {},
        { '.DS_Store': 'x' },
        { 'stray.mp3': song(30, 'Stray') },
        { 'copy.mp3': album('Far', 11, 1)['Far/1.mp3']! },
      ])('keeps its tracks behind a link, whatever is left in its place', async (strays) => {
      const [player, library, disk] = [
        await newPlayer(model),
        scratch(album('A', 1, 1)),
        scratch(album('Far', 11, 2)),
      ];
      symlinkSync(disk, join(library, 'Disk'), 'junction');
      await sync(player, library);
      const away = join(scratch(), 'Far');
      renameSync(join(disk, 'Far'), away);
      writeFiles(disk, strays);
      const { notices } = await sync(player, library);
      expect(await player.titles()).toEqual(expect.arrayContaining(['Far1', 'Far2']));
      expect(notices.join()).toContain('is not removed');
      renameSync(away, join(disk, 'Far'));
      rmSync(join(disk, 'Far/2.mp3'));
      expect((await sync(player, library)).did).toEqual(['remove Far2']);
    });

    it('keeps its tracks at a bind mount', async ({ skip }) => {
      const [player, library, disk] = [
        await newPlayer(model),
        scratch({ ...album('A', 1, 1), 'Disk/.keep': '' }),
        scratch(album('Far', 11, 2)),
      ];
      const run = (...args: string[]) => execFileSync(args[0]!, args.slice(1), { stdio: 'ignore' });
      try {
        run('mount', '--bind', disk, join(library, 'Disk'));
      } catch {
        skip('Only root on Linux can mount.');
      }
      await sync(player, library).finally(() => run('umount', join(library, 'Disk')));
      expect((await sync(player, library)).did).toEqual([]);
      rmSync(join(library, 'Disk'), { recursive: true });
      expect((await sync(player, library)).did).toEqual(['remove Far1', 'remove Far2']);
    });

    it('holds up none of the library’s other folders', async () => {
      const [player, music, books] = [
        await newPlayer(model),
        scratch(album('A', 1, 3)),
        scratch(album('Far', 11, 2)),
      ];
      await sync(player, music, { moreFolders: [books] });
      rmSync(books, { recursive: true });
      rmSync(join(music, 'A/3.mp3'));
      expect((await sync(player, music, { moreFolders: [books] })).did).toEqual(['remove A3']);
    });
  });

  describe('a damaged state', () => {
    it('is mentioned, removes nothing, and gives its stars back from a backup', async () => {
      const { player, library, at } = await synced(album('A', 1, 2));
      await player.rate('A1', 5);
      truncateSync(statePath(player), 20);
      const [backup] = await listBackups(player.root);
      rmSync(at('A/2.mp3'));
      const { did, notices } = await sync(player, library);
      expect([did, notices.join()]).toEqual([[], expect.stringContaining('damaged')]);
      await player.done({ kind: 'restore', backup: backup!.id });
      expect((await player.track('A1')).rating).toBe(5);
    });
  });

  it('tries a file again that another release refused', async () => {
    const { player, library } = await synced(album('A', 1, 2));
    const { id, origin } = await player.track('A2');
    await player.done({ kind: 'remove', tracks: [id] });
    const refusals = [
      { identity: origin!.identity, stamp: origin!.stamp, code: 'unsupported', message: 'No.' },
    ];
    writeFileSync(
      statePath(player),
      JSON.stringify({ ...JSON.parse(readFileSync(statePath(player), 'utf8')), refusals }),
    );
    expect((await sync(player, library)).did).toEqual(['add A2']);
  });

  it('says why each track changes, and what an update alters', async () => {
    const { player, library, at } = await synced({ ...album('A', 1, 3), ...album('B', 11, 1) });
    rmSync(at('A/1.mp3'));
    writeFiles(library, {
      'A/2.mp3': song(2, 'Fixed', { album: 'A', artist: 'A Band' }),
      'A/4.mp3': song(4, 'New', { album: 'A' }),
    });
    const { changes } = await sync(player, library, { only: ['A'] });
    expect(Object.fromEntries(changes.map(({ title, reason }) => [title, reason]))).toEqual({
      A1: 'It is no longer in the library.',
      B1: 'It is no longer chosen.',
      Fixed: 'Its title changes from “A2” to “Fixed”.',
      New: 'It is chosen, and not on the player yet.',
    });
  });
});

describe('a file that was copied by hand', () => {
  const own = (files: Record<string, string>) =>
    Object.entries(files).filter(([path]) => !path.startsWith('.cradle'));

  it.each([
    ['under another album name', { 'MUSIC/mine/x.mp3': song(1, 'A1', { album: 'A (2009)' }) }, []],
    ['under another title', { 'MUSIC/mine/x.mp3': song(1, 'track one', { album: 'A' }) }, []],
    ['without tags', { 'MUSIC/mine/x.mp3': mp3({ seed: 1 }) }, []],
    [
      'on a sampler',
      { 'MUSIC/W/7.mp3': onSampler(1, 'A1'), 'MUSIC/W/8.mp3': onSampler(9, 'Z') },
      ['add A1'],
    ],
  ])('%s is changed by no sync and no add', async (_, files, expected) => {
    const [player, library] = [await newPlayer('clip-plus', files), scratch(album('A', 1, 1))];
    const before = own(contentsOf(player.root));
    expect((await sync(player, library)).did).toEqual(expected);
    writeFiles(library, album('A', 1, 1, { genre: 'Jazz' }));
    move(library, 'A/1.mp3', 'A/one.mp3');
    await sync(player, library);
    await player.done({ kind: 'add', paths: [library] });
    writeFiles(library, { 'A/one.mp3': song(2, 'A1', { album: 'A' }) });
    await sync(player, library);
    expect(own(contentsOf(player.root))).toEqual(expect.arrayContaining(before));
  });

  it('over one of Cradle’s is not overwritten or lost', async () => {
    const [player, library] = [
      await newPlayer('clip-plus'),
      scratch({ ...album('A', 1, 1), ...album('B', 11, 1) }),
    ];
    await sync(player, library);
    const { path } = await player.track('A1');
    const live = song(9, 'A1', { album: 'A', frames: 90 });
    writeFiles(player.root, { [path]: live });
    await sync(player, library, { albums: ['B'] });
    expect(player.read(path)).toEqual(live);
  });
});

it('tells a clean edit from the explicit one in a zip, where both have one time', async () => {
  const explicit = wav({ seconds: 1 });
  const clean = Buffer.from(explicit).fill(0, 60_000, 70_000);
  const library = scratch({
    'both.zip': zipSync({ 'Clean/1.wav': clean, 'Explicit/1.wav': explicit }),
  });
  const player = await newPlayer('clip-plus');
  await sync(player, library, { only: ['both.zip/Explicit'] });
  await sync(player, library, { only: ['both.zip/Clean'] });
  expect(await player.titles()).toEqual(['1']);
  expect((await player.audio('1')).includes(Buffer.alloc(9000))).toBe(true);
});

/** A synced player with a new star, on a computer whose home can no longer be written to. */
async function ratedWithoutHome() {
  const [player, library] = [await newPlayer('clip-plus'), scratch(album('A', 1, 2))];
  await sync(player, library);
  await player.rate('A1', 4);
  const home = cradleHome();
  onTestFinished(() => void (process.env.CRADLE_HOME = home));
  process.env.CRADLE_HOME = join(scratch({ file: '' }), 'file', 'home');
  return { player, library };
}

it('brings music, and names the home, while nothing can be written there', async () => {
  const { player, library } = await ratedWithoutHome();
  writeFiles(library, album('A', 1, 3));
  rmSync(join(library, 'A/2.mp3'));
  const { changes, skipped, notices } = await player.done({ kind: 'sync', library, delete: true });
  expect(changes).toMatchObject([{ action: 'add', title: 'A3' }]);
  expect(JSON.stringify([skipped, notices])).toContain(JSON.stringify(cradleHome()).slice(1, -1));
  expect(notices.join()).toContain('“A2” is not removed');
});

it('deletes a rated track for the user, and says so, while nothing can be written to the home', async () => {
  const { player } = await ratedWithoutHome();
  const { notices } = await player.done({ kind: 'remove', tracks: await player.ids('A1') });
  expect([await player.titles(), notices.join()]).toEqual([
    ['A2'],
    expect.stringContaining('could not take'),
  ]);
});

it('does not take a sampler’s copy for a song whose own file was cut short and renamed', async () => {
  const files = album('A', 1, 2);
  const [player, library] = [await newPlayer('clip-plus'), scratch(files)];
  await sync(player, library);
  await player.rate('A1', 3);
  rmSync(join(library, 'A/1.mp3'));
  writeFiles(library, {
    'A/one.mp3': files['A/1.mp3']!.subarray(0, 4000),
    'Hits/1.mp3': song(1, 'A1', { artist: 'A Band', album: 'Hits' }),
  });
  await player.done({ kind: 'sync', library, delete: true });
  const copies = (await player.tracks()).filter(({ title }) => title === 'A1');
  expect(copies.map(({ album, rating }) => `${album} ${rating}`).sort()).toEqual(['A 3', 'Hits 0']);
});

it('clears what a killed export left, when it is run again', async () => {
  const [player, folder] = [await newPlayer('clip-plus'), scratch()];
  await player.add(album('A', 1, 1));
  mkdirSync(join(folder, 'A Band/A'), { recursive: true });
  const left = join(folder, 'A Band/A/.cradle-a1b2c3d4.tmp');
  writeFileSync(left, 'half');
  utimesSync(left, 1e9, 1e9);
  await player.done({ kind: 'export', folder });
  expect(readdirSync(join(folder, 'A Band/A'))).toEqual(['01 A1.mp3']);
});
