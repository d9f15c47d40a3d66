// npm run bench [-- [--scale 0.1] [--runs 3] [--in FOLDER] ROW...]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { isInstalled } from '../../scripts/run.ts';
import { Bench, type Result, type Row } from './bench.ts';
import { cellsOf, describeMachine, tablesOf } from './report.ts';
import { audiobook, convert } from './rows/convert.ts';
import { far } from './rows/far.ts';
import { growth } from './rows/growth.ts';
import { large } from './rows/large.ts';
import { slowDisk } from './rows/slow-disk.ts';
import { sources } from './rows/sources.ts';
import { session } from './rows/session.ts';
import { sync } from './rows/sync.ts';
import { exporting, transfer } from './rows/transfer.ts';
import { scrolling } from './rows/window.ts';
import { wrap } from './rows/wrap.ts';

const rows: Record<string, Row> = {
  transfer,
  export: exporting,
  sync,
  large,
  far,
  sources,
  slow: slowDisk,
  convert,
  wrap,
  session,
  growth,
  window: scrolling,
  audiobook,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: 'string', default: '1' },
    runs: { type: 'string', default: '3' },
    in: { type: 'string', default: tmpdir() },
  },
});
const [scale, runs] = [Number(values.scale), Number(values.runs)];
const names = positionals.length > 0 ? positionals : Object.keys(rows);
if (!(scale > 0 && runs >= 1) || names.some((name) => !Object.hasOwn(rows, name))) {
  console.error('Usage: npm run bench -- [--scale 0.1] [--runs 3] [--in FOLDER] [ROW...]');
  console.error(`Rows: ${Object.keys(rows).join(', ')}`);
  process.exit(2);
}

const results: Result[] = [];
const unmeasured: string[] = [];
let isInterrupted = false;
// Ctrl-C also ends the program being timed, so its row fails and cleans up.
process.on('SIGINT', () => (isInterrupted = true));

async function measure(row: Row) {
  const missing = row.needs.filter((program) => !isInstalled(program));
  if (missing.length > 0) throw new Error(`it needs ${missing.join(' and ')}.`);
  const folder = mkdtempSync(join(resolve(values.in), 'cradle-bench-'));
  try {
    for await (const result of row.measure(new Bench(folder, scale, runs))) {
      console.error(cellsOf(result).join(' | '));
      results.push(result);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const machine = describeMachine();
for (const name of names) {
  if (isInterrupted) break;
  await measure(rows[name]!).catch((error: Error) => {
    unmeasured.push(`Not measured in full: ${name}: ${error.message}`);
    process.exitCode = 1;
  });
  // Lets a pending Ctrl-C be heard.
  await setTimeout(10);
}
const method = `Medians of at least ${runs} runs${scale === 1 ? '' : `, at ${scale} of full size`}.`;
console.log(['', ...tablesOf(results), `${method} ${machine}`, ...unmeasured].join('\n\n'));
