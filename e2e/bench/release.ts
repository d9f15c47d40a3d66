import { join } from 'node:path';
import { root } from '../../scripts/paths.ts';
import { npm, run } from '../../scripts/run.ts';
import type { Bench } from './bench.ts';

export const releaseCommit = '0f9197b';

/** The command as that commit builds it. `CRADLE_RELEASE` names one that is built already. */
export function releasedCommand(bench: Bench) {
  if (process.env.CRADLE_RELEASE) return process.env.CRADLE_RELEASE;
  const folder = bench.folder();
  run('git', ['clone', '--quiet', root, folder]);
  run('git', ['checkout', '--quiet', releaseCommit], { cwd: folder });
  npm(['run', 'ready'], { cwd: folder });
  return join(folder, 'dist', 'cradle.cjs');
}
