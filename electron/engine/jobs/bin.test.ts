// No job destroys a last copy, and what the bin holds comes back as it was.
import {
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { encodeId3Frames, textFrame } from '../../../shared/formats/mpeg/id3.ts';
import { describeAudio } from '../audio/describe.ts';
import { sample } from '../audio/testing/samples.ts';
import { binFolder, emptyBin, listBin } from '../bin/bin.ts';
import { planJob, runJob } from '../job.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { framesOf } from '../testing/firmware-view.ts';
import { flac } from '../testing/flac.ts';
import { canLink } from '../testing/links.ts';
import { mp3Frames } from '../testing/music.ts';
import { eachModel, newPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, song, sync } from '../testing/synced.ts';
import type { Job } from '../types/job.ts';

beforeEach(() => rmSync(binFolder(), { recursive: true, force: true }));

const inBin = async () => (await listBin()).tracks;

async function synced(model: Parameters<typeof newPlayer>[0], files = {}) {
  const [player, library] = [await newPlayer(model), scratch({ ...album('A', 1, 3), ...files })];
  await sync(player, library);
  return { player, library, at: (path: string) => join(library, path) };
}

describe.each(eachModel)('the bin and the %s', (model) => {
  it('takes a last copy as a tagged file, and gives it back with its stars and places', async () => {
    const { player, library, at } = await synced(model);
    await player.rate('A2', 4);
    await player.makeList('Mine', 'A2', 'A3', 'A2', 'A1');
    const lists = await player.lists();
    rmSync(at('A/2.mp3'));
    const { plan, changes } = await sync(player, library);
    for (const told of [plan.changes, changes])
      expect(told).toMatchObject([{ title: 'A2', toBin: true }]);

    const [entry] = await inBin();
    expect(entry).toMatchObject({
      title: 'A2',
      album: 'A',
      reason: 'It is no longer in the library.',
    });
    const file = readFileSync(entry!.file);
    expect((await describeAudio(bytesSource(file), '')).tags).toMatchObject({
      title: 'A2',
      album: 'A',
      rating: 4,
    });
    expect(await framesOf(file)).toEqual(mp3Frames({ seed: 2 }));

    await player.done({ kind: 'restore-tracks', ids: [entry!.id] });
    expect([(await player.track('A2')).rating, await player.lists(), await inBin()]).toEqual([
      4,
      lists,
      [],
    ]);
    expect(await framesOf(await player.audio('A2'))).toEqual(mp3Frames({ seed: 2 }));
    // It counts as added by hand.
    expect((await sync(player, library)).did).toEqual([]);
  });

  it('undoes a deletion, whether or not the library has the tracks', async () => {
    const { player, library, at } = await synced(model, {
      'f.flac': flac({ seconds: 0.3, sampleRate: 96_000, title: 'F' }),
      'Mix.m3u': 'A/3.mp3\nf.flac\nA/1.mp3',
    });
    await player.rate('F', 2);
    const lists = await player.lists();
    renameSync(at('A/1.mp3'), join(scratch(), '1.mp3'));
    const { undo } = await player.done({ kind: 'remove', tracks: await player.ids('A1', 'F') });
    expect((await inBin()).map(({ title }) => title)).toEqual(['A1']);
    const { undo: redo } = await player.done(undo!);
    expect([await player.lists(), (await player.track('F')).rating]).toEqual([lists, 2]);
    expect(redo).toEqual({ kind: 'remove', tracks: await player.ids('A1', 'F') });
    // They are the sync's own again.
    writeFiles(library, { 'Mix.m3u': 'A/3.mp3' });
    expect((await sync(player, library, { albums: ['A'] })).did).toEqual(['remove A1', 'remove F']);
  });
});

describe('the gate', () => {
  it('bins the audio that an update overwrites, but not a track whose source is whole', async () => {
    const { player, library } = await synced('clip-plus', album('B', 11, 1));
    writeFiles(library, {
      'A/1.mp3': song(7, 'A1', { album: 'A' }),
      'A/2.mp3': song(2, 'Retagged', { album: 'A' }),
    });
    const { plan } = await sync(player, library, { albums: ['A'] });
    expect(plan.changes.filter(({ toBin }) => toBin)).toMatchObject([
      { action: 'update', title: 'A1' },
    ]);
    const [entry, ...others] = await inBin();
    expect([await framesOf(readFileSync(entry!.file)), others]).toEqual([
      mp3Frames({ seed: 1 }),
      [],
    ]);
  });

  it('reads the source, and does not trust its size and time', async () => {
    const long = song(11, 'Long', { album: 'B', frames: 400 });
    const [player, library] = [
      await newPlayer('clip-plus'),
      scratch({ ...album('A', 1, 1), 'B/1.mp3': long }),
    ];
    const file = join(library, 'B/1.mp3');
    utimesSync(file, 1e9, 1e9);
    await sync(player, library);
    const job = await planJob(player.root, { kind: 'sync', library, delete: true, albums: ['A'] });
    expect(job.plan.changes).toMatchObject([{ action: 'remove', onlyCopy: false }]);
    writeFileSync(file, Buffer.from(long).fill(0, 50_000, 52_000));
    utimesSync(file, 1e9, 1e9);
    expect((await runJob(job)).changes).toMatchObject([{ toBin: true }]);
    expect(await inBin()).toHaveLength(1);
  });

  it('bins other audio that has been put in the place of a track, at its size', async () => {
    const { player } = await synced('clip-plus');
    const { id, path } = await player.track('A1');
    const file = player.read(path);
    file.set(mp3Frames({ seed: 70, frames: 5 }), file.length - mp3Frames({ frames: 5 }).length);
    writeFiles(player.root, { [path]: file });
    await player.done({ kind: 'remove', tracks: [id] });
    expect(await inBin()).toHaveLength(1);
  });

  it.skipIf(!canLink)('takes no file on the player for a source', async () => {
    const { player, library, at } = await synced('clip-plus');
    const { id, path } = await player.track('A1');
    rmSync(at('A/1.mp3'));
    symlinkSync(join(player.root, path), at('A/1.mp3'));
    await expect(player.plan({ kind: 'adopt', library })).rejects.toMatchObject({
      code: 'invalid',
    });
    await player.done({ kind: 'remove', tracks: [id] });
    expect(await inBin()).toHaveLength(1);
  });

  it('does not depend on the plan being right', async () => {
    const player = await newPlayer('clip-plus', { 'MUSIC/x.mp3': song(9, 'Theirs') });
    const job = (await planJob(player.root, {
      kind: 'add',
      paths: [scratch(album('A', 1, 1))],
    })) as Job;
    job.effects.removals = [
      { track: await player.track('Theirs'), reason: 'A mistake.', onlyCopy: false },
    ];
    await runJob(job);
    expect(await inBin()).toMatchObject([{ title: 'Theirs' }]);
  });

  it('keeps a track from a sync that the bin cannot take, and lets the user delete it', async () => {
    const { player, library, at } = await synced('clip-plus');
    writeFileSync(binFolder(), 'not a folder');
    rmSync(at('A/1.mp3'));
    writeFiles(library, { 'A/2.mp3': song(7, 'A2', { album: 'A' }) });
    const { changes, notices, skipped } = await player.done({
      kind: 'sync',
      library,
      delete: true,
    });
    expect([changes, notices.join(), skipped[0]!.message]).toEqual([
      [],
      expect.stringMatching(/A1.*bin cannot take it/),
      expect.stringContaining('bin cannot take it'),
    ]);
    const deleted = await player.done({ kind: 'remove', tracks: await player.ids('A1') });
    expect([deleted.changes.length, deleted.notices.join(), deleted.undo]).toEqual([
      1,
      expect.stringContaining('deleted for good'),
      undefined,
    ]);
  });
});

describe('the bin', () => {
  async function deleted() {
    const theirs = Buffer.concat([
      song(9, 'Theirs'),
      Buffer.from('LYRICSBEGINthe only wordsLYRICSEND'),
    ]);
    const player = await newPlayer('clip-plus', { 'MUSIC/old/my name.mp3': theirs });
    await player.done({ kind: 'remove', tracks: await player.ids('Theirs') });
    return { player, theirs, entry: (await inBin())[0]! };
  }

  it('puts a file that was copied by hand back at its path, byte for byte, and still not Cradle’s', async () => {
    const { player, theirs, entry } = await deleted();
    await player.done({ kind: 'restore-tracks', ids: [entry.id] });
    await sync(player, scratch({ 'a.mp3': song(9, 'Ours') }));
    expect(player.read('MUSIC/old/my name.mp3')).toEqual(theirs);
  });

  it('keeps its file when a track goes to another player, and adds it there once', async () => {
    const { entry } = await deleted();
    const other = await newPlayer('nw-s23');
    for (const count of [1, 0])
      expect((await other.done({ kind: 'restore-tracks', ids: [entry.id] })).changes).toHaveLength(
        count,
      );
    expect([await other.titles(), await inBin()]).toEqual([['Theirs'], [entry]]);
  });

  it('still offers a track whose record is damaged, and says so', async () => {
    const { player, entry } = await deleted();
    writeFileSync(join(dirname(entry.file), 'track.json'), '{');
    expect(await listBin()).toMatchObject({
      tracks: [{ id: entry.id }],
      notices: [expect.stringContaining('track.json')],
    });
    await player.done({ kind: 'restore-tracks', ids: [entry.id] });
    expect(await player.titles()).toEqual(['Theirs']);
  });

  it.each([
    [89, 1],
    [92, 0],
  ])('after %i days holds %i tracks', async (days, count) => {
    const { entry } = await deleted();
    const day = new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);
    renameSync(dirname(entry.file), join(binFolder(), `${day} ${entry.id}`));
    expect([(await inBin()).length, readdirSync(binFolder()).length]).toEqual([count, count]);
  });

  it('is emptied of what is named, and of nothing if one id is wrong', async () => {
    const [first, second] = [(await deleted()).entry, (await deleted()).entry];
    await expect(emptyBin([first.id, '../..'])).rejects.toMatchObject({ code: 'not-found' });
    await emptyBin([first.id]);
    expect(await inBin()).toEqual([second]);
  });
});

