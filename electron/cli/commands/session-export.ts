import { describeFault } from '../../../shared/errors.ts';
import type { ExportReport } from '../../../shared/formats/protools/opened.ts';
import { formatBytes } from '../../../shared/units.ts';
import { planExport, writeExport, type ExportPlan } from '../../engine/session/export/export.ts';
import type { ExportRequest } from '../../engine/session/export/planned.ts';
import type { Project } from '../../engine/session/project.ts';
import { withProgress } from '../progress.ts';
import { fail, say } from '../terminal.ts';

/** What exporting adds to a session's JSON. */
interface Exported extends Pick<ExportReport, 'stems'> {
  dryRun: boolean;
  exports: ExportReport[];
}

/** Plans all before it writes any, so that a refusal leaves nothing half done. */
export async function saveExports(
  project: Project,
  requests: ExportRequest[],
  dryRun = false,
): Promise<Exported> {
  const plans: [string, ExportPlan][] = [];
  for (const request of requests) plans.push([request.target, await planExport(project, request)]);
  const reports: ExportReport[] = [];
  for (const [target, plan] of plans) {
    const report = dryRun ? plan.report : await withProgress((task) => writeExport(plan, task));
    const size = formatBytes(plan.files.reduce((sum, file) => sum + file.size, 0));
    say(dryRun ? `Would write ${target} (${size})` : `Wrote ${target}`);
    for (const note of report.notes) say(`  ${note}`);
    reports.push(report);
  }
  const missing = new Map(
    reports.flatMap((report) => report.missing).map((fault) => [describeFault(fault), fault]),
  );
  for (const fault of missing.values()) fail(fault);
  if ([...missing.values()].some(({ code }) => code === 'not-found')) {
    say('If the audio is somewhere else, name its folder with --audio-dir.');
  }
  return { dryRun, exports: reports, stems: reports.find(({ stems }) => stems)?.stems };
}
