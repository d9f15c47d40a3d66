import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { access, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodeArtwork, imagesIn } from '../../../../shared/formats/ipod/artwork.ts';
import {
  itemsOf,
  putNumber,
  readFields,
  withItems,
} from '../../../../shared/formats/ipod/chunks.ts';
import {
  decodeDatabase,
  encodeDatabase,
  listSets,
  playlistsIn,
  setTypes,
} from '../../../../shared/formats/ipod/database.ts';
import { encodePlayCounts, noPlays } from '../../../../shared/formats/ipod/play-counts.ts';
import { encodePlaylist } from '../../../../shared/formats/ipod/playlists.ts';
import { newMhod } from '../../../../shared/formats/ipod/texts.ts';
import { trackLayout } from '../../../../shared/formats/ipod/tracks.ts';
import { describeAudio } from '../../audio/describe.ts';
import { readLibrary } from '../../catalogue/catalogue.ts';
import { cradleHome } from '../../home.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { mp3, wav } from '../../testing/music.ts';
import { contentsOf, newPlayer } from '../../testing/players.ts';
import { scratch, writeFiles } from '../../testing/scratch.ts';
import { song, sync } from '../../testing/synced.ts';
import { systemError } from '../../testing/system-error.ts';
import { watchedVolume } from '../../testing/watched-volume.ts';
import { listBackups } from '../backups.ts';
import { identify } from '../drivers.ts';
import { openPlayer } from '../open.ts';
import { infoFile } from '../rockbox/testing/simulator.ts';
import { setUpPlayer } from '../set-up.ts';
import { paths } from './device.ts';
import { onTheGoPath, playCountsPath, testGuid } from './testing/firmware.ts';
import { blue, filledIpod, ipodAt, red, squares, sysInfos, usedIpod } from './testing/ipods.ts';
import { fromLinux, fromMacos, fromWindows, usbIdentityOf } from './usb.ts';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, access: vi.fn(real.access), statfs: vi.fn(real.statfs) };
});
vi.mock('./usb.ts', async (original) => ({
  ...(await original<object>()),
  usbIdentityOf: vi.fn(async () => ({})),
}));

type Ipod = ReturnType<typeof ipodAt>;

const sample = (name: string) =>
  readFileSync(join(import.meta.dirname, '../../audio/testing/samples', name));
const fieldsOf = (ipod: Ipod) =>
  itemsOf(decodeDatabase(ipod.read(paths.database)).file, setTypes.tracks)!.map((item) =>
    readFields(item, trackLayout),
  );

async function expectOnlyRead(ipod: Ipod, reason: RegExp) {
  const before = contentsOf(ipod.root);
  const { notices, damage, unsettled } = await ipod.view();
  expect([damage, unsettled, notices[0]]).toEqual([
    undefined,
    false,
    expect.stringMatching(reason),
  ]);
  await expect(ipod.drop({ 'a.mp3': song(1, 'New') })).rejects.toThrow(reason);
  await expect(ipod.run({ kind: 'remove', tracks: await ipod.ids('A') })).rejects.toThrow(reason);
  expect((await ipod.done({ kind: 'export', folder: scratch() })).changes).toHaveLength(3);
  expect(contentsOf(ipod.root)).toEqual(before);
}

