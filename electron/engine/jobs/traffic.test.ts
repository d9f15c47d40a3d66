// What crosses the cable, which on these players moves between one and ten megabytes a second.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { encodeId3v2 } from '../../../shared/formats/mpeg/id3.ts';
import { bytesOf } from '../../../shared/lists.ts';
import { noTags } from '../../../shared/tags.ts';
import { cradleHome } from '../home.ts';
import { driverOf } from '../players/drivers.ts';
import { withFileFacts } from '../players/file-facts.ts';
import { openPlayer } from '../players/open.ts';
import { FatVolume } from '../testing/fat-volume.ts';
import { mp3, mp3Frames } from '../testing/music.ts';
import { copyByHand } from '../testing/pair.ts';
import { eachModel, newPlayer, type TestModel } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);

const frames = 6900;
const durationMs = (frames * 1152) / 44.1;
const isTrack = (path: string) => /\.mp3$|MP....\.DAT$/i.test(path);

/** Three minutes without a Xing header, at one bit rate or at one that changes every few frames. */
function song(seed: number, rates: number[]) {
  const parts = Array.from({ length: frames / 3 }, (_, at) =>
    mp3Frames({
      seed: seed * frames + at,
      frames: 3,
      bitrate: rates[(at * at + seed) % rates.length],
    }),
  );
  const tags = { title: `Song ${seed}`, album: 'Album', artist: 'Band', composer: 'Someone' };
  return Buffer.concat([encodeId3v2({ ...noTags, ...tags, trackNumber: seed }), ...parts]);
}
const songs = { '1.mp3': song(1, [128]), '2.mp3': song(2, [128, 160, 192, 112, 160, 128, 224]) };

/** A player that another program has filled: it has an index, and nothing of Cradle's. */
async function handFilled(model: TestModel) {
  const { volume, player } = await blank(model);
  await player.drop(songs);
  volume.live.delete('.cradle/state.json');
  rmSync(join(cradleHome(), 'cache'), { recursive: true, force: true });
  const bytes = Object.values(songs).reduce((sum, { length }) => sum + length, 0);
  /** The share of the player that `work` reads, and the tracks that it opens. */
  async function traffic(work: () => Promise<unknown>) {
    volume.counts.bytesRead = volume.opened.length = 0;
    await work();
    return { share: volume.counts.bytesRead / bytes, tracks: volume.opened.filter(isTrack) };
  }
  async function meet() {
    const opened = await openPlayer(volume);
    return withFileFacts(opened, opened.player.contents.tracks, () => true, {});
  }
  return { volume, player, traffic, meet };
}

describe.each(eachModel)('meeting a hand-filled %s', (model) => {
  it('reads at most 3% of it, and no track a second time', async () => {
    const { traffic, meet, player } = await handFilled(model);
    expect((await traffic(meet)).share).toBeLessThan(0.03);
    expect((await traffic(player.view)).tracks).toEqual([]);
    expect((await traffic(meet)).tracks).toEqual([]);

    const tracks = await meet();
    expect(bytesOf(tracks)).toBeGreaterThan(5e6);
    for (const track of tracks) {
      expect(track.fileIdentity).toBeDefined();
      const tolerance = track.isLengthEstimated ? 0.12 * durationMs : 1000;
      expect(Math.abs(track.durationMs - durationMs)).toBeLessThan(tolerance);
    }
  });

  it('reads at most 3% of it in a first sync, which doubles nothing', async () => {
    const { traffic, player } = await handFilled(model);
    const library = scratch(songs);
    const { share } = await traffic(() => player.done({ kind: 'sync', library, delete: false }));
    expect(share).toBeLessThan(0.03);
    expect(await player.titles()).toEqual(['Song 1', 'Song 2']);
  });
});

it('adds the tags that an index lacks, and reads a file again once it has changed', async () => {
  const { volume, meet } = await handFilled('gmini-220');
  const [first] = await meet();
  expect(first).toMatchObject({ composer: 'Someone' });
  const changed = Buffer.from(volume.read(first!.path)!);
  volume.live.set(first!.path, changed.fill(1, changed.length - 100));
  expect((await meet())[0]!.fileIdentity).not.toBe(first!.fileIdentity);
});

const numbered = (count: number, frames: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [
      `${at}.mp3`,
      mp3({ seed: at + 1, frames, title: `Song ${at + 1}`, album: 'Album' }),
    ]),
  );

async function blank(model: TestModel) {
  const volume = new FatVolume(scratch());
  return { volume, player: await newPlayer(model, volume.root) };
}

describe.each(eachModel)('traffic to the %s', (model) => {
  it('is the audio, and a few commits', async () => {
    const { player, volume } = await blank(model);
    const count = 100;
    Object.assign(volume.counts, { bytesWritten: 0, flushes: 0 });
    await player.drop(numbered(count, 2400));
    expect(volume.counts.bytesWritten / (count * 417 * 2400)).toBeLessThan(1.02);
    expect(volume.counts.flushes).toBeLessThan(4 * count);
  });

  it('leaves the tracks alone for opening, a rating or a reorder', async () => {
    const { player, volume } = await blank(model);
    await player.drop(numbered(30, 240), { playlist: 'All' });
    const tracks = await player.ids('Song 7');
    volume.opened.length = volume.renamedTo.length = 0;
    Object.assign(volume.counts, { bytesRead: 0, bytesWritten: 0, flushes: 0 });
    await player.view();
    expect(volume.counts).toMatchObject({ bytesWritten: 0, flushes: 0 });
    // An iPod's own database is large, and a commit writes it and the one before.
    const indexBytes = model.endsWith('ipod') ? 30 * 1500 : 0;
    expect(volume.counts.bytesRead).toBeLessThan(30 * 1600 + indexBytes);
    await player.edit({ kind: 'rate', tracks, rating: 5 });
    await player.edit({ kind: 'reorder', list: 'All', positions: [3], at: 0 });
    expect([...volume.opened, ...volume.renamedTo].filter(isTrack)).toEqual([]);
    expect(volume.counts.bytesWritten).toBeLessThan(100_000 + 4 * indexBytes);
    expect(volume.counts.flushes).toBeLessThan(40);
  });
});

it.each(['clip-plus', 'rockbox'] as const)(
  'writes little for a star on a large %s, and reads the state once',
  async (model) => {
    const { player, volume } = await blank(model);
    await copyByHand(volume, numbered(1400, 1));
    await driverOf(model).driver.simulateUse?.(volume, await player.tracks());
    await player.rate('Song 1', 1);
    const tracks = await player.ids('Song 7');
    const stateBytes = volume.read('.cradle/state.json')!.length;
    const indexBytes = volume.read('.rockbox/database_idx.tcd')?.length ?? 0;
    Object.assign(volume.counts, { bytesRead: 0, bytesWritten: 0 });
    await player.edit({ kind: 'rate', tracks, rating: 5 });
    expect(volume.counts.bytesWritten).toBeLessThan(5000);
    expect(volume.counts.bytesRead).toBeLessThan(1.1 * stateBytes + 4.5 * indexBytes);
    expect((await player.track('Song 7')).rating).toBe(5);
  },
);
