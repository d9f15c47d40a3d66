// npm run test:unplug -- RUNNER [CUTS] [JOB|MODEL...]
// Cuts the power to a real FAT volume in the middle of a job. docs/safety.md describes RUNNER.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { crc32 } from 'node:zlib';
import { framesOf, offeredAudio } from '../../electron/engine/testing/firmware-view.ts';
import { mp3Frames } from '../../electron/engine/testing/music.ts';
import type { ModelId } from '../../shared/player-models.ts';
import { mount, onFatWith, unplugged } from './fat.ts';
import { extract, flawsOf } from './image.ts';
import { jobs, range, startingPlayer, type CutJob } from './jobs.ts';

const [runner, cutCount = '20', ...chosen] = process.argv.slice(2);
assert(runner, 'Name the program that runs a command on a FAT image.');
const work = mkdtempSync(join(tmpdir(), 'cradle-unplug-'));
const at = (name: string) => join(work, name);
const [library, base, image, files] = [at('library'), at('base.img'), at('cut.img'), at('files')];
process.env.CRADLE_HOME = at('home');
const onFat = onFatWith(runner, library);

const memoryOf = (job: CutJob) => job.volumes?.[0] ?? '';

/** Returns the job's script, and how much it writes when nothing cuts it. */
async function prepare(model: ModelId, job: CutJob) {
  for (const path of [library, base, files, at('home')])
    rmSync(path, { recursive: true, force: true });
  mkdirSync(library);
  await startingPlayer(model, job, library, join(files, memoryOf(job)));
  const script = await job.prepare(library, join(files, memoryOf(job)));
  const fat = model === 'nw-s23' ? '16' : '32';
  assert.equal(spawnSync('mkfs.vfat', ['-C', '-F', fat, base, '40960']).status, 0);
  const free = `$(df -k --output=avail ${mount} | tail -1)`;
  const fill = job.freeKiB
    ? ` && head -c $((${free} - ${job.freeKiB}))K /dev/zero >${mount}/FILLER.BIN`
    : '';
  const setUp = onFat(base, `cp -r "${files}/." ${mount}${fill} && ${job.setUp ?? 'true'}`);
  assert.equal(setUp.status, 0, setUp.stderr);
  copyFileSync(base, image);
  const whole = onFat(image, `(${script}) >&2 && cat /sys/block/ubda/stat`);
  assert.equal(whole.status, 0, whole.stderr);
  return { script, totalKiB: Number(whole.stdout.trim().split(/\s+/)[6]) / 2 };
}

async function offered(model: ModelId, job: CutJob) {
  const { paths, read } = extract(image, files);
  const audio: Uint8Array[] = [];
  for (const volume of job.volumes ?? ['']) {
    const own = paths
      .filter((path) => path.startsWith(volume))
      .map((path) => relative(volume, path));
    audio.push(
      ...(await offeredAudio(model, { paths: own, read: (path) => read(join(volume, path)) })),
    );
  }
  const inBin = paths.filter((path) => /^home\/bin\/.*\.mp3$/.test(path));
  const binned = await Promise.all(inBin.map((path) => framesOf(read(path) ?? Buffer.of())));
  const state = Buffer.from(read(join(memoryOf(job), '.cradle/state.json')) ?? []);
  return {
    checksums: audio.map((bytes) => crc32(bytes)).sort(),
    binned: binned.map((bytes) => crc32(bytes)),
    inCommit: state.includes('"journal"'),
  };
}

/** What is worth counting of one cut. Throws if it broke the promise. */
async function cutOnce(model: ModelId, job: CutJob, script: string, atKiB: number) {
  const { frames, kept, leaves, brings } = job;
  const audio = (seeds: number[]) => seeds.map((seed) => crc32(mp3Frames({ seed, frames }))).sort();
  copyFileSync(base, image);
  if (onFat(image, script, atKiB).status !== unplugged) return undefined;
  const facts = flawsOf(image);
  const { checksums, binned, inCommit } = await offered(model, job);
  if (inCommit) facts.push('inside a commit');
  const whole = audio([...kept, ...leaves, ...brings]);
  assert(
    audio(kept).every((sum) => checksums.includes(sum)),
    'a track was lost',
  );
  assert(
    checksums.every((sum) => whole.includes(sum)),
    'a broken track is offered',
  );
  const lastCopies = audio(job.fillsBin ? leaves : []);
  assert(
    lastCopies.every((sum) => checksums.includes(sum) || binned.includes(sum)),
    'a last copy is neither on the player nor in the bin',
  );

  const finish = () => onFat(image, `${script} && cradle check ${join(mount, memoryOf(job))}`);
  let again = finish();
  if (again.status !== 0 && again.stderr.includes('read-only')) {
    facts.push('plugged in twice');
    again = finish();
  }
  if (again.status !== 0 && job.freeKiB && facts.includes('lost clusters')) {
    // Only the system's disk check gives a full player its lost clusters back.
    facts.push('needed a disk check');
    spawnSync('fsck.vfat', ['-a', image]);
    onFat(image, `rm -f ${mount}/FSCK*.REC ${mount}/fsck*.rec`);
    again = finish();
  }
  assert.equal(again.status, 0, again.stdout + again.stderr);
  const finished = await offered(model, job);
  assert.deepEqual(finished.checksums, audio([...kept, ...brings]));
  assert(
    lastCopies.every((sum) => finished.binned.includes(sum)),
    'the bin lacks a last copy',
  );
  await job.check?.(join(files, memoryOf(job)));
  return facts;
}

async function cutOften(name: string, model: ModelId, job: CutJob) {
  const { script, totalKiB } = await prepare(model, job);
  const tally: Record<string, number> = { cuts: 0, broken: 0 };
  for (const number of range(1, Number(cutCount))) {
    const atKiB = Math.ceil((totalKiB * number) / (Number(cutCount) + 1));
    const facts = await cutOnce(model, job, script, atKiB).catch((error: unknown) => {
      const kept = at(`${name}-${model}-${atKiB}.img`);
      copyFileSync(image, kept);
      console.log(name, model, `${atKiB} KiB BROKE THE PROMISE (${kept}):`, error, flawsOf(image));
      process.exitCode = 1;
      return ['broken'];
    });
    console.log(
      name,
      model,
      `${atKiB} of ${totalKiB} KiB:`,
      facts?.join(', ') ?? 'the job ended first',
    );
    for (const fact of facts ? ['cuts', ...facts] : []) tally[fact] = (tally[fact] ?? 0) + 1;
  }
  console.log(name, model, JSON.stringify(tally));
}

const chosenJobs = chosen.filter((name) => name in jobs);
const chosenModels = chosen.filter((name) => !(name in jobs));
const isAmong = (name: string, names: string[]) => names.length === 0 || names.includes(name);
for (const [name, job] of Object.entries(jobs).filter(([name]) => isAmong(name, chosenJobs))) {
  for (const model of job.models.filter((id) => isAmong(id, chosenModels)))
    await cutOften(name, model, job);
}
if (!process.exitCode) rmSync(work, { recursive: true });