describe('meeting an iPod', () => {
  it('shows it by its model’s name, in any letter case, and opens no track', async () => {
    const files = Object.entries(filledIpod('classic')).map(([path, bytes]) => [
      path.toUpperCase(),
      bytes,
    ]);
    const { volume, calls } = await watchedVolume(scratch(Object.fromEntries(files)));
    const { model, player } = await openPlayer(volume);
    expect(model).toMatchObject({
      id: 'ipod',
      name: 'iPod classic',
      capabilities: { showsArt: true },
    });
    expect(player.contents.tracks[0]).toMatchObject({
      title: 'A',
      path: 'IPOD_CONTROL/MUSIC/F00/SNGA.MP3',
    });
    expect(calls.filter((call) => /^open .*mp3$/i.test(call))).toEqual([]);
  });

  it('rescues its music under real names, with tags and playlists', async () => {
    const locked = `${paths.music}/F00/LOCK.m4p`;
    const ipod = usedIpod(
      'video',
      [{ title: 'Bought', location: `:${locked.replaceAll('/', ':')}` }],
      { [locked]: 'sealed' },
    );
    ipod.use({ B: { rating: 80 } });
    const folder = scratch();
    const { notices } = await ipod.done({ kind: 'export', folder });
    const files = contentsOf(folder);
    expect(Object.keys(files).sort()).toEqual(
      expect.arrayContaining([
        'Band/Old/01 A.mp3',
        'Band/Old/02 B.mp3',
        'Band/Old/03 C.mp3',
        'Band/Old/Bought.m4p',
      ]),
    );
    expect(Object.values(files).find((text) => text.includes('#EXTM3U'))).toMatch(
      /03 C\.mp3[^]*01 A\.mp3/,
    );
    const { tags } = await describeAudio(
      bytesSource(Buffer.from(files['Band/Old/02 B.mp3']!, 'latin1')),
      '',
    );
    expect(tags).toMatchObject({
      title: 'B',
      artist: 'Band',
      album: 'Old',
      trackNumber: 2,
      rating: 4,
    });
    expect([files['Band/Old/Bought.m4p'], notices.join()]).toEqual([
      'sealed',
      expect.stringMatching(/“Bought” is locked/),
    ]);
  });

  it('rescues tracks by their tags when the database is unreadable, and writes no new one', async () => {
    const ipod = ipodAt(
      scratch({ [paths.database]: 'mhbd?', [`${paths.music}/F07/ABCD.mp3`]: song(1, 'Found') }),
    );
    expect((await ipod.view()).damage?.remedy).toMatch(/export them first/);
    expect((await ipod.done({ kind: 'export', folder: scratch() })).changes).toMatchObject([
      { title: 'Found' },
    ]);
    await ipod.run({ kind: 'repair' });
    await expect(setUpPlayer(ipod.root, 'ipod')).rejects.toThrow(/makes none/);
    expect(ipod.read(paths.database).toString()).toBe('mhbd?');
  });

  it('reads a shuffle’s plays in the order of its own list, also of files that only that names', async () => {
    const listed = [`${paths.music}/F00/SNGC.mp3`, 'Mine/song.mp3'];
    const list = Buffer.alloc(18 + 2 * 558);
    list[2] = 2;
    listed.forEach((path, at) => list.write(`/${path}`, 18 + 558 * at + 33, 'utf16le'));
    const stats = Buffer.alloc(6 + 2 * 18);
    stats[0] = 2;
    stats[6 + 12] = 7;
    const files = {
      [paths.sysInfo]: '',
      [paths.shuffleList]: list,
      [`${paths.itunes}/iTunesStats`]: stats,
      'Mine/song.mp3': song(1, 'Own'),
    };
    const tracks = await usedIpod('video', [], files).tracks();
    expect(tracks.map(({ title, playCount = 0 }) => title + playCount)).toEqual([
      'A0',
      'B0',
      'C7',
      'Own0',
    ]);
  });

  it('takes no other model for a shuffle because of that file', async () => {
    const ipod = usedIpod('video', [], { [paths.shuffleList]: new Uint8Array(18) });
    await ipod.rate('A', 2);
    expect(ipod.records()[0]!.rating).toBe(40);
  });

  it('remembers the tracks that it synced for Rockbox while Apple’s firmware is in use', async () => {
    const ipod = usedIpod('video', [], infoFile('ipodvideo'));
    const library = scratch({ 'a.mp3': song(1, 'Mine') });
    await sync(ipod, library);
    await ipod.rate('Mine', 5);
    await setUpPlayer(ipod.root, 'ipod');
    await ipod.rate('A', 2);
    await setUpPlayer(ipod.root, 'rockbox');
    expect(await ipod.track('Mine')).toMatchObject({
      rating: 5,
      origin: { source: join(library, 'a.mp3') },
    });
    expect((await ipod.track('A')).rating).toBe(2);
  });

  it('takes two records of one file for one track, and no file of the iPod’s own for any', async () => {
    const ipod = usedIpod('video', [
      { title: 'A again', location: ':iPod_Control:Music:F00:SNGA.mp3' },
      { title: 'Odd', location: ':iPod_Control:Device:SysInfo' },
    ]);
    expect(await ipod.titles()).toEqual(['A', 'B', 'C', 'Odd']);
    await ipod.done({ kind: 'remove', tracks: await ipod.ids('A', 'Odd') });
    expect([ipod.records().map(({ title }) => title), ipod.has(paths.sysInfo)]).toEqual([
      ['B', 'C'],
      true,
    ]);
  });

  it('leaves the choice of firmware to its owner, and what Cradle knew as it is', async () => {
    const withRockbox = usedIpod('video', [], infoFile('ipodvideo'));
    expect((await withRockbox.view()).model).toMatchObject({
      id: 'rockbox',
      alternatives: ['ipod'],
    });
    await withRockbox.rate('SNGA', 4);
    await setUpPlayer(withRockbox.root, 'ipod');
    await withRockbox.done({ kind: 'settle' });
    expect(withRockbox.records().map(({ title, rating }) => title + rating)).toEqual([
      'A80',
      'B0',
      'C0',
    ]);

    const { root } = await newPlayer('generic');
    writeFiles(root, filledIpod('video'));
    expect(await identify(root)).toBe('generic');
    await setUpPlayer(root, 'ipod');
    expect(await identify(root)).toBe('ipod');
    await expect(setUpPlayer(root, 'generic')).rejects.toThrow(/another player/);
  });
});

