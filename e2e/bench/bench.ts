import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { command } from '../../scripts/paths.ts';
import { run, usersEnvironment } from '../../scripts/run.ts';
import type { PlayerContents } from '../../shared/model.ts';
import type { ModelId } from '../../shared/player-models.ts';

export const models: ModelId[] = ['nw-s23', 'gmini-120', 'clip-plus', 'rockbox', 'generic', 'ipod'];

/** A time in milliseconds beside its baseline's, a share of a time, or a size in megabytes. */
export type Result =
  | { work: string; ms: number; baseline: string; baselineMs: number; atMost: number }
  | { work: string; share: number; atLeast: number }
  | { work: string; peakMb: number; atMostMb: number };

export interface Row {
  /** Programs that it needs on the path. */
  needs: string[];
  measure(bench: Bench): Iterable<Result> | AsyncIterable<Result>;
}

// On Linux, maxRSS would also count the process that this one was forked from.
const peakReporter = `
  const fs = require('node:fs');
  if (require('node:worker_threads').isMainThread) process.on('exit', () => {
    const kib = process.platform === 'linux'
      ? /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]
      : process.resourceUsage().maxRSS;
    fs.writeFileSync(__filename + '.kib', String(kib));
  });`;

/** One row's scratch folder, and the means to run and time whole processes in it. */
export class Bench {
  readonly env: NodeJS.ProcessEnv;

  constructor(
    private readonly root: string,
    private readonly scale: number,
    readonly runs: number,
  ) {
    // Extra certificates slow every start of Node, and most users have none.
    const { NODE_EXTRA_CA_CERTS, ...env } = usersEnvironment();
    this.env = { ...env, CRADLE_HOME: join(root, 'home') };
  }

  scaled(size: number, least = 1) {
    return Math.max(least, Math.round(size * this.scale));
  }

  folder() {
    return mkdtempSync(join(this.root, 'f'));
  }

  remove(folder: string) {
    rmSync(folder, { recursive: true });
  }

  run(program: string, ...args: string[]) {
    return run(program, args, { cwd: this.root, env: this.env });
  }

  cradle(...args: string[]) {
    return this.run('node', command, ...args);
  }

  /** For a run that may have to leave music out, and then exits with 1. */
  overfull(...args: string[]) {
    const options = {
      cwd: this.root,
      env: this.env,
      maxBuffer: 2 ** 30,
      encoding: 'utf8',
    } as const;
    const { status, stdout, stderr } = spawnSync('node', args, options);
    assert.ok(status === 0 || stderr.includes('Not everything fits'), stderr.slice(-500));
    return stdout;
  }

  blankPlayer(model: ModelId, folder = this.folder()) {
    const serial = model === 'nw-s23' ? ['--serial', '089F9EFF'] : [];
    this.cradle('init', folder, '--model', model, ...serial);
    return folder;
  }

  list(player: string): PlayerContents {
    return JSON.parse(this.cradle('list', player, '--json'));
  }

  /** Starts with nothing left to flush, so that no one pays for another's writes. */
  time(work: () => unknown) {
    this.run('sync');
    const start = performance.now();
    work();
    return performance.now() - start;
  }

  /** The median times of two trials that take turns. Each gets an empty folder, and times itself. */
  compare(ours: Trial, theirs: Trial, runs = this.runs) {
    const once = (trial: Trial) => {
      const folder = this.folder();
      const ms = trial(folder);
      this.remove(folder);
      return ms;
    };
    const rounds = Array.from({ length: runs }, () => [once(ours), once(theirs)] as const);
    return {
      ms: median(rounds.map(([ms]) => ms)),
      baselineMs: median(rounds.map(([, ms]) => ms)),
    };
  }

  /** The most resident memory that one run of the command takes, workers included. */
  peakMb(...args: string[]) {
    const reporter = join(this.root, 'peak.cjs');
    writeFileSync(reporter, peakReporter);
    this.overfull('--require', reporter, command, ...args);
    return (Number(readFileSync(`${reporter}.kib`, 'utf8')) * 1024) / 1e6;
  }
}

type Trial = (folder: string) => number;

export function median(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(values.length - 1) >> 1]! + sorted[values.length >> 1]!) / 2;
}