it.each(['clip-plus', 'gmini-220', 'rockbox'] as const)(
  'gives a file with DRM back to the %s, and to no other player',
  async (model) => {
    const codecList = '\x40\x52\xd1\x86\x1d\x31\xd0\x11\xa3\xa4';
    const encryption = '\xfb\xb3\x11\x22\x23\xbd\xd2\x11\xb4\xb7';
    const text = sample('v2.wma').toString('latin1').replace(codecList, encryption);
    const file = Buffer.from(text, 'latin1');
    const player = await newPlayer(model);
    writeFiles(player.root, { 'Shop/Bought.wma': file });
    await player.rate('Bought', 4);
    await player.makeList('Mine', 'Bought');
    await player.done({ kind: 'remove', tracks: await player.ids('Bought') });
    const restore = { kind: 'restore-tracks' as const, ids: (await inBin()).map(({ id }) => id) };

    for (const other of [await newPlayer(model), await newPlayer('nw-s23')]) {
      expect((await other.run(restore)).skipped).toMatchObject([{ code: 'protected' }]);
    }
    expect((await player.done(restore)).skipped).toEqual([]);
    expect(player.read('Shop/Bought.wma')).toEqual(file);
    expect(await player.track('Bought')).toMatchObject({ rating: 4 });
    expect([await player.lists(), await inBin()]).toEqual([{ Mine: ['Bought'] }, []]);

    await player.done({ kind: 'remove', tracks: await player.ids('Bought') });
    expect(await inBin()).toHaveLength(1);
  },
);

