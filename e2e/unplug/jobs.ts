// The jobs that are cut. Audio is known by its seed.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { perform } from '../../electron/engine/job.ts';
import { driverOf } from '../../electron/engine/players/drivers.ts';
import { afterUse } from '../../electron/engine/players/ipod/testing/firmware.ts';
import { viewPlayer } from '../../electron/engine/players/open.ts';
import { setUpPlayer } from '../../electron/engine/players/set-up.ts';
import { openVolume } from '../../electron/engine/storage/disk.ts';
import { testSerial } from '../../electron/engine/testing/firmware-view.ts';
import { mp3 } from '../../electron/engine/testing/music.ts';
import { writeFiles } from '../../electron/engine/testing/scratch.ts';
import type { ModelId } from '../../shared/player-models.ts';
import { mount } from './fat.ts';

export interface CutJob {
  models: ModelId[];
  /** Of each track. */
  frames: number;
  /** The audio that has to outlive any cut, that the job deletes, and that it brings. */
  kept: number[];
  leaves: number[];
  brings: number[];
  /** The player is filled up to this many free KiB. */
  freeKiB?: number;
  /** The player's volumes, where they are folders of the image. The first is its memory. */
  volumes?: string[];
  /** Cradle's own folder is on the image too, and what leaves has to be on the player or in the bin. */
  fillsBin?: boolean;
  /** Run once on the image, before the job. */
  setUp?: string;
  /** Changes the library, or the player in `folder`, and returns the job's script. */
  prepare(library: string, folder: string): Promise<string>;
  /** Checks a copy of the player's files once the job has been run again. */
  check?(folder: string): Promise<void>;
}

export const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, n) => first + n);
const song = (seed: number, frames: number) =>
  mp3({
    seed,
    frames,
    title: `Song number ${seed}`,
    artist: 'Band',
    album: `Album ${seed >> 3}`,
    trackNumber: seed,
  });
const songs = (seeds: number[], frames: number) =>
  Object.fromEntries(seeds.map((seed) => [`${seed >> 3}/${seed}.mp3`, song(seed, frames)]));

const sync = `cradle sync ${mount} "$LIBRARY" --delete`;
const drivers: ModelId[] = ['nw-s23', 'gmini-220', 'clip-plus', 'rockbox', 'generic', 'ipod'];
const memory = `${mount}/memory`;

/** Shell for the id of a track on the pair, whose line in `cradle list` starts with it. */
const idOf = (seed: number) =>
  `$(cradle list ${memory} | awk '/Song number ${seed} /{ print $1; exit }')`;

/** Every job starts from six synced tracks and a playlist. */
export async function startingPlayer(model: ModelId, job: CutJob, library: string, folder: string) {
  writeFiles(library, { ...songs(range(1, 6), job.frames), 'Mix.m3u': '0/4.mp3\n0/1.mp3\n' });
  await setUpPlayer(folder, model, { serial: testSerial });
  await perform(folder, { kind: 'sync', library, delete: true });
}

function changeLibrary(library: string, added: number[], frames: number) {
  rmSync(join(library, '0/1.mp3'));
  const changed = { '0/2.mp3': song(99, frames), 'Mix.m3u': '0/4.mp3\n0/7.mp3\n' };
  writeFiles(library, { ...songs(added, frames), ...changed });
  return Promise.resolve(sync);
}

export const jobs: Record<string, CutJob> = {
  sync: {
    models: drivers,
    frames: 40,
    ...{ kept: range(3, 6), leaves: [1, 2], brings: [...range(7, 26), 99] },
    prepare: (library) => changeLibrary(library, range(7, 26), 40),
  },
  // Neither new track fits until an old one has gone.
  full: {
    models: drivers,
    frames: 600,
    freeKiB: 200,
    ...{ kept: range(3, 6), leaves: [1, 2], brings: [7, 99] },
    prepare: (library) => changeLibrary(library, [7], 600),
  },
  // The tracks start on the card. A sync changes them there, and their album then moves to the memory.
  pair: {
    models: ['clip-plus', 'rockbox'],
    frames: 40,
    volumes: ['memory', 'card'],
    ...{ kept: range(3, 6), leaves: [1, 2], brings: [...range(7, 12), 99] },
    setUp: `mkdir ${mount}/card && cradle pair ${memory} ${mount}/card && cradle move-across ${memory} card ${idOf(3)}`,
    async prepare(library) {
      await changeLibrary(library, range(7, 12), 40);
      return `cradle sync ${memory} "$LIBRARY" --delete && cradle move-across ${memory} memory ${idOf(3)}`;
    },
    async check(folder) {
      // The replacement is of another album, so it stays where the track that it replaced was.
      const paths = await readdir(join(folder, '../card'), { recursive: true });
      assert.deepEqual(
        paths.filter((path) => path.endsWith('.mp3')).map((path) => basename(path)),
        ['99 Song number 99.mp3'],
      );
    },
  },
  // The library has lost three tracks, so the player has their last copies.
  bin: {
    models: ['nw-s23', 'clip-plus', 'ipod'],
    frames: 200,
    volumes: ['memory'],
    fillsBin: true,
    ...{ kept: range(4, 6), leaves: range(1, 3), brings: [] },
    prepare(library) {
      for (const seed of range(1, 3)) rmSync(join(library, `0/${seed}.mp3`));
      writeFiles(library, { 'Mix.m3u': '0/4.mp3\n' });
      return Promise.resolve(`CRADLE_HOME=${mount}/home cradle sync ${memory} "$LIBRARY" --delete`);
    },
  },
  // The iPod's own count is added to the database once, wherever the cut falls.
  plays: {
    models: ['ipod'],
    frames: 40,
    ...{ kept: range(3, 6), leaves: [1, 2], brings: [7, 99] },
    prepare(library, folder) {
      const read = (path: string) =>
        existsSync(join(folder, path)) ? readFileSync(join(folder, path)) : undefined;
      writeFiles(folder, afterUse(read, { 'Song number 5': { plays: 3, rating: 80 } }));
      return changeLibrary(library, [7], 40);
    },
    async check(folder) {
      const { tracks } = (await viewPlayer(folder)).contents;
      const heard = tracks.filter(({ playCount, rating }) => playCount || rating);
      assert.deepEqual(
        heard.map(({ title, playCount, rating }) => [title, playCount, rating]),
        [['Song number 5', 3, 4]],
      );
    },
  },
  rating: {
    models: ['rockbox'],
    frames: 40,
    ...{ kept: range(1, 6), leaves: [], brings: [] },
    async prepare(_, folder) {
      const { tracks } = (await viewPlayer(folder)).contents;
      await driverOf('rockbox').driver.simulateUse!(await openVolume(folder), tracks);
      await perform(folder, { kind: 'settle' });
      return tracks
        .slice(0, 3)
        .map(({ id }) => `cradle rate ${mount} ${id} 1`)
        .join(' && ');
    },
    async check(folder) {
      // Without Cradle's state, the stars can only come from Rockbox's own database.
      rmSync(join(folder, '.cradle/state.json'));
      const { tracks } = (await viewPlayer(folder)).contents;
      assert.deepEqual(
        tracks.slice(0, 3).map(({ rating }) => rating),
        [1, 1, 1],
      );
    },
  },
};
