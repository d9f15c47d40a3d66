import { countOf } from '../../../shared/units.ts';
import { planJob } from '../../engine/job.ts';
import { listBackups } from '../../engine/players/backups.ts';
import { saveReport } from '../../engine/players/report.ts';
import { volumeSerial } from '../../volumes/serial.ts';
import { findingLines } from '../job-lines.ts';
import { runRequest, type JobOptions } from '../job.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { columns, fail, print, say } from '../terminal.ts';

export async function check(
  player: string,
  options: JobOptions & { repair?: boolean; backups?: boolean; restore?: string },
): Promise<void> {
  const { json, repair, restore: backup } = options;
  if (options.backups) return showBackups(player, json);
  if (repair || backup) {
    const { findings } = await runRequest(
      player,
      backup ? { kind: 'restore', backup } : { kind: 'repair' },
      options,
    );
    for (const { path, message, repair } of findings) {
      if (!repair) fail({ code: 'damaged', path, message, remedy: 'It cannot be repaired.' });
    }
    return;
  }
  const { plan } = await withProgress((task) => planJob(player, { kind: 'repair' }, task));
  const { findings, notices } = plan;
  if (json) printJson({ findings, notices });
  else print(findings.length > 0 ? findingLines(plan) : ['Nothing is wrong.']);
  if (findings.length === 0) return;
  const message = `Found ${countOf(findings.length, 'problem')}.`;
  const remedy = findings.some(({ repair }) => repair)
    ? 'Add --repair to mend as shown.'
    : undefined;
  fail({ code: 'damaged', path: player, message, remedy });
}

async function showBackups(player: string, json?: boolean): Promise<void> {
  const backups = await listBackups(player);
  const rows = backups.map(({ id, savedAt, tracks, lists }) => [
    id,
    savedAt,
    countOf(tracks, 'track'),
    countOf(lists, 'list'),
  ]);
  if (json) printJson(backups);
  else if (rows.length > 0) print(columns(rows));
  else say('This computer keeps no index of this player.');
}

export async function report(player: string, folder = '.', { json }: JobOptions): Promise<void> {
  const path = await saveReport(player, folder, { volumeSerial: await volumeSerial(player) });
  if (json) printJson({ path });
  else print([`Saved ${path}. It holds track and file names, but no audio.`]);
}
