import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { encodeId3Frames, textFrame } from '../../../shared/formats/mpeg/id3.ts';
import { perform } from '../job.ts';
import { planJob } from '../job.ts';
import { runJob } from '../job.ts';
import { framesOf } from '../testing/firmware-view.ts';
import { flac } from '../testing/flac.ts';
import { canLink } from '../testing/links.ts';
import { mp3, mp3Frames, wav } from '../testing/music.ts';
import { contentsOf, eachModel, newPlayer } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';

const song = (seed: number, title: string, tags = {}) => mp3({ seed, title, ...tags });

describe.each(eachModel)('adding to the %s', (model) => {
  it('brings the frames, and leaves the source alone', async () => {
    const player = await newPlayer(model);
    const folder = scratch({
      'a.mp3': song(1, 'A', { artist: 'AC/DC', album: 'Live', rating: 1 }),
    });
    const before = contentsOf(folder);
    await player.run({ kind: 'add', paths: [folder] });
    expect(await framesOf(await player.audio('A'))).toEqual(mp3Frames({ seed: 1 }));
    expect(await player.track('A')).toMatchObject({
      artist: 'AC/DC',
      album: 'Live',
      rating: 1,
      durationMs: 522,
    });
    expect(contentsOf(folder)).toEqual(before);
  });

  it('keeps the order of the albums when copies land ahead of a conversion', async () => {
    const player = await newPlayer(model);
    const { changes } = await player.drop({
      'A/1.wav': wav(),
      'B/2.mp3': song(2, '2', { album: 'B', artist: 'Z' }),
    });
    expect(changes.map(({ title }) => title)).toEqual(['1', '2']);
    expect(await player.findings()).toEqual([]);
  });

  it('keeps awkward text in the tags and out of the names', async () => {
    const player = await newPlayer(model);
    const titles = [
      'Act 1: Dawn?',
      'CON',
      '../../up',
      'さくら 🎵 Ночь',
      `${'é'.repeat(126)}🎵 and more`,
    ];
    const tags = { album: 'Live: 1999', artist: '...' };
    await player.drop(
      Object.fromEntries(titles.map((title, seed) => [`${seed}.mp3`, song(seed, title, tags)])),
    );
    expect(await player.titles()).toEqual([...titles].sort());
    const out = scratch();
    await player.run({ kind: 'export', folder: out });
    expect(Object.keys(contentsOf(out))).toHaveLength(titles.length);
    for (const path of Object.keys({ ...contentsOf(player.root), ...contentsOf(out) })) {
      expect(path).not.toMatch(/[<>:"\\|?*]|[. ](\/|$)|(^|\/)con(\.|\/|$)/i);
    }
  });

  it('brings two different tracks of one name', async () => {
    const player = await newPlayer(model);
    await player.drop({
      'a.mp3': song(1, 'Intro'),
      'b.mp3': song(2, 'Intro'),
      'c.mp3': song(3, 'INTRO'),
    });
    await player.drop({ 'a.mp3': song(4, 'Intro') });
    const out = scratch();
    await player.run({ kind: 'export', folder: out });
    expect(new Set(Object.values(contentsOf(out))).size).toBe(4);
  });

  it('passes over what lies beside music, in a folder or selected with it', async () => {
    const beside = ['._a.mp3', '.DS_Store', 'Thumbs.db', 'cover.jpg', 'album.cue'];
    for (const folder of ['Album/', '']) {
      const files = Object.fromEntries(beside.map((name) => [folder + name, 'junk']));
      const player = await newPlayer(model);
      const outcome = await player.drop({ ...files, [`${folder}a.mp3`]: song(1, 'A') });
      expect([outcome.skipped, await player.titles()]).toEqual([[], ['A']]);
    }
  });

  it.skipIf(!canLink)('names what it cannot use, and brings the rest', async () => {
    const player = await newPlayer(model);
    const locked = Buffer.concat([Buffer.from('\0\0\0\x10ftypM4P \0\0\0\0'), Buffer.alloc(99)]);
    const folder = scratch({
      'empty.mp3': '',
      'text.mp3': 'Not music.\n'.repeat(500),
      'locked.m4p': locked,
      'zip.mp3': Buffer.concat([Buffer.from('PK\x03\x04'), mp3Frames()]),
      'good.mp3': song(1, 'Good'),
    });
    symlinkSync(join(folder, 'nowhere'), join(folder, 'dangling.mp3'));
    symlinkSync(folder, join(folder, 'loop'));
    const { skipped } = await player.run({
      kind: 'add',
      paths: [folder, join(folder, 'absent.mp3')],
    });
    expect(
      Object.fromEntries(skipped.map(({ path, code }) => [path!.slice(folder.length + 1), code])),
    ).toEqual({
      'empty.mp3': 'not-audio',
      'text.mp3': 'not-audio',
      'locked.m4p': 'protected',
      'zip.mp3': 'unsupported',
      'dangling.mp3': 'not-found',
      'absent.mp3': 'not-found',
    });
    expect(await player.titles()).toEqual(['Good']);
  });

  it('judges by content, and converts what the player cannot play', async () => {
    const player = await newPlayer(model);
    const { changes, skipped } = await player.drop({
      'studio.mp3': flac({
        seconds: 1,
        sampleRate: 96000,
        bitsPerSample: 24,
        channels: 6,
        title: 'Studio',
        rating: 4,
      }),
      'plain.flac': song(1, 'Plain'),
    });
    expect(skipped).toEqual([]);
    expect(changes.map(({ title, conversion }) => [title, conversion]).sort()).toEqual([
      ['Plain', undefined],
      ['Studio', 'FLAC to MP3 at 192 kbit/s'],
    ]);
    const studio = await player.track('Studio');
    expect(studio.rating).toBe(4);
    expect(Math.abs(studio.durationMs - 1000)).toBeLessThan(100);
    expect((await framesOf(await player.audio('Studio'))).length).toBeGreaterThan(24_000);
  });

  it('takes a container with an ID3 tag in front of it', async () => {
    const player = await newPlayer(model);
    const tag = encodeId3Frames([textFrame('TIT2', 'Tagged')]);
    const { skipped } = await player.drop({ 'a.wav': Buffer.concat([tag, wav({ seconds: 1 })]) });
    expect(skipped).toEqual([]);
    expect(Math.abs((await player.track('Tagged')).durationMs - 1000)).toBeLessThan(100);
    expect((await player.audio('Tagged')).includes('WAVE')).toBe(false);
  });

  it('shrinks a playable file only when a lower rate is chosen', async () => {
    const files = { 'a.mp3': song(1, 'A', { bitrate: 256, frames: 100 }), 'b.mp3': song(2, 'B') };
    const [plain, shrunk] = [await newPlayer(model), await newPlayer(model)];
    await plain.drop(files);
    await shrunk.run({ kind: 'configure', bitrate: 128 });
    await shrunk.drop(files);
    expect(await framesOf(await plain.audio('A'))).toEqual(await framesOf(files['a.mp3']));
    expect((await shrunk.track('A')).bytes / (await plain.track('A')).bytes).toBeCloseTo(0.5, 1);
    expect(await framesOf(await shrunk.audio('B'))).toEqual(mp3Frames({ seed: 2 }));
  });

  it.each([
    ['the compilation flag', textFrame('TCMP', '1')],
    ['that flag as ffmpeg writes it', textFrame('TXXX', 'TCMP\x001')],
    ['an album artist', textFrame('TPE2', 'The Label')],
  ])('keeps an album of three artists together by %s', async (_, marker) => {
    const player = await newPlayer(model);
    const track = (number: number) => {
      const frames = [
        textFrame('TIT2', `T${number}`),
        textFrame('TPE1', `Artist ${9 - number}`),
        textFrame('TALB', 'Hits'),
      ];
      return Buffer.concat([
        encodeId3Frames([...frames, textFrame('TRCK', `${number}`), marker]),
        mp3Frames({ seed: number }),
      ]);
    };
    await player.drop({ 'x.mp3': track(3), 'y.mp3': track(1), 'z.mp3': track(2) });
    expect(Object.values(await player.folders())).toEqual([['T1', 'T2', 'T3']]);
  });

  it.each(['', 'Tape/'])(
    'plays untagged files in the order of their numbers (%s)',
    async (folder) => {
      const player = await newPlayer(model);
      await player.drop(
        Object.fromEntries(['1', '10', '2'].map((name) => [`${folder}${name}.mp3`, mp3()])),
      );
      expect(Object.values(await player.folders())).toEqual([['1', '2', '10']]);
    },
  );

  it('writes and converts nothing the second time, also from another place', async () => {
    const player = await newPlayer(model);
    const files = {
      'a.flac': flac({ seconds: 0.5, sampleRate: 96000, title: 'A' }),
      'b.mp3': song(1, 'B'),
    };
    const folder = scratch(files);
    await player.run({ kind: 'add', paths: [folder] });
    const before = contentsOf(player.root);
    for (const again of [folder, scratch(files)]) {
      const outcome = await player.run({ kind: 'add', paths: [again] });
      expect(outcome).toMatchObject({ changes: [], skipped: [], present: { length: 2 } });
    }
    expect(contentsOf(player.root)).toEqual(before);
  });

  it('knows its tracks when they come back from an export, or when its state is lost', async () => {
    const player = await newPlayer(model);
    const files = { 'a.mp3': song(1, 'A', { album: 'X', trackNumber: 3 }), 'b.wav': wav() };
    await player.drop(files);
    const out = scratch();
    await player.run({ kind: 'export', folder: out });
    expect((await player.run({ kind: 'add', paths: [out] })).changes).toEqual([]);
    expect((await player.run({ kind: 'export', folder: out })).changes).toEqual([]);
    writeFileSync(join(player.root, '.cradle/state.json'), '{"version":1,');
    expect((await player.drop({ 'a.mp3': files['a.mp3'] })).changes).toEqual([]);
  });

  it('knows files without tags again by the names that an export gives them', async () => {
    const player = await newPlayer(model);
    await player.add({ 'Interview.wav': wav(), 'Rehearsal.wav': wav({ seed: 2 }) });
    const out = scratch();
    await player.done({ kind: 'export', folder: out });
    expect((await player.done({ kind: 'add', paths: [out] })).changes).toEqual([]);
  });

  it('makes a dropped playlist, in its order and with one copy of a repeated track', async () => {
    const player = await newPlayer(model);
    const folder = scratch({
      'a.mp3': song(1, 'A'),
      'b.mp3': song(2, 'B'),
      'c.mp3': song(3, 'C'),
      'Mix.m3u': 'c.mp3\r\nA.MP3\r\ngone.mp3\r\nb.mp3\r\nhttp://example.invalid/x.mp3\r\na.mp3\r\n',
    });
    for (let time = 0; time < 2; time++) {
      const { skipped } = await player.run({ kind: 'add', paths: [join(folder, 'Mix.m3u')] });
      expect(skipped.map(({ path }) => path)).toEqual(['gone.mp3', 'http://example.invalid/x.mp3']);
      expect(await player.lists()).toEqual({ Mix: ['C', 'A', 'B', 'A'] });
      expect(await player.titles()).toEqual(['A', 'B', 'C']);
    }
  });

  it('completes a dropped playlist whose track failed, and makes no second one', async () => {
    const player = await newPlayer(model);
    const whole = flac({ seconds: 1, channels: 6, title: 'B' });
    const folder = scratch({
      'a.mp3': song(1, 'A'),
      'b.flac': Buffer.from(whole).fill(0, 1000),
      'Mix.m3u': 'b.flac\na.mp3',
    });
    const drop = () => player.run({ kind: 'add', paths: [join(folder, 'Mix.m3u')] });
    for (let time = 0; time < 2; time++) {
      expect((await drop()).skipped).toMatchObject([{ path: join(folder, 'b.flac') }]);
      expect(await player.lists()).toEqual({ Mix: ['A'] });
    }
    writeFileSync(join(folder, 'b.flac'), whole);
    await drop();
    expect(await player.lists()).toEqual({ Mix: ['B', 'A'] });
  });

  it('never replaces a list of the user’s with a dropped one of that name', async () => {
    const player = await newPlayer(model);
    await player.drop({ 'a.mp3': song(1, 'A') }, { playlist: 'Mix' });
    const folder = scratch({ 'b.mp3': song(2, 'B'), 'Mix.m3u': 'b.mp3' });
    await player.run({ kind: 'add', paths: [join(folder, 'Mix.m3u')] });
    await player.drop({ 'c.mp3': song(3, 'C') }, { playlist: 'Mix', at: 0 });
    expect(await player.lists()).toEqual({ Mix: ['C', 'A'], 'Mix (2)': ['B'] });
  });

  it('splits an Mp3Wrap file, and refuses a damaged one', async () => {
    const { wrapFiles } = await import('../audio/wrap/wrap.ts');
    const parts = scratch({ 'a.mp3': song(1, 'A'), 'b.mp3': song(2, 'B') });
    const wrapped = join(scratch(), 'x_MP3WRAP.mp3');
    await wrapFiles(wrapped, [join(parts, 'a.mp3'), join(parts, 'b.mp3')], {});
    const bytes = readFileSync(wrapped);
    const player = await newPlayer(model);
    const broken = Buffer.from(bytes).fill(1, bytes.length - 50, bytes.length - 40);
    expect((await player.drop({ 'bad.mp3': broken })).skipped).toMatchObject([{ code: 'damaged' }]);
    await player.drop({ 'renamed.mp3': bytes });
    expect(await player.titles()).toEqual(['A', 'B']);
    expect(await framesOf(await player.audio('B'))).toEqual(mp3Frames({ seed: 2 }));
  });

  it('stops at Cancel, keeping what was finished and nothing else', async () => {
    const player = await newPlayer(model);
    const names = Array.from({ length: 300 }, (_, seed) => [
      `${seed}.wav`,
      wav({ seed, seconds: 0.1 }),
    ]);
    const cancel = new AbortController();
    const outcome = await perform(
      player.root,
      { kind: 'add', paths: [scratch(Object.fromEntries(names))], bitrate: 64 },
      {
        signal: cancel.signal,
        onProgress: ({ phase, done }) => void (phase === 'copying' && done === 2 && cancel.abort()),
      },
    );
    expect(outcome).toMatchObject({ status: 'cancelled', skipped: [], changes: { length: 2 } });
    expect([await player.titles(), await player.findings()]).toEqual([['0', '1'], []]);
    expect(
      readdirSync(join(player.root, '.cradle')).filter((name) => name.endsWith('.tmp')),
    ).toEqual([]);
  });

  it('plans without writing, and refuses a plan that has gone stale', async () => {
    const player = await newPlayer(model);
    const folder = scratch({ 'a.mp3': song(1, 'A'), 'b.mp3': song(2, 'B') });
    const before = contentsOf(player.root);
    const [first, second] = [
      await planJob(player.root, { kind: 'add', paths: [folder] }),
      await planJob(player.root, { kind: 'add', paths: [folder] }),
    ];
    expect(contentsOf(player.root)).toEqual(before);
    writeFileSync(join(folder, 'a.mp3'), song(3, 'Other', { frames: 30 }));
    expect((await runJob(first)).skipped).toMatchObject([
      { code: 'changed', path: join(folder, 'a.mp3') },
    ]);
    await expect(runJob(second)).rejects.toMatchObject({ code: 'changed' });
    expect(await player.titles()).toEqual(['B']);
  });
});

describe('where folders are lists', () => {
  it('makes a folder of each dropped one, in disc and track order', async () => {
    const player = await newPlayer('nw-s23');
    await player.drop({
      'Music/North/Hits/CD2/a.mp3': song(1, '2-1', { trackNumber: 1 }),
      'Music/North/Hits/CD1/a.mp3': song(2, '1-2', { trackNumber: 2 }),
      'Music/North/Hits/CD1/b.mp3': song(3, '1-1', { trackNumber: 1 }),
      'Music/South/Hits/a.mp3': song(4, 'Second disc', { trackNumber: 1, discNumber: 2 }),
      'Music/South/Hits/b.mp3': song(5, 'First disc', { trackNumber: 7, discNumber: 1 }),
    });
    expect(await player.folders()).toEqual({
      'North - Hits': ['1-1', '1-2', '2-1'],
      'South - Hits': ['First disc', 'Second disc'],
    });
  });

  it('puts loose files where they were dropped, else with their album', async () => {
    const player = await newPlayer('nw-s23');
    await player.drop({ 'a.mp3': song(1, 'A', { album: 'Blue' }), 'b.mp3': song(2, 'B') });
    await player.drop({ 'c.mp3': song(3, 'C', { album: 'Red' }) }, { folder: 'Blue' });
    expect(await player.folders()).toEqual({ Blue: ['A', 'C'], 'Unknown Album': ['B'] });
  });
});
