import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { command } from '../../../scripts/paths.ts';
import { median, type Bench, type Result, type Row } from '../bench.ts';
import { crowd, takeHalf } from '../crowd.ts';
import { mp3Library } from '../music.ts';
import { releaseCommit, releasedCommand } from '../release.ts';

/** Short tracks keep the library at 4 GB. About 3,000 of them fit. */
const bytesEach = 76_000;

/** Forgets every library. A demo player has 256 MB, whatever the disk has. */
export function freshSmallPlayer(bench: Bench, cradle = command) {
  const home = bench.env.CRADLE_HOME!;
  rmSync(home, { recursive: true, force: true });
  const player = join(home, 'demo', 'player');
  bench.run('node', cradle, 'init', player, '--model', 'clip-plus');
  return player;
}

export function timeFirstPlan(bench: Bench, library: string, cradle = command) {
  const player = freshSmallPlayer(bench, cradle);
  return bench.time(() => bench.overfull(cradle, 'sync', player, library, '--dry-run'));
}

export const large: Row = {
  needs: ['rsync', 'git'],
  *measure(bench) {
    const count = bench.scaled(50_000, 10);
    const { folder } = mp3Library(bench, count, bytesEach);
    const release = releasedCommand(bench);
    const work = `First plan of ${count} tracks for 256 MB`;
    const first = bench.compare(
      () => timeFirstPlan(bench, folder),
      () => timeFirstPlan(bench, folder, release),
    );
    yield { work, baseline: `commit ${releaseCommit}`, atMost: 0.7, ...first };
    const tenth = mp3Library(bench, Math.round(count / 10), bytesEach).folder;
    const baselineMs = median(
      Array.from({ length: bench.runs }, () => timeFirstPlan(bench, tenth)),
    );
    yield { work, ms: first.ms, baseline: 'a tenth of them', baselineMs, atMost: 12 };

    yield* syncs(bench, freshSmallPlayer(bench), [folder], `${count} tracks`);

    const player = freshSmallPlayer(bench);
    crowd(bench, player, bench.blankPlayer('clip-plus', join(dirname(player), 'card')));
    yield* syncs(
      bench,
      player,
      [folder, takeHalf(bench, folder)],
      `${count} tracks in two folders, with a card and a full bin`,
    );
  },
};

function* syncs(bench: Bench, player: string, folders: string[], what: string): Generator<Result> {
  const sync = ['sync', player, ...folders];
  yield { work: `First sync of ${what}`, peakMb: bench.peakMb(...sync), atMostMb: 500 };
  const mirrors = folders.map((folder) => [`${folder}/`, bench.folder()] as const);
  // Hard links spare a second 4 GB. An idle rsync looks at each file all the same.
  for (const [from, to] of mirrors) bench.run('rsync', '-a', `--link-dest=${from}`, from, to);
  const rsync = () =>
    bench.time(() => mirrors.forEach((pair) => bench.run('rsync', '-a', ...pair)));
  const later = () =>
    bench.time(() => assert.match(bench.overfull(command, ...sync), /^Nothing to do/));
  const work = `Each later sync of ${what}`;
  yield { work, baseline: '`rsync -a`', atMost: 3, ...bench.compare(later, rsync, bench.runs * 3) };
  yield { work, peakMb: bench.peakMb(...sync), atMostMb: 500 };
}
