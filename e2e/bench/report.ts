import { availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';
import { run, usersEnvironment } from '../../scripts/run.ts';
import type { Result } from './bench.ts';

const duration = (ms: number) =>
  ms < 1000 ? `${ms.toFixed(ms < 100 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(2)} s`;
const verdict = (target: string, isMet: boolean) => (isMet ? target : `${target}, **missed**`);

export function cellsOf(result: Result) {
  if ('peakMb' in result) {
    const { work, peakMb, atMostMb } = result;
    return [
      work,
      `${peakMb.toFixed(peakMb < 10 ? 2 : 0)} MB`,
      verdict(`${atMostMb} MB`, peakMb <= atMostMb),
    ];
  }
  if ('share' in result) {
    const { work, share, atLeast } = result;
    return [work, `${(share * 100).toFixed(1)}%`, verdict(`${atLeast * 100}%`, share >= atLeast)];
  }
  const { work, ms, baseline, baselineMs, atMost } = result;
  const ratio = ms / baselineMs;
  const target = verdict(`${atMost}x`, ratio <= atMost);
  return [
    work,
    duration(ms),
    `${baseline}: ${duration(baselineMs)}`,
    `${ratio.toFixed(2)}x`,
    target,
  ];
}

function table(head: string[], results: Result[]) {
  if (results.length === 0) return [];
  const rows = [head, head.map(() => '---'), ...results.map(cellsOf)];
  return [rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n')];
}

export function tablesOf(results: Result[]) {
  const times = results.filter((result) => 'ms' in result);
  const peaks = results.filter((result) => 'peakMb' in result);
  return [
    ...table(['Work', 'Cradle', 'Baseline', 'Ratio', 'At most'], times),
    ...table(
      ['Work', 'Share of the time', 'At least'],
      results.filter((result) => 'share' in result),
    ),
    ...table(['Work', 'Size', 'At most'], peaks),
  ];
}

export function describeMachine() {
  const node = run('node', ['--version'], { env: usersEnvironment() }).trim();
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores`;
  return `${processor}, ${memory}, ${type()}, Node ${node}; load ${loadavg()[0]!.toFixed(1)} at the start.`;
}
