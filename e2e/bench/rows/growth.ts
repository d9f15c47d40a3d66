import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { ModelId } from '../../../shared/player-models.ts';
import { median, models, type Bench, type Result, type Row } from '../bench.ts';
import { mp3Library } from '../music.ts';
import { sessionFile } from './session.ts';

/** Runs the command once, and notes its time under `name`. */
type Timer = (name: string, ...args: string[]) => void;
type Scenario = (size: number, timed: Timer) => void;

function lifeOfPlayer(bench: Bench, model: ModelId): Scenario {
  return (count, timed) => {
    const { folder } = mp3Library(bench, count);
    const player = bench.blankPlayer(model);
    timed('add', 'add', player, folder);
    timed('list', 'list', player, '--json');
    const ids = bench.list(player).tracks.map(({ id }) => id);
    assert.equal(ids.length, count);
    // A tenth: all of them would not fit on a command line.
    const some = ids.slice(0, Math.ceil(count / 10));
    timed('playlist', 'playlist', 'create', player, 'Mix', ...some);
    timed('rate', 'rate', player, ids[0]!, '5');
    timed('check', 'check', player);
    timed('export', 'export', player, bench.folder());
    timed('remove', 'remove', player, ...ids.slice(-some.length));
    timed('sync', 'sync', player, folder);
    timed('move', 'move', player, ...some, '--folder', 'Moved');
  };
}

function wrapping(bench: Bench): Scenario {
  return (count, timed) => {
    const wrapped = join(bench.folder(), 'all_MP3WRAP.mp3');
    timed('wrap', 'wrap', wrapped, ...mp3Library(bench, count, 500_000).files);
    timed('unwrap', 'unwrap', wrapped, bench.folder());
  };
}

function inspecting(bench: Bench): Scenario {
  return (kilobytes, timed) => {
    const { file } = sessionFile(bench, kilobytes * 1000);
    timed('session --json', 'session', file, '--json');
    timed('session --blocks', 'session', file, '--blocks');
  };
}

function* tenfold(bench: Bench, scenario: Scenario, size: number, unit: string): Iterable<Result> {
  const timesAt = (size: number) => {
    const times: Record<string, number[]> = {};
    for (let run = 0; run < bench.runs; run++) {
      scenario(size, (name, ...args) => {
        (times[name] ??= []).push(bench.time(() => bench.cradle(...args)));
      });
    }
    return times;
  };
  const [small, large] = [timesAt(size), timesAt(size * 10)];
  for (const name of Object.keys(small)) {
    yield {
      work: `\`${name}\`, ${size * 10} ${unit}`,
      ms: median(large[name]!),
      baseline: `at ${size}`,
      baselineMs: median(small[name]!),
      atMost: 12,
    };
  }
}

export const growth: Row = {
  needs: [],
  *measure(bench) {
    for (const model of models.slice(0, 3)) {
      yield* tenfold(bench, lifeOfPlayer(bench, model), bench.scaled(500, 2), `tracks, ${model}`);
    }
    yield* tenfold(bench, wrapping(bench), Math.min(25, bench.scaled(25, 2)), 'parts');
    yield* tenfold(bench, inspecting(bench), bench.scaled(600), 'kB');
  },
};
