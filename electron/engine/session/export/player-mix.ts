import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Switches } from '../../../../shared/formats/protools/mix/balance.ts';
import type { ExportReport } from '../../../../shared/formats/protools/opened.ts';
import { titleOf } from '../../../../shared/formats/protools/words.ts';
import { legalName } from '../../../../shared/names.ts';
import { cradleHome } from '../../home.ts';
import { ensureFolder } from '../../storage/folder.ts';
import type { Task } from '../../task.ts';
import type { Project } from '../project.ts';
import { exportProject } from './export.ts';

/** Long enough for a player's queue, or an interrupted copy, to get to a mix. */
const keptMs = 24 * 3600 * 1000;
/** Leaves room for the peaks that encoding adds. */
const loudestPeak = 0.9;

/** Renders the mix into Cradle's own folder, turned down if it would clip on a player. */
export async function mixForPlayer(
  project: Project,
  switches: Switches,
  task: Task,
): Promise<ExportReport> {
  const root = join(cradleHome(), 'mixes');
  await ensureFolder(root);
  for (const name of await readdir(root)) {
    const old = join(root, name);
    if (Date.now() - (await stat(old)).mtimeMs > keptMs)
      await rm(old, { recursive: true, force: true, maxRetries: 5 });
  }
  const folder = join(await mkdtemp(join(root, 'mix-')), 'Rough mixes');
  const target = join(folder, `${legalName(titleOf(project.session))} (rough mix).wav`);
  const report = await exportProject(project, { kind: 'mix', target, switches }, task);
  const { peak = 0 } = report;
  return peak > 1
    ? exportProject(project, { kind: 'mix', target, switches, gain: loudestPeak / peak }, task)
    : report;
}
