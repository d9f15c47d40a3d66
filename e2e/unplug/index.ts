// npm run test:unplug -- RUNNER [CUTS] [MODEL...]
// Cuts the power to a real FAT volume in the middle of a sync. docs/safety.md describes RUNNER.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { offeredAudio } from '../../electron/engine/testing/firmware-view.ts';
import { mp3, mp3Frames } from '../../electron/engine/testing/music.ts';
import { writeFiles } from '../../electron/engine/testing/scratch.ts';
import { dist } from '../../scripts/paths.ts';
import { modelIds, type ModelId } from '../../shared/player-models.ts';
import { extract, flawsOf } from './image.ts';

const [runner, cutCount = '24', ...chosen] = process.argv.slice(2);
assert(runner, 'Name the program that runs a command on a FAT image.');
const models = modelIds.filter((id) =>
  chosen.length > 0 ? chosen.includes(id) : id !== 'gmini-120',
);
const work = mkdtempSync(join(tmpdir(), 'cradle-unplug-'));
const [library, base, image] = ['library', 'base.img', 'cut.img'].map((name) =>
  join(work, name),
) as [string, string, string];
const cradle = join(process.env.CRADLE_DIST ?? dist, 'cradle.cjs');
const mount = '/media/player';
const unplugged = 99;
process.env.CRADLE_HOME = join(work, 'home');

const frames = 40;
const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, n) => first + n);
const audio = (seeds: number[]) => seeds.map((seed) => crc32(mp3Frames({ seed, frames }))).sort();
const song = (seed: number) =>
  mp3({ seed, frames, title: `Song number ${seed}`, artist: 'Band', album: `Album ${seed >> 3}` });
const songs = (seeds: number[]) =>
  Object.fromEntries(seeds.map((seed) => [`${seed >> 3}/${seed}.mp3`, song(seed)]));
// The sync removes 1, replaces 2 with 99, changes the playlist, and adds twenty in two commits.
const [kept, added] = [range(3, 6), [...range(7, 26), 99]];

function onFat(target: string, script: string, cutAt?: number) {
  const cut = cutAt ? ['--unplug-at', String(cutAt)] : [];
  const prelude = 'cradle() { "$NODE" "$CRADLE" "$@"; };';
  const env = {
    ...process.env,
    NODE: process.env.CRADLE_NODE ?? process.execPath,
    CRADLE: cradle,
    LIBRARY: library,
  };
  return spawnSync(runner!, [...cut, target, 'bash', '-c', prelude + script], {
    encoding: 'utf8',
    env,
  });
}

const sync = `cradle sync ${mount} "$LIBRARY" --delete`;

function prepare(model: ModelId) {
  for (const path of [library, base]) rmSync(path, { recursive: true, force: true });
  mkdirSync(library);
  writeFiles(library, { ...songs(range(1, 6)), 'Mix.m3u': '0/4.mp3\n0/1.mp3\n' });
  const fat = model === 'nw-s23' ? '16' : '32';
  assert.equal(spawnSync('mkfs.vfat', ['-C', '-F', fat, base, '65536']).status, 0);
  const setUp = onFat(base, `cradle init ${mount} --model ${model} --serial 1234ABCD && ${sync}`);
  assert.equal(setUp.status, 0, setUp.stderr);
  rmSync(join(library, '0/1.mp3'));
  writeFiles(library, {
    ...songs(range(7, 26)),
    '0/2.mp3': song(99),
    'Mix.m3u': '0/4.mp3\n1/9.mp3\n',
  });
  copyFileSync(base, image);
  const whole = onFat(image, `${sync} >&2 && cat /sys/block/ubda/stat`);
  assert.equal(whole.status, 0, whole.stderr);
  return Number(whole.stdout.trim().split(/\s+/)[6]) / 2;
}

async function offered(model: ModelId) {
  const files = extract(image, join(work, 'files'));
  const checksums = (await offeredAudio(model, files)).map((bytes) => crc32(bytes)).sort();
  return {
    checksums,
    inCommit: Buffer.from(files.read('.cradle/state.json') ?? []).includes('"journal"'),
  };
}

async function cutOnce(model: ModelId, atKiB: number) {
  copyFileSync(base, image);
  if (onFat(image, sync, atKiB).status !== unplugged) return undefined;
  const flaws = flawsOf(image);
  const { checksums, inCommit } = await offered(model);
  assert(
    audio(kept).every((sum) => checksums.includes(sum)),
    'a track was lost',
  );
  assert(
    checksums.every((sum) => audio([1, 2, ...kept, ...added]).includes(sum)),
    'a broken track is offered',
  );
  const finish = `${sync} && cradle check ${mount}`;
  let again = onFat(image, finish);
  const replugged = again.status !== 0 && again.stderr.includes('read-only');
  if (replugged) again = onFat(image, finish);
  assert.equal(again.status, 0, again.stdout + again.stderr);
  assert.deepEqual((await offered(model)).checksums, audio([...kept, ...added]));
  return { inCommit, replugged, flaws };
}

for (const model of models) {
  const totalKiB = prepare(model);
  const tally = {
    cuts: 0,
    inCommit: 0,
    replugged: 0,
    broken: 0,
    flaws: {} as Record<string, number>,
  };
  for (const number of range(1, Number(cutCount))) {
    const atKiB = Math.ceil((totalKiB * number) / (Number(cutCount) + 1));
    try {
      const cut = await cutOnce(model, atKiB);
      console.log(
        model,
        `${atKiB} of ${totalKiB} KiB:`,
        JSON.stringify(cut ?? 'the job ended first'),
      );
      if (!cut) continue;
      tally.inCommit += Number(cut.inCommit);
      tally.replugged += Number(cut.replugged);
      for (const flaw of cut.flaws) tally.flaws[flaw] = (tally.flaws[flaw] ?? 0) + 1;
    } catch (error) {
      const kept = join(work, `${model}-${atKiB}.img`);
      copyFileSync(image, kept);
      console.log(model, `${atKiB} KiB BROKE THE PROMISE (${kept}):`, error, flawsOf(image));
      tally.broken++;
      process.exitCode = 1;
    }
    tally.cuts++;
  }
  console.log(model, JSON.stringify(tally));
}
if (!process.exitCode) rmSync(work, { recursive: true });