it.each(['rockbox', 'clip-plus'] as const)(
  'leaves an adopted file on the %s its own lyrics when the library’s tags change',
  async (model) => {
    const lyrics = textFrame('USLT', ['', 'My own words'], 'eng');
    const tag = encodeId3Frames([textFrame('TIT2', 'Tide'), textFrame('TALB', 'Album'), lyrics]);
    const player = await newPlayer(model);
    writeFiles(player.root, { 'Mine/tide.mp3': Buffer.concat([tag, mp3Frames({ seed: 1 })]) });
    const library = scratch({ 'a.mp3': song(1, 'Tide') });
    await player.done({ kind: 'adopt', library });
    writeFiles(library, { 'a.mp3': song(1, 'Tide', { genre: 'Folk' }) });
    expect((await sync(player, library)).did).toEqual(['rewrite Tide']);
    const file = player.read('Mine/tide.mp3').toString('latin1');
    expect([file.includes('My own words'), file.includes('Folk')]).toEqual([true, true]);
  },
);

it('clears the lock of a killed job when nothing else is left to do', async () => {
  const { player, library } = await synced('generic');
  writeFiles(player.root, { '.cradle-lock-1-0-killed': '' });
  await sync(player, library);
  expect(readdirSync(player.root).filter((name) => name.includes('lock'))).toEqual([]);
});