describe('what Cradle will not write to', () => {
  const changed = (model: 'video' | 'classic', change: (bytes: Buffer) => void, files = {}) => {
    const all = filledIpod(model);
    const bytes = Buffer.from(all[paths.database]!);
    change(bytes);
    return ipodAt(scratch({ ...all, [paths.database]: bytes, ...files }), testGuid);
  };

  it.each([
    [
      'a shuffle',
      () => usedIpod('video', [], { [paths.sysInfo]: '', [paths.shuffleList]: new Uint8Array(18) }),
      /cannot write to an iPod shuffle/,
    ],
    [
      'a nano 6',
      () => usedIpod('video', [], { [paths.sysInfo]: 'ModelNumStr: MC525' }),
      /nano \(6th/,
    ],
    [
      'a later signature',
      () => changed('video', (bytes) => putNumber(bytes, 0x30, 2, 2)),
      /5th generation or later/,
    ],
    [
      'a database that a rewrite would change',
      () => changed('video', (bytes) => bytes[0x14]!++),
      /does not understand/,
    ],
    [
      'a signature that does not fit',
      () => changed('classic', (bytes) => bytes[0x58]!++),
      /does not fit/,
    ],
    [
      'a signed iPod without its GUID',
      () => usedIpod('classic', [], { [paths.sysInfo]: '' }),
      /cannot find the GUID/,
    ],
  ])('only reads %s, and says why', (_, make, reason) => expectOnlyRead(make(), reason));

  it.runIf(process.platform === 'linux')(
    'names a Mac’s format as why it is mounted read-only',
    async () => {
      const space = await statfs('/');
      vi.mocked(access).mockRejectedValue(systemError('EROFS'));
      vi.mocked(statfs).mockResolvedValue({ ...space, type: 0x482b });
      onTestFinished(() => [access, statfs].forEach((mock) => vi.mocked(mock).mockReset()));
      await expectOnlyRead(usedIpod(), /formatted on a Mac/);
    },
  );

  it('signs with the USB serial number, once that gives the stored signature', async () => {
    const ipod = usedIpod('classic', [], { [paths.sysInfo]: '' });
    await vi.mocked(usbIdentityOf).withImplementation(
      async () => ({ product: 0x1263, guid: testGuid }),
      async () => {
        expect((await ipod.view()).model.name).toBe('iPod nano (4th generation)');
        await ipod.rate('A', 1);
      },
    );
    await ipod.rate('A', 2);
    expect(ipod.records()[0]!.rating).toBe(40);
  });

  it('signs a classic’s unsigned database only as a repair', async () => {
    const ipod = changed('video', () => undefined, { [paths.sysInfo]: sysInfos.classic });
    await expect(ipod.rate('A', 1)).rejects.toThrow(/not signed/);
    expect(await ipod.findings()).toMatchObject([{ kind: 'wrong-key' }]);
    await ipod.done({ kind: 'repair' });
    expect(ipod.records()).toHaveLength(3);
  });

  it('shows a smart playlist, and changes it only by removing a track', async () => {
    const files = filledIpod('video');
    const database = decodeDatabase(files[paths.database] as Uint8Array);
    for (const set of listSets) {
      const [master, mix] = playlistsIn(database.file, set).values();
      const smart = { ...mix!, details: [...mix!.details, newMhod(51, 64)] };
      database.file = withItems(database.file, set, [master!, smart].map(encodePlaylist));
    }
    const ipod = ipodAt(scratch({ ...files, [paths.database]: encodeDatabase(database) }));
    const tracks = await ipod.ids('B');
    await expect(ipod.edit({ kind: 'insert', list: 'Mix', tracks })).rejects.toThrow(/smart/);
    await expect(ipod.edit({ kind: 'delete-list', list: 'Mix' })).rejects.toThrow(/smart/);
    await ipod.done({ kind: 'remove', tracks: await ipod.ids('C') });
    expect((await ipod.view()).contents.playlists).toMatchObject([
      { isSmart: true, tracks: await ipod.ids('A') },
    ]);
  });
});

describe('the first write', () => {
  it('warns, saves the database on the computer, and can be taken back', async () => {
    const ipod = usedIpod('classic', [], { [paths.preferences]: 'frpd\0\0\0\0\0\0\x01' });
    ipod.use({ A: { plays: 2 } }, ['B']);
    const before = contentsOf(join(ipod.root, paths.itunes));
    const request = { kind: 'add' as const, paths: [scratch({ 'a.mp3': song(1, 'New') })] };
    expect((await ipod.plan(request)).notices.join()).toMatch(
      /never been tried.*erases the iPod.*as soon as/,
    );
    await ipod.done(request);
    await ipod.rate('New', 3);
    expect((await ipod.view()).notices).toEqual([]);

    const originals = (await listBackups(ipod.root)).filter(({ original }) => original);
    expect(originals).toMatchObject([{ tracks: 3, lists: 1 }]);
    await ipod.done({ kind: 'restore', backup: originals[0]!.id });
    expect(contentsOf(join(ipod.root, paths.itunes))).toEqual(before);
    expect((await ipod.view()).unsettled).toBe(false);
    await ipod.done({ kind: 'repair' });
    expect(ipod.records().map(({ title, plays }) => title + plays)).toEqual([
      'A2',
      'B0',
      'C0',
      'New0',
    ]);
  });

  it('does not happen if the computer cannot keep the database', async () => {
    const ipod = usedIpod();
    const before = ipod.read(paths.database);
    const blocked = join(cradleHome(), 'ipods');
    rmSync(blocked, { recursive: true, force: true });
    writeFiles(cradleHome(), { ipods: '' });
    const outcome = await ipod.run({ kind: 'remove', tracks: await ipod.ids('A') });
    rmSync(blocked);
    expect([outcome.status, ipod.read(paths.database).equals(before)]).toEqual([
      'interrupted',
      true,
    ]);
    expect(await ipod.findings()).toEqual([]);
  });
});

describe('writing to an iPod', () => {
  it('copies AAC and Apple Lossless, and gives episodes and books their flags', async () => {
    const ipod = usedIpod();
    await ipod.add({ 'alac.m4a': sample('alac.m4a') });
    await ipod.add({ 'aac.m4a': sample('aac.m4a') }, { category: 'audiobook' });
    await ipod.add(
      { 'e.mp3': song(1, 'E', { date: '2024-03-05', year: 2024 }) },
      { category: 'podcast' },
    );
    expect(
      ipod
        .records()
        .slice(3)
        .map(({ path }) => path.replace(/.*\/F00\/[A-Z]{4}/, '')),
    ).toEqual(['.m4a', '.m4b', '.mp3']);
    expect(fieldsOf(ipod).slice(3)).toMatchObject([
      { codec: 60, mediaType: 1, remembersPosition: 0, sampleRate: expect.any(Number) },
      { codec: 51, mediaType: 8, remembersPosition: 1, skipsWhenShuffling: 1, isPodcast: 0 },
      {
        codec: 12,
        mediaType: 4,
        remembersPosition: 1,
        isPodcast: 1,
        playedMark: 2,
        sampleRate: 44_100,
      },
    ]);
    rmSync(join(ipod.root, '.cradle'), { recursive: true });
    expect(await ipod.track('E')).toMatchObject({ category: 'podcast', date: '2024-03-05' });
  });

  it('edits tags and categories in the database alone', async () => {
    const ipod = usedIpod();
    const music = contentsOf(join(ipod.root, paths.music));
    const tracks = await ipod.ids('A');
    await ipod.edit({ kind: 'tag', tracks, artist: 'The Others', category: 'podcast' });
    expect(ipod.records()[0]).toMatchObject({
      artist: 'The Others',
      artistSort: 'Others',
      mediaType: 4,
    });
    await ipod.edit({ kind: 'tag', tracks, artist: 'Band', category: 'music' });
    expect(ipod.records()[0]).toMatchObject({ artist: 'Band', artistSort: '', mediaType: 1 });
    expect(contentsOf(join(ipod.root, paths.music))).toEqual(music);
  });

  it('takes what iTunes changed since, and keeps where a track came from', async () => {
    const ipod = usedIpod();
    const library = scratch({ 'a.mp3': song(1, 'Mine') });
    await sync(ipod, library);
    const bytes = ipod.read(paths.database);
    bytes.write('Ours', bytes.indexOf('Mine', 0, 'utf16le'), 'utf16le');
    writeFileSync(join(ipod.root, paths.database), bytes);
    expect(await ipod.track('Ours')).toHaveProperty('origin.source', join(library, 'a.mp3'));
  });

  it('brings stars and plays from the iPod once, and reports what was heard', async () => {
    const ipod = usedIpod('video', [{ title: 'Book', mediaType: 8 }]);
    ipod.use({ A: { plays: 2, lastPlayedAt: 3.8e9, rating: 60 }, Book: { bookmarkMs: 50_000 } });
    await ipod.rate('B', 1);
    ipod.use({ A: { plays: 1, rating: 0 } }, ['B']);
    await ipod.edit({ kind: 'delete-list', list: 'On-The-Go 1' });
    expect(fieldsOf(ipod)[0]).toMatchObject({
      plays: 3,
      playsForItunes: 3,
      rating: 0,
      playedMark: 1,
    });
    expect([ipod.has(playCountsPath), ipod.has(onTheGoPath), await ipod.lists()]).toEqual([
      false,
      false,
      { Mix: ['C', 'A'] },
    ]);
    expect((await ipod.track('Book')).heard).toEqual({ finished: false, positionMs: 50_000 });
    const { player } = await openPlayer((await watchedVolume(ipod.root)).volume);
    expect(player.history).toMatchObject([{ title: 'A', listened: true, stamp: '3800000000:200' }]);
  });

  it('gives the library each play once, and its stars', async () => {
    const ipod = usedIpod();
    const library = scratch({ 'a.mp3': song(1, 'Mine') });
    await sync(ipod, library);
    for (const plays of [2, 1]) {
      ipod.use({ Mine: { plays, rating: 80 } });
      await sync(ipod, library);
    }
    const [track] = (await readLibrary(library)).albums[0]!.tracks;
    expect([track!.playCount, track!.tags.rating]).toEqual([3, 4]);
  });

  it('evens out loudness by Sound Check, and leaves the audio alone', async () => {
    const ipod = usedIpod();
    const library = scratch({ 'a.wav': wav({ seconds: 1 }) });
    await sync(ipod, library);
    const audio = await ipod.audio('a');
    const soundCheck = () => ipod.records()[3]!.soundCheck;
    await sync(ipod, library, { level: 'track' });
    expect(soundCheck()).toBeGreaterThan(1000);
    expect((await ipod.audio('a')).subarray(2000, 9000).equals(audio.subarray(2000, 9000))).toBe(
      true,
    );
    await sync(ipod, library, { level: 'off' });
    expect(soundCheck()).toBe(0);
  });

  it('follows a cover that changes in the library, and one that goes', async () => {
    const ipod = usedIpod();
    const cover = (colour: number[], side: number) => ({
      'X/cover.png': squares([colour, colour, colour, colour], side),
    });
    const library = scratch({ 'X/a.mp3': song(1, 'Mine'), ...cover(red, 16) });
    const shown = () => {
      const image = imagesIn(decodeArtwork(ipod.read(paths.artwork))).find(
        ({ id }) => id === ipod.records()[3]!.coverId,
      );
      const { file, offset } = image?.thumbnails[0] ?? {};
      return (
        file &&
        (ipod.read(`iPod_Control/Artwork/${file}`).readUInt16LE(offset) > 0xf000 ? 'red' : 'blue')
      );
    };
    await sync(ipod, library);
    expect(shown()).toBe('red');
    writeFiles(library, cover(blue, 32));
    await sync(ipod, library);
    expect(shown()).toBe('blue');
    writeFiles(library, { 'X/cover.png': 'no picture' });
    await sync(ipod, library);
    expect(shown()).toBe('blue');
    rmSync(join(library, 'X/cover.png'));
    await sync(ipod, library);
    expect([shown(), ipod.has('iPod_Control/Artwork/F1028_1.ithmb')]).toEqual([undefined, false]);
  });

  it('is settled after names and dates that its database cannot hold', async () => {
    const ipod = usedIpod();
    await ipod.add(
      { 'e.mp3': song(1, 'E', { date: '2077-01-02', year: 2077 }) },
      { category: 'podcast' },
    );
    const names = { title: `The ${'long '.repeat(80)}end`, artist: '\ufeffhalf \ud83c' };
    await ipod.edit({ kind: 'tag', tracks: await ipod.ids('E'), ...names });
    const { unsettled, contents } = await ipod.view();
    expect([unsettled, contents.tracks[3]!.title]).toEqual([false, names.title]);
  });

  it('converts for the first iPods what their firmware does not play', async () => {
    const conversions = async (build: string) => {
      const sysInfo = `boardHwSwInterfaceRev: 0x00020001\nvisibleBuildID: ${build}\n`;
      const ipod = usedIpod('video', [], { [paths.sysInfo]: sysInfo });
      const files = scratch({ 'a/aac.m4a': sample('aac.m4a'), 'b/alac.m4a': sample('alac.m4a') });
      const { changes } = await ipod.plan({ kind: 'add', paths: [files] });
      return changes.map(({ path }) => path.slice(-3)).sort();
    };
    expect([await conversions('0x01208000'), await conversions('0x01508000')]).toEqual([
      ['mp3', 'mp3'],
      ['m4a', 'mp3'],
    ]);
  });

  it('ignores play counts that were written for another database', async () => {
    const ipod = usedIpod('video', [], {
      [playCountsPath]: encodePlayCounts([{ ...noPlays, plays: 9 }]),
    });
    expect((await ipod.view()).notices).toContainEqual(
      expect.stringMatching(/Play Counts does not fit/),
    );
    await ipod.rate('B', 1);
    expect([ipod.records()[0]!.plays, ipod.has(playCountsPath)]).toEqual([0, false]);
  });

  it('shares a cover within an album, and uses its room again', async () => {
    const ipod = usedIpod();
    const album = (name: string, seed: number, colour: number[]) => ({
      [`${name}/1.mp3`]: mp3({ seed, title: `${name}1`, album: name }),
      [`${name}/2.mp3`]: mp3({ seed: seed + 1, title: `${name}2`, album: name }),
      [`${name}/cover.png`]: squares([colour, colour, colour, colour]),
    });
    const offsets = () =>
      imagesIn(decodeArtwork(ipod.read(paths.artwork))).map(
        ({ thumbnails }) => thumbnails[0]!.offset,
      );
    await ipod.add({ ...album('X', 1, red), ...album('Y', 3, blue) });
    expect(offsets()).toEqual([0, 0, 20_000, 20_000]);
    await ipod.done({ kind: 'remove', tracks: await ipod.ids('X1', 'X2') });
    await ipod.add(album('Z', 5, red));
    expect(offsets()).toEqual([20_000, 20_000, 0, 0]);
    expect(ipod.read('iPod_Control/Artwork/F1028_1.ithmb')).toHaveLength(40_000);
  });

  it.each([
    ['empty', '', { kind: 'settle' }],
    ['damaged', 'mhbd, but no more', { kind: 'repair' }],
  ] as const)('gets every track back when its database is %s', async (_, bytes, request) => {
    const ipod = usedIpod('classic');
    await ipod.add({ 'a.mp3': song(1, 'New') });
    writeFiles(ipod.root, { [paths.database]: bytes });
    await ipod.done(request);
    expect(ipod.records().map(({ title }) => title)).toEqual(['A', 'B', 'C', 'New']);
    expect([await ipod.lists(), await ipod.findings()]).toEqual([{ Mix: ['C', 'A'] }, []]);
  });

  it('drops entries without a file, and lists files without an entry', async () => {
    const ipod = usedIpod('video', [], { [`${paths.music}/F01/LOST.mp3`]: song(1, 'Lost') });
    rmSync(join(ipod.root, (await ipod.track('C')).path));
    expect((await ipod.findings()).map(({ kind }) => kind)).toEqual([
      'entry-without-file',
      'file-without-entry',
    ]);
    await ipod.done({ kind: 'repair' });
    expect([await ipod.titles(), await ipod.lists(), fieldsOf(ipod)[2]!.bitrate]).toEqual([
      ['A', 'B', 'Lost'],
      { Mix: ['A'] },
      128,
    ]);
  });
});

describe('the USB serial number', () => {
  const identity = { product: 0x1261, guid: testGuid };

  it('is found above the partition on Linux, unless it is Rockbox’s', async () => {
    const device = (serial: string) =>
      join(
        scratch({ idVendor: '05ac\n', idProduct: '1261\n', serial, 'host/sdb/sdb1/size': '' }),
        'host/sdb/sdb1',
      );
    expect(await fromLinux(device(`${testGuid}\n`))).toEqual(identity);
    expect(await fromLinux(device('1000000000A27000'))).toEqual({ product: 0x1261 });
  });

  it('is that of the device which holds the disk on macOS', () => {
    const device = (serial: string, disk: string) =>
      `+-o iPod@1  <class IOUSBHostDevice, id 0x1>\n  "idProduct" = 4705\n  "idVendor" = 1452\n  "USB Serial Number" = "${serial}"\n  +-o Media  <class IOMedia>\n    "BSD Name" = "${disk}"\n`;
    expect(
      fromMacos(device('000A270000000002', 'disk41') + device(testGuid, 'disk4'), 'disk4'),
    ).toEqual(identity);
  });

  it('is a piece of the disk’s id on Windows', () => {
    const ids = `USBSTOR\\DISK&VEN_APPLE&PROD_IPOD&REV_1.62\\8&1B2C3D&0&${testGuid}&0\r\nUSB\\VID_05AC&PID_1209\\000A270000000002\r\nUSB\\VID_05AC&PID_1261\\${testGuid}\r\n`;
    expect(fromWindows(ids)).toEqual(identity);
  });
});
