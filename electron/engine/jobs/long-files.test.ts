// The catalogue reads only samples of a long file, and all of a short one.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { examineAudio } from '../audio/examine.ts';
import { planJob } from '../job.ts';
import { runJob } from '../job.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { framesOf } from '../testing/firmware-view.ts';
import { mp3, mp3Frames } from '../testing/music.ts';
import { eachModel, newPlayer } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';

const long = (seed: number, tags = {}) => mp3({ seed, frames: 400, ...tags });
/** Its opening says little of its rate or its length. */
const quiet = mp3({ title: 'Varied', frames: 700, bitrate: 32 });
const loud = mp3Frames({ frames: 300, bitrate: 320 });
const varied = Buffer.concat([quiet, Buffer.alloc(999), loud]);

describe.each(eachModel)('long files on the %s', (model) => {
  it('are exact once they have arrived', async () => {
    const player = await newPlayer(model);
    const job = await planJob(player.root, { kind: 'add', paths: [scratch({ 'a.mp3': varied })] });
    await runJob(job);
    const { durationMs, fingerprint, format } = await examineAudio(bytesSource(varied), 'a.mp3');
    expect(await player.track('Varied')).toMatchObject({
      durationMs,
      origin: { audioChecksum: fingerprint, bitrate: format.bitrate },
    });
    const frames = await framesOf(await player.audio('Varied'));
    expect(Buffer.compare(frames, await framesOf(varied))).toBe(0);
    expect(await player.findings()).toEqual([]);
  });

  it('keep their own audio when many are read ahead, one too large to hold', async () => {
    const player = await newPlayer(model);
    const files = [400, 900, 42_000, 500, 800, 450].map((frames, seed) =>
      mp3Frames({ seed, frames }),
    );
    await player.drop(Object.fromEntries(files.map((file, name) => [`${name}.mp3`, file])));
    for (const [name, file] of files.entries()) {
      expect(Buffer.compare((await player.audio(`${name}`)).subarray(-file.length), file)).toBe(0);
    }
  });

  it('are left out when they change between the plan and the run', async () => {
    const player = await newPlayer(model);
    const folder = scratch({ 'a.mp3': long(1), 'b.mp3': long(2) });
    const job = await planJob(player.root, { kind: 'add', paths: [folder] });
    writeFileSync(join(folder, 'a.mp3'), long(1, { title: 'Retagged' }));
    expect((await runJob(job)).skipped).toMatchObject([
      { code: 'changed', path: join(folder, 'a.mp3') },
    ]);
    expect(await player.titles()).toEqual(['b']);
  });

  it('arrive once, however they come again', async () => {
    const player = await newPlayer(model);
    const [first, other] = [long(1, { title: 'Same' }), long(2, { title: 'Same' })];
    await player.drop({ 'a.mp3': first, 'copy.mp3': first, 'b.mp3': other, 'c.mp3': long(3) });
    expect(await player.titles()).toEqual(['Same', 'Same', 'c']);
    const exported = scratch();
    await player.done({ kind: 'export', folder: exported });
    await player.edit({ kind: 'tag', tracks: await player.ids('Same'), title: 'Renamed' });
    expect((await player.drop({ 'x.mp3': first, 'y.mp3': other })).changes).toEqual([]);
    expect((await player.done({ kind: 'add', paths: [exported] })).changes).toEqual([]);
  });

  it('keep their tracks when a sync finds them retagged, replaced or renamed', async () => {
    const player = await newPlayer(model);
    const library = scratch({
      'a.mp3': long(1, { title: 'A' }),
      'b.mp3': long(2, { title: 'B' }),
      'c.mp3': long(3),
    });
    const sync = () => player.done({ kind: 'sync', library, delete: true });
    await sync();
    const ids = await player.ids('A', 'B', 'c');
    writeFileSync(join(library, 'a.mp3'), long(1, { title: 'Retagged' }));
    writeFileSync(join(library, 'b.mp3'), long(4, { title: 'Replaced' }));
    await sync();
    renameSync(join(library, 'c.mp3'), join(library, 'd.mp3'));
    expect((await sync()).changes).toEqual([]);
    expect(await player.ids('Retagged', 'Replaced', 'c')).toEqual(ids);
  });

  it('leave a playlist the same each time, though one of them is refused', async () => {
    const player = await newPlayer(model);
    const folder = scratch({
      'Mix.m3u': 'good.mp3\nmixed.mp3\n',
      'good.mp3': long(1),
      'mixed.mp3': Buffer.concat([long(2), mp3Frames({ frames: 400, sampleRate: 48000 }), long(3)]),
    });
    const add = () => player.done({ kind: 'add', paths: [join(folder, 'Mix.m3u')] });
    await add();
    await add();
    expect(await player.lists()).toEqual({ Mix: ['good'] });
  });

  it('leave a second sync nothing to do, though one of them is refused', async () => {
    const player = await newPlayer(model);
    const library = scratch({
      'good.mp3': long(1),
      'mixed.mp3': Buffer.concat([long(2), mp3Frames({ frames: 400, sampleRate: 48000 }), long(3)]),
    });
    const request = { kind: 'sync' as const, library, delete: false };
    await player.done(request);
    expect(await player.plan(request)).toMatchObject({
      idle: true,
      skipped: [{ code: 'unsupported' }],
    });
  });

  it('are shrunk by their average rate, not their first', async () => {
    const player = await newPlayer(model);
    const paths = [scratch({ 'a.mp3': varied })];
    const { changes } = await player.plan({ kind: 'add', paths, bitrate: 64 });
    expect(changes[0]?.conversion).toMatch(/118 kbit\/s\) to MP3 at 64/);
  });

  it('are refused for a change of sample rate, wherever it lies', async () => {
    const player = await newPlayer(model);
    const other = mp3Frames({ frames: 400, sampleRate: 48000 });
    const folder = scratch({
      'end.mp3': Buffer.concat([long(1), other]),
      'good.mp3': long(2),
      'middle.mp3': Buffer.concat([long(3), other, long(4)]),
    });
    const refusal = (name: string) => ({ code: 'unsupported', path: join(folder, name) });
    const request = { kind: 'add' as const, paths: [folder] };
    const both = ['end.mp3', 'middle.mp3'].map(refusal);
    expect((await player.done(request)).skipped).toMatchObject(both);
    expect([await player.titles(), await player.findings()]).toEqual([['good'], []]);
  });
});
